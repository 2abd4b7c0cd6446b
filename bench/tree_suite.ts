/** The tree and XPath: speed beside libxml2, memory, and growth with the size of the document. */
import { ParseOption, XmlDocument } from "libxml2-wasm";
import { parseXml, type XmlNode, type XmlReadOptions, xpath } from "../mod.ts";
import { generate, MESSAGE, shapeDocuments, SHAPES, textDocument } from "./harness/documents.ts";
import type { Comparison, Contender, Growth, Suite } from "./harness/suite.ts";

/** Visits every element and reads attribute values, whatever the document's names are. */
const ANY_DOCUMENT_QUERY = "count(//*[not(*) or @*[1] = '1'])";
/** The same work as ours: entities and attribute defaults are applied. */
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

/** One query of a tree that is already built. */
function querying(expression: string): Comparison {
  return {
    kind: "comparison",
    name: `query ${expression}`,
    documents: [textDocument("records", () => generate(SHAPES.records))],
    contenders: {
      "tree": (bytes) => {
        const document = parseXml(bytes);
        return () => xpath(document, expression);
      },
      "libxml2": (bytes) => {
        const document = XmlDocument.fromBuffer(bytes, LIBXML2);
        return () => document.eval(expression);
      },
    },
    ratios: [{ contender: "tree", peer: "libxml2" }],
  };
}

/** About 1 MB at scale 1. */
const GROWING = {
  nested: (scale: number) => `<r>${"<a><b/><a><c><b>text</b></c><a><b/></a></a></a>".repeat(scale * 21_000)}</r>`,
  siblings: (scale: number) => `<r><h/>${"<p>one</p>".repeat(scale * 100_000)}<h/></r>`,
  deep: (scale: number) => `<r>${"<a><b/>".repeat(scale * 90_000)}text${"</a>".repeat(scale * 90_000)}</r>`,
  records: (scale: number) => generate(SHAPES.records, scale * 1e6),
};

function growing(shape: keyof typeof GROWING, paths: string[]): Growth["cases"] {
  return Object.fromEntries(paths.map((path) => [`${shape}: ${path.replaceAll("|", "∪")}`, (scale: number) => {
    const document = parseXml(GROWING[shape](scale), { maxDepth: 1e6 });
    return () => xpath(document, `count(${path})`);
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
  querying("string(//product[@id = '5000']/name)"),
  querying("count(//product[price > 250 and contains(summary, 'heron')])"),
  querying("count(//*[last()])"),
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
    // Caches and the collector add a little; quadratic work would show as 100.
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
      ]),
      ...growing("records", ["//product[@id = //stock]"]),
      "siblings: a call of following-sibling::*[1] for each": (scale) => {
        const { children } = parseXml(GROWING.siblings(scale)).root;
        return () => children.filter((child) => (xpath(child, "following-sibling::*[1]") as XmlNode[]).length).length;
      },
    },
  },
] satisfies Suite;
