const process = require("node:process");

const modules = {
  xml: require("@xylem/xml"),
  writer: require("@xylem/xml/writer"),
  converter: require("@xylem/xml/converter"),
  objects: require("@xylem/xml/objects"),
  archive: require("@xylem/xml/archive"),
  dom: require("@xylem/xml/dom"),
  edit: require("@xylem/xml/edit"),
  schematron: require("@xylem/xml/schematron"),
  xpath2: require("@xylem/xml/xpath2"),
  xsd: require("@xylem/xml/xsd"),
};

const loadedFiles = () => Object.keys(require.cache).filter((path) => path.includes("@xylem"));
const atStart = new Set(loadedFiles());

import("./features.mjs")
  .then(({ tryFeatures }) => tryFeatures(modules, process.argv[2]))
  .then((results) => {
    // A file that is loaded in the middle of a parse could not be read where a test has mocked `fs`.
    const late = loadedFiles().filter((path) => !atStart.has(path));
    const failure = atStart.size === 0 ? "No file was seen to load" : late.join("\n") || null;
    console.log(JSON.stringify([...results, ["no file is loaded after require has returned", failure]]));
  });
