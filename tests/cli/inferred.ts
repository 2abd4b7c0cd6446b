/** Checks the modules that `xylem infer` writes. libxml2 lists a sample's values, independently of Xylem. */
import { ParseOption, XmlDocument } from "libxml2-wasm";

const CONVERTER = new URL("../../converter.ts", import.meta.url).href;
const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const LIBXML2 = {
  encoding: "utf-8",
  option: ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_DTDATTR | ParseOption.XML_PARSE_NO_XXE |
    ParseOption.XML_PARSE_NOCDATA,
};
/**
 * XPaths for the values of a document: attributes, the text of elements with no children, and the pieces of mixed
 * content. `xsi:nil` is left out, because it is read as `null` and not as a value of its own.
 */
const VALUES = [
  `//@*[not(local-name() = "nil" and namespace-uri() = "${XSI}")]`,
  "//*[not(*)][normalize-space()]",
  "//*[*]/text()[normalize-space()]",
];

function located(module: string): string {
  return module.replace('"@xylem/xml/converter"', JSON.stringify(CONVERTER));
}

export function importModule(module: string) {
  return import(`data:application/typescript,${encodeURIComponent(located(module))}`);
}

export async function schemaOf(module: string) {
  return (await importModule(module)).schema;
}

/** Every value of a document, sorted. A comment does not end a text. */
export function valuesOf(xml: string): string[] {
  const document = XmlDocument.fromBuffer(new TextEncoder().encode(xml.replace(/<!--.*?-->/gs, "")), LIBXML2);
  try {
    return VALUES.flatMap((xpath) => document.find(xpath).map(({ content }) => content)).sort();
  } finally {
    document.dispose();
  }
}

/** The values of the document that `data` lacks. Each must occur in `data` as often, and with the same spelling. */
export function lostValues(xml: string, data: unknown): string[] {
  const left = new Map<string, number>();
  for (const value of valuesOf(xml)) left.set(value, (left.get(value) ?? 0) + 1);
  const waiting = [data];
  for (const value of waiting) {
    if (typeof value === "object" && value !== null && !(value instanceof Date)) {
      const isChoice = Object.keys(value).join() === "kind,value";
      for (const inner of isChoice ? [(value as { value: unknown }).value] : Object.values(value)) waiting.push(inner);
      continue;
    }
    const spelling = spellingsOf(value).find((each) => left.get(each));
    if (spelling !== undefined) left.set(spelling, left.get(spelling)! - 1);
  }
  return [...left].filter(([, count]) => count > 0).map(([value]) => value);
}

function spellingsOf(value: unknown): string[] {
  if (!(value instanceof Date)) return value === undefined || value === null ? [] : [String(value)];
  const iso = value.toISOString();
  return [iso, iso.slice(0, -1), iso.replace("T00:00:00.000Z", ""), value.toUTCString()];
}
