const process = require("node:process");

const modules = {
  xml: require("@xylem/xml"),
  writer: require("@xylem/xml/writer"),
  converter: require("@xylem/xml/converter"),
  objects: require("@xylem/xml/objects"),
  edit: require("@xylem/xml/edit"),
  xsd: require("@xylem/xml/xsd"),
};

import("./features.mjs")
  .then(({ tryFeatures }) => tryFeatures(modules, process.argv[2]))
  .then((results) => console.log(JSON.stringify(results)));
