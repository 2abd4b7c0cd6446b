/** Refuses an option under a name that users often guess, as from another library. Ignoring it would give wrong data. */
import { cannotUse } from "../syntax/advice.ts";
import { misnamedOption } from "../tokenizer/options.ts";

const PROPER_NAMES: Readonly<Record<string, string>> = {
  array: "arrays",
  explicitArray: "arrays",
  isArray: "arrays",
  trim: "trimText",
  trimValues: "trimText",
  attributeNamePrefix: "attributePrefix",
  attributesGroupName: "attributesKey",
  attrkey: "attributesKey",
  charkey: "textKey",
  textNodeName: "textKey",
  ignoreAttrs: "ignoreAttributes",
  removeNSPrefix: "stripPrefixes",
  stopNodes: "raw",
  parseAttributeValue: "convert",
  parseTagValue: "convert",
  index: "part",
  parts: "part",
  format: "prettyPrint",
  pretty: "prettyPrint",
};

export function checkOptionNames(options: object): void {
  if (typeof options === "string") {
    throw cannotUse(`"${options}" as options`, `give an object, such as { encoding: "${options}" }`);
  }
  for (const name in options) {
    if (Object.hasOwn(PROPER_NAMES, name)) throw misnamedOption(name, PROPER_NAMES[name]);
  }
}
