/** Runs the modules that `xylem generate` writes. libxml2 compares documents, independently of Xylem. */
import { ParseOption, XmlDocument, type XmlElement, XmlText } from "libxml2-wasm";
import { documentationReader } from "../../src/generate/documentation.ts";
import { generateModule } from "../../src/generate/module.ts";
import { defaultRoots } from "../../src/generate/roots.ts";
import { loadSchemaSync } from "../../src/xsd/load.ts";
import { importModule } from "../cli/inferred.ts";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const OPTIONS = {
  option: ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_DTDATTR | ParseOption.XML_PARSE_NO_XXE |
    ParseOption.XML_PARSE_NOCDATA,
};

/** A schema in the namespace `urn:t`, whose prefix is `t`. */
export function xsdOf(body: string): string {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t"
    elementFormDefault="qualified">${body}</xs:schema>`;
}

/** The module for the default roots of one schema document, with its source and the warnings. */
export async function moduleFor(xsd: string) {
  const schema = loadSchemaSync("test.xsd", () => xsd, {}, undefined, documentationReader());
  const { source, warnings } = generateModule(schema, defaultRoots(schema), ["test.xsd"]);
  return { ...await importModule(source), source, warnings };
}

/** The first difference in elements, order, attributes, values or mixed text, if there is one. */
export function differenceOf(original: Uint8Array | string, written: string): string | undefined {
  const [one, other] = [original, written].map((xml) =>
    typeof xml === "string" ? XmlDocument.fromString(xml, OPTIONS) : XmlDocument.fromBuffer(xml, OPTIONS)
  );
  try {
    return compare(one.root, other.root, "");
  } finally {
    one.dispose();
    other.dispose();
  }
}

function compare(one: XmlElement, other: XmlElement, outer: string): string | undefined {
  const path = `${outer}/${one.name}`;
  if (nameOf(one) !== nameOf(other)) return `${path}: ${nameOf(one)} became ${nameOf(other)}`;
  const [before, after] = [one, other].map(attributesOf);
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [a, b] = [before.get(name), after.get(name)];
    if (a === undefined || b === undefined || !isSameValue(a, b, one, other)) {
      return `${path}/@${name}: ${a} became ${b}`;
    }
  }
  const [[children, texts], [newChildren, newTexts]] = [one, other].map(contentOf);
  if (children.length !== newChildren.length) {
    return `${path}: ${children.length} children became ${newChildren.length}`;
  }
  const isIndented = newTexts.join("") === "" && texts.join("").trim() === "";
  const index = isIndented
    ? -1
    : texts.findIndex((text, i) =>
      children.length > 0 ? text !== newTexts[i] : !isSameValue(text, newTexts[i], one, other)
    );
  if (index >= 0) return `${path}: ${JSON.stringify(texts[index])} became ${JSON.stringify(newTexts[index])}`;
  return children.map((child, i) => compare(child, newChildren[i], path)).find((each) => each !== undefined);
}

function nameOf(node: { name: string; namespaceUri: string }): string {
  return `{${node.namespaceUri}}${node.name}`;
}

/** Without the hints on where the schema is, and without an `xsi:nil` that is false. */
function attributesOf({ attrs }: XmlElement): Map<string, string> {
  const isHint = ({ name, value }) => /Location$/.test(name) || (name === "nil" && /false|0/.test(value));
  return new Map(
    attrs.filter((each) => each.namespaceUri !== XSI || !isHint(each)).map((each) => [nameOf(each), each.value]),
  );
}

/** The child elements, and the texts around them. */
function contentOf(element: XmlElement): [XmlElement[], string[]] {
  const [children, texts] = [[] as XmlElement[], [""]];
  for (const node of element.find("* | text()")) {
    if (node instanceof XmlText) texts[children.length] += node.content;
    else texts[children.push(node as XmlElement)] = "";
  }
  return [children, texts];
}

/** White space may be normalised, and a number, a boolean, base64 or a qualified name may be spelled anew. */
function isSameValue(before: string, after: string, one: XmlElement, other: XmlElement): boolean {
  const [words, newWords] = [before, after].map((text) => text.match(/[^ \t\r\n]+/g) ?? []);
  if (/^[A-Za-z0-9+/=]+$/.test(after) && after.length % 4 === 0 && after === words.join("")) return true;
  const isSpacedRightly = [before, before.replace(/[\t\r\n]/g, " "), newWords.join(" ")].includes(after);
  return isSpacedRightly && words.length === newWords.length &&
    words.every((word, i) => isSameWord(word, newWords[i], one, other));
}

function isSameWord(before: string, after: string, one: XmlElement, other: XmlElement): boolean {
  const meaningOf = (word: string, element: XmlElement) => {
    const [, prefix = "", local] = /^(?:([^:]+):)?(.*)$/s.exec(word)!;
    return `${element.namespaceForPrefix(prefix) ?? prefix} ${local}`;
  };
  const isSameName = meaningOf(before, one) === meaningOf(after, other);
  // Only a schema can tell whether a word is a name, but the prefix of one that may be must not change its meaning.
  if (before === after) return isSameName || !before.includes(":") || !other.namespaceForPrefix(before.split(":")[0]);
  if ([["1", "true"], ["0", "false"]].some(([digit, word]) => before === digit && after === word)) return true;
  if (/^[+-]?\d+$/.test(before) && /^-?\d+$/.test(after) && BigInt(before) === BigInt(after)) return true;
  return isSameName || Number(before) === Number(after.replace("INF", "Infinity"));
}
