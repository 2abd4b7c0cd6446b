/** XPath 2.0: speed beside fontoxpath and SaxonJS, beside XPath 1.0, and growth with the length of a sequence. */
import { parseXml, type XmlNode, xpath } from "../mod.ts";
import { TreeNode } from "../src/tree/node.ts";
import { xpath2 } from "../src/xpath2/mod.ts";
import { generate, SHAPES, textDocument } from "./harness/documents.ts";
import type { Comparison, Contender, Suite } from "./harness/suite.ts";

const RECORDS = textDocument("records", () => generate(SHAPES.records, 5e5));

/** These name no element, so that they do some work on any document. */
const MIX = [
  String.raw`count(//@*[matches(., '^[A-Z]+\d+$|_')]) + count(//text()[matches(., '[A-Za-z]{4}\s')])`,
  String.raw`sum(//*[not(*)]/count(tokenize(replace(., '\d+', '#'), '[ \n]+')))`,
  `count(//*[not(*)][. castable as xs:dateTime][xs:dateTime(.) gt xs:dateTime('2000-01-01T00:00:00Z')])`,
  `max(//*[@*]/(xs:date('2024-02-27Z') + xs:dayTimeDuration('P1D') * count(@*)))`,
  `string-join(for $name in subsequence(//*/name(), 1, 4) return string(count(//*[name() = $name])), ' ')`,
  `count(distinct-values(/*/*[position() < 4]/*[position() < 500]/lower-case(name())))`,
  `sum(for $key in subsequence(//@*, 1000, 3) return count(//*[@* = $key]))`,
];

const OF_BOTH_VERSIONS = [
  "count(//*[not(*) or @*[1] = '1'])",
  "count(//*[contains(@*[1], 'a') or starts-with(name(), 'c')])",
  "count(//*[string-length(normalize-space(text()[1])) > 3])",
  "count(//*[number(@*[1]) * 2 > 10])",
  "count(//*[position() mod 2 = 0][count(*) + 1 < 3]/following-sibling::*[1])",
  "count(//*[concat(local-name(), '-', substring(@*[1], 2, 2)) != translate(name(..), 'abc', 'ABC')])",
  "count(//*[@*[1] = //*[not(*)]])",
];

/** Parsing is not timed. What a tree has cached of earlier queries is dropped before each. */
function xylem(queries: string[], evaluate: (node: XmlNode, query: string) => string): Contender {
  return (bytes) => {
    const document = parseXml(bytes);
    return () =>
      queries.map((query) => {
        TreeNode.treeOf(document as XmlNode as TreeNode).cache = undefined;
        return evaluate(document, query);
      }).join();
  };
}

const fontoxpath: Contender = async (bytes) => {
  const [{ default: engine }, { parseXmlDocument }] = await Promise.all([import("fontoxpath"), import("slimdom")]);
  const document = parseXmlDocument(new TextDecoder().decode(bytes));
  return () => MIX.map((query) => engine.evaluateXPathToString(`string(${query})`, document)).join();
};

const saxonJs: Contender = async (bytes) => {
  const { default: engine } = await import("saxon-js");
  const document = await engine.getResource({ text: new TextDecoder().decode(bytes), type: "xml" });
  return () => MIX.map((query) => engine.XPath.evaluate(`string(${query})`, document)).join();
};

function besideVersion1(query: string, index: number): Comparison {
  return {
    kind: "comparison",
    name: `1.0 query ${index + 1} in 2.0`,
    documents: [RECORDS],
    takesFolder: true,
    contenders: { xpath2: xylem([query], xpath2.string), xpath: xylem([query], xpath.string) },
    ratios: [{ contender: "xpath2", peer: "xpath", atLeast: 1 / 1.5 }],
  };
}

function growing(query: string): [string, (scale: number) => () => unknown] {
  return [query, (scale) => {
    const xml = `<r>${
      Array.from({ length: scale * 10_000 }, (_, n) => `<a id="k${n}" to="x${n}">${n}</a>`).join("")
    }</r>`;
    return () => xpath2(parseXml(xml), query).length;
  }];
}

export default [
  {
    kind: "comparison",
    name: "a mix of 2.0 queries",
    documents: [RECORDS],
    takesFolder: true,
    contenders: { xpath2: xylem(MIX, xpath2.string), fontoxpath, saxonJs },
    ratios: [
      { contender: "xpath2", peer: "fontoxpath", atLeast: 10, each: true },
      { contender: "xpath2", peer: "saxonJs", atLeast: 3, each: true },
    ],
  },
  ...OF_BOTH_VERSIONS.map(besideVersion1),
  {
    kind: "growth",
    name: "growth from 10,000 to 100,000 records",
    // Linear work grows 10 times, plus a little for CPU caches and garbage collection. Quadratic work grows 100 times.
    atMost: 20,
    cases: Object.fromEntries([
      "distinct-values(//a/xs:decimal(.))",
      "index-of(//@id, 'k7')",
      "//a/lower-case(@id) = //@to",
      "//a/xs:integer(.) < //a/(0 - .)",
      "//a[upper-case(@id) = distinct-values(//@to)]",
      "for $id in distinct-values(//@id) return count(//a[@id = $id])",
      "for $a in //a return //a[@to eq concat('x', $a)]",
      "for $a in /r/a return count(/r/a[lower-case(@id) = $a/@id])",
      "//a[index-of(//@id, @id)[1] = 1]",
    ].map(growing)),
  },
] satisfies Suite;
