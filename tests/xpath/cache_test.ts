import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";
import { x } from "../../converter.ts";
import { parseXml, xpath, type XPathValue } from "../../mod.ts";
import { documents, expressions, NAMESPACES } from "./arbitraries.ts";
import { select } from "./support.ts";

const numRuns = Number(Deno.env.get("XPATH_RUNS") ?? 4);
const seed = Number(Deno.env.get("XPATH_SEED") ?? 1);

/** Expressions that each use a cached list, index or value. `$v` stands for a value that changes from node to node. */
const CACHED = `
  /a/b ; concat(/a/b, @x) ; @x div sum(//@y[. > 0]) ; ../b ; ../../b ; count(../*) ; parent::a/../@x ; parent::b/../*
  concat(../@x, ../../@y) ; concat(parent::a/@x, parent::b/@x) ; ancestor::a/b ; ancestor::*/b/@x ; ancestor::*[@x]/b[1]
  ancestor-or-self::*[2]/../a ; parent::*[@y]/../b ; count(ancestor::a//b) ; @x = ../*/@y ; @x != ../../*/@y ; @x < //@y
  following-sibling::b ; string(preceding-sibling::b/@x) ; preceding-sibling::b[1] ; preceding-sibling::*[@y][2]
  following-sibling::*[last()] ; preceding-sibling::a[last()][@x] ; following::b[last()] ; preceding::a[last()]
  count(preceding-sibling::a) ; count(following::b) ; count(preceding::a) ; count(.//b) ; string(preceding::a)
  boolean(following-sibling::a/b) ; string(following-sibling::*/b/@x) ; boolean(preceding::a//b) ; string(following::a/b)
  following-sibling::*/@x = 2 ; 'x' = preceding::*/@y ; following::a/@x > $v ; following-sibling::b = true()
  //a[@x = $v] ; //*[$v = @y and b] ; //a[b = $v]/@x ; //*[@x = $v][2] ; (//*[@x = $v])[last()] ; /a/*[@x = $v]
  /a/*/*[@y = $v] ; //a/b[@x = $v] ; .//*[@x = $v] ; *[@x = $v] ; */*[. = $v] ; ../*[@x = $v][last()] ; //*[@* = $v]
  //*[name() = 'b'][@x = $v] ; //*[@x = //b/@y] ; string(//*[normalize-space(@x) = $v]) ; count(//p:a[@x = $v])
  ancestor::a/*[@x = $v] ; following-sibling::*[@x = $v] ; translate('12x', @x, ../@y)
  @x = following-sibling::*/@y ; preceding-sibling::a/@* = @* ; . = preceding::a ; string(@y) = following::*[b]/*/@x
  count(*[not(@y = preceding-sibling::*[@x != $v]/@y)]) ; count(text()[. = following::text()]) ; @x = preceding::*[2]/@x
  number(@x) = following::*/@y ; string(following::*/*/@y) ; string(preceding::*[@x]/*/@y) ; string(following::*[2]/*/@y)
`.trim().split(/\s*[;\n]\s*/);
const VALUES = ["1", 2, "x", " 2 ", 0, "nothing", true, "2"];

/** Several documents under one root, since small trees are not cached. */
const largeDocuments = fc.array(fc.noBias(documents), { minLength: 5, maxLength: 5 })
  .map((parts) =>
    `<a xmlns:p="urn:p" xmlns:q="urn:q">${'<b x="2"/><b x="2"/><a y="1"/>'.repeat(35)}${parts.join("")}</a>`
  )
  .map((xml) => xml.replaceAll(/<!\[CDATA\[1]]>/g, "1"));

function spelled(value: string | number | boolean): string {
  return typeof value === "string" ? `'${value}'` : typeof value === "boolean" ? `${value}()` : String(value);
}

/** Evaluates each expression from up to `most` elements of one tree, so that later answers come from its cache. */
function compareFromManyNodes(xml: string, sources: string[], most: number) {
  using theirs = XmlDocument.fromString(xml);
  const ours = parseXml(xml);
  const [ourElements, theirElements] = [select(ours, "//*"), theirs.find("//*")];
  const stride = Math.ceil(ourElements.length / most);
  const plain = (value: XPathValue) => typeof value === "number" && value !== 0 ? value.toPrecision(12) : value;
  for (const source of sources) {
    for (let index = 0, turn = 0; index < ourElements.length; index += stride, turn++) {
      const v = VALUES[turn % VALUES.length];
      const value = xpath(ourElements[index], source, { xpathNamespaces: NAMESPACES, variables: { v } });
      const expected = theirElements[index].eval(source.replaceAll("$v", spelled(v)), NAMESPACES);
      const message = `${source} with ${v} from element ${index} of ${xml}`;
      if (!Array.isArray(value) || !Array.isArray(expected)) {
        assertEquals(plain(value), plain(expected as XPathValue), message);
        continue;
      }
      assertEquals(value.map((node) => node.text).sort(), expected.map((node) => node.content).sort(), message);
    }
  }
}

it("answers from a tree's cache are those of libxml2", () => {
  fc.assert(fc.property(largeDocuments, (xml) => compareFromManyNodes(xml, CACHED, 40)), {
    seed,
    numRuns,
    endOnFailure: true,
  });
});

it("random expressions give a used tree the values that they give a fresh one", () => {
  const sources = fc.array(fc.noBias(expressions), { minLength: 10, maxLength: 10 });
  const plain = (value: XPathValue) => Array.isArray(value) ? value.map((node) => `${node.name}=${node.text}`) : value;
  const options = { xpathNamespaces: NAMESPACES };
  const property = fc.property(largeDocuments, sources, (xml, sources) => {
    const used = select(parseXml(xml), "//*");
    for (const source of sources) {
      for (let index = 0; index < used.length; index += Math.ceil(used.length / 8)) {
        const fresh = select(parseXml(xml), "//*")[index];
        assertEquals(plain(xpath(used[index], source, options)), plain(xpath(fresh, source, options)), source);
      }
    }
  });
  fc.assert(property, { seed, numRuns, endOnFailure: true });
});

it("one expression is cached apart for each meaning of its prefixes", () => {
  const document = parseXml(`<r xmlns:a="urn:1" xmlns:b="urn:2"><a:v/>${"<b:v/>".repeat(99)}</r>`);
  const counts = ["urn:1", "urn:1", "urn:2", "urn:2", "urn:1"]
    .map((p) => xpath(document, "count(//p:v)", { xpathNamespaces: { p } }));
  assertEquals(counts, [1, 1, 99, 99, 1]);
});

it("a test on a parent step holds for each item", () => {
  const shops = x.string("parent::sold/../@shop").optional().array("//i");
  for (const padding of ["", "<pad/>".repeat(100)]) {
    const xml = `<r shop="S"><sold><i/>${padding}</sold><kept><i/>${padding}</kept></r>`;
    assertEquals(shops.parseSync(xml), ["S", undefined]);
  }
});
