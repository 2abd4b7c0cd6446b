/** The tree and XPath: speed beside libxml2, memory, and growth with the size of the document. */
import { ParseOption, XmlDocument } from "libxml2-wasm";
import { parseXml, type XmlNode, type XmlReadOptions, xpath } from "../mod.ts";
import { generate, MESSAGE, shapeDocuments, SHAPES } from "./harness/documents.ts";
import type { Contender, Growth, Suite } from "./harness/suite.ts";

/** Visits every element and reads attribute values, whatever the document's names are. */
const ANY_DOCUMENT_QUERY = "count(//*[not(*) or @*[1] = '1'])";
/** These options make libxml2 do the same work as Xylem: expand entities and apply attribute defaults. */
const LIBXML2 = { option: ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_DTDATTR | ParseOption.XML_PARSE_NO_XXE };

function parsingAndQuerying(options?: XmlReadOptions): Contender {
  return (bytes) => () => xpath(parseXml(bytes, options), ANY_DOCUMENT_QUERY);
}

const libxml2: Contender = (bytes) => () => {
  const document = XmlDocument.fromBuffer(bytes, LIBXML2);
  const count = document.eval(ANY_DOCUMENT_QUERY);
  document.dispose();
  return count;
};

/** About 1 MB at scale 1. */
const GROWING = {
  nested: (scale: number) => `<r>${"<a><b/><a><c><b>text</b></c><a><b/></a></a></a>".repeat(scale * 21_000)}</r>`,
  siblings: (scale: number) => `<r><h/>${"<p>one</p>".repeat(scale * 100_000)}<h/></r>`,
  deep: (scale: number) => `<r>${"<a><b/>".repeat(scale * 90_000)}text${"</a>".repeat(scale * 90_000)}</r>`,
  records: (scale: number) => generate(SHAPES.records, scale * 1e6),
};

function growing(shape: keyof typeof GROWING, paths: string[]): Growth["cases"] {
  return Object.fromEntries(paths.map((path) => [`${shape}: ${path.replaceAll("|", "∪")}`, (scale: number) => {
    const xml = GROWING[shape](scale);
    return () => xpath(parseXml(xml, { maxDepth: 1e6 }), `count(${path})`);
  }]));
}

/**
 * Evaluates an expression on each of 5,000 records, or of 50,000. A tree caches XPath results, so each run parses the
 * document again.
 */
function forEachRecord(expressions: string[]): Growth["cases"] {
  return Object.fromEntries(expressions.map((expression) => [`for each record: ${expression}`, (scale: number) => {
    const records = Array.from({ length: scale * 5000 }, (_, id) => `<a id="k${id}"><v>${id}</v></a>`);
    const xml = `<r><h>head</h>${records.join("")}<end>tail</end></r>`;
    return () =>
      (xpath(parseXml(xml), "/r/a") as XmlNode[])
        .filter((record, id) => xpath(record, `string(${expression})`, { variables: { v: `k${id}` } })).length;
  }]));
}

export default [
  {
    kind: "comparison",
    name: "parse and query",
    documents: shapeDocuments(),
    takesFolder: true,
    contenders: { "tree": parsingAndQuerying(), "tree no-simd": parsingAndQuerying({ simd: false }), libxml2 },
    ratios: [
      { contender: "tree", peer: "libxml2", atLeast: 1.5, each: true },
      { contender: "tree no-simd", peer: "libxml2" },
    ],
  },
  {
    kind: "comparison",
    name: "2 KiB message",
    documents: [MESSAGE],
    contenders: { "tree": parsingAndQuerying(), libxml2 },
    ratios: [{ contender: "tree", peer: "libxml2" }],
  },
  {
    kind: "footprint",
    name: "memory held",
    documents: shapeDocuments(),
    takesFolder: true,
    atMost: 5,
    cases: {
      "parsed": (bytes) => parseXml(bytes),
      // A query that goes upwards adds the index of parents.
      "queried": (bytes) => {
        const document = parseXml(bytes);
        return [document, xpath(document, "count(//*/..)")];
      },
    },
  },
  {
    kind: "growth",
    name: "growth from 1 MB to 10 MB",
    // Linear work grows 10 times, plus a little for CPU caches and garbage collection. Quadratic work grows 100 times.
    atMost: 20,
    cases: {
      ...growing("nested", ["//a//b", "//*[last()]", "//b | //a | //c/text()"]),
      ...growing("deep", ["//a//b", "//*[last()]", "//b/ancestor::a", "//a[. = 'text']"]),
      ...growing("siblings", [
        "//p/following-sibling::*[1]",
        "//p/following-sibling::*",
        "//p[preceding-sibling::h]",
        "//p[count(../h) = 2]",
        "//p/following::h[1]",
        "//p/preceding::h[1]",
        "//p[following-sibling::p/text()]",
        "//p[count(preceding-sibling::p) = 5]",
        "//p[not(. = preceding-sibling::p)]",
      ]),
      ...growing("records", ["//product[@id = //stock]"]),
      ...forEachRecord([
        "/r/h",
        "concat(/r/h, @id)",
        "ancestor::r/end",
        "ancestor::*/end",
        "following-sibling::end",
        "preceding-sibling::h",
        "following::a/v",
        "@id = following-sibling::a/@id",
        "v div sum(//v)",
        "//a[@id = $v]",
        "/r/a[@id = $v]/v",
      ]),
      "siblings: a call of following-sibling::*[1] for each": (scale) => {
        const { children } = parseXml(GROWING.siblings(scale)).root;
        return () => children.filter((child) => (xpath(child, "following-sibling::*[1]") as XmlNode[]).length).length;
      },
    },
  },
] satisfies Suite;
