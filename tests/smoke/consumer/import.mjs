import * as xml from "@xylem/xml";
import * as converter from "@xylem/xml/converter";
import * as writer from "@xylem/xml/writer";
import process from "node:process";
import { tryFeatures } from "./features.mjs";

console.log(JSON.stringify(await tryFeatures({ xml, writer, converter }, process.argv[2])));
