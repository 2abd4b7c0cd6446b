const process = require("node:process");

const modules = {
  xml: require("@xylem/xml"),
  writer: require("@xylem/xml/writer"),
  converter: require("@xylem/xml/converter"),
  objects: require("@xylem/xml/objects"),
  edit: require("@xylem/xml/edit"),
  xsd: require("@xylem/xml/xsd"),
};

// Test runners and reloaders empty the module cache. What the package loads later must still join this copy of it.
for (const path of Object.keys(require.cache)) delete require.cache[path];

import("./features.mjs")
  .then(({ tryFeatures }) => tryFeatures(modules, process.argv[2]))
  .then((results) => console.log(JSON.stringify(results)));
