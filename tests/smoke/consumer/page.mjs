// A browser loads the package's files as they are, with no bundler.
import * as converter from "./node_modules/@xylem/xml/esm/converter.js";
import * as xml from "./node_modules/@xylem/xml/esm/mod.js";
import * as archive from "./node_modules/@xylem/xml/esm/src/archive/mod.js";
import * as dom from "./node_modules/@xylem/xml/esm/src/dom/mod.js";
import * as edit from "./node_modules/@xylem/xml/esm/src/edit/mod.js";
import * as objects from "./node_modules/@xylem/xml/esm/src/objects/mod.js";
import * as schematron from "./node_modules/@xylem/xml/esm/src/schematron/mod.js";
import * as xpath2 from "./node_modules/@xylem/xml/esm/src/xpath2/mod.js";
import * as xsd from "./node_modules/@xylem/xml/esm/src/xsd/mod.js";
import * as writer from "./node_modules/@xylem/xml/esm/writer.js";
import { tryFeatures } from "./features.mjs";

function evalIsForbidden() {
  try {
    return !new Function("return true")();
  } catch (error) {
    return error instanceof EvalError;
  }
}

let instances = 0;
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) {
    super(...args);
    instances++;
  }
};

const results = await tryFeatures(
  { xml, writer, converter, objects, archive, dom, edit, schematron, xpath2, xsd },
  "/catalog.xml",
);
results.push(["the page's policy forbids eval", evalIsForbidden() ? null : "It ran"]);
const allowed = location.pathname === "/wasm";
results.push([
  "the SIMD lane runs if the policy allows it",
  (instances > 0) === allowed ? null : `${instances} instances`,
]);
document.body.append(Object.assign(document.createElement("output"), { textContent: JSON.stringify(results) }));
