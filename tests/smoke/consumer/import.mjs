import * as xml from "@xylem/xml";
import * as archive from "@xylem/xml/archive";
import * as converter from "@xylem/xml/converter";
import * as dom from "@xylem/xml/dom";
import * as edit from "@xylem/xml/edit";
import * as objects from "@xylem/xml/objects";
import * as writer from "@xylem/xml/writer";
import * as schematron from "@xylem/xml/schematron";
import * as xpath2 from "@xylem/xml/xpath2";
import * as xsd from "@xylem/xml/xsd";
import process from "node:process";
import { tryFeatures } from "./features.mjs";

console.log(
  JSON.stringify(
    await tryFeatures(
      { xml, writer, converter, objects, archive, dom, edit, schematron, xpath2, xsd },
      process.argv[2],
    ),
  ),
);
