import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml } from "../../mod.ts";
import { assertNodes, assertValues, select } from "./support.ts";

const XML = '<!--top--><r><a i="1"><b/>t<c/></a><d j="2" xmlns:p="u" k="3"><e><f/></e><?pi x?><g/></d><h/></r><?end?>';
const document = parseXml(XML);
const at = (expression: string) => select(document, expression)[0];

describe("the axes", () => {
  it("give an element's nodes in document order", () => {
    assertNodes(at("//e"), {
      "self::node()": "e",
      "child::node()": "f",
      "parent::node()": "d",
      "ancestor::node()": "/ r d",
      "ancestor-or-self::node()": "/ r d e",
      "../descendant::node()": "e f ?pi g",
      "descendant-or-self::node()": "e f",
      "following-sibling::node()": "?pi g",
      "../g/preceding-sibling::node()": "e ?pi",
      "following::node()": "?pi g h ?end",
      "preceding::node()": '!top a b "t" c',
      "../attribute::node()": "@j @k",
      "namespace::node()": "ns:xml ns:p",
    });
  });

  for (const [start, self] of [["//@k", "@k"], ["//d/namespace::p", "ns:p"]]) {
    it(`put ${self} after its element and before that element's children`, () => {
      assertNodes(at(start), {
        ".": self,
        "self::*": "",
        "..": "d",
        "ancestor-or-self::node()": `/ r d ${self}`,
        "descendant-or-self::node()": self,
        "node() | descendant::node() | @* | namespace::*": "",
        "following-sibling::node() | preceding-sibling::node()": "",
        "following::*": "e f g h",
        "preceding::*": "a b c",
      });
    });
  }

  it("lead nowhere but down from the document", () => {
    assertNodes(document, {
      "/": "/",
      "node()": "!top r ?end",
      ".. | ancestor::node() | following::node() | preceding::node() | following-sibling::node()": "",
      "preceding-sibling::node() | @* | namespace::*": "",
    });
  });

  it("give each node once when the contexts overlap", () => {
    assertNodes(document, {
      "//*//*": "a b c d e f g h",
      "//node()/ancestor::*": "r a d e",
      "//*/..": "/ r a d e",
      "//*/following-sibling::*": "c d g h",
      "//*/preceding-sibling::*": "a b d e",
      "(//d | //e)/following::*": "g h",
      "(//c | //e)/preceding::*": "a b c",
      "(/r | //@j)/descendant-or-self::node()[not(self::*)]": '"t" @j ?pi',
    });
  });
});

describe("a node test", () => {
  it("picks by kind, and by an instruction's target", () => {
    assertNodes(document, {
      "//text()": '"t"',
      "//comment()": "!top",
      "//processing-instruction()": "?pi ?end",
      "//processing-instruction('end')": "?end",
      "//processing-instruction('')": "",
      "//pi | //i | //@a": "",
    });
  });

  it("may have the name of an operator, an axis or a kind", () => {
    const { root } = parseXml("<r><div>6</div><mod>4</mod><text/><child/><or/><a-b/></r>");
    assertValues(root, {
      "div div div": 1,
      "div mod mod": 2,
      "* * *": 36,
      "or or or": true,
      "text | child::child | a-b": ["text", "child", "a-b"],
      "div -mod": 2,
      "child :: text ( )": [],
    });
  });
});

describe("a predicate", () => {
  it("counts along the axis, but in document order after parentheses", () => {
    assertNodes(at("//f"), {
      "ancestor::*[1]": "e",
      "(ancestor::*)[1]": "r",
      "ancestor::*[last()]": "r",
      "preceding::*[position() < 3]": "b c",
      "preceding::*[position() < 3][1]": "c",
      "//*[1]": "r a b e f",
      "(//*)[1]": "r",
      "//*[last()]": "r c f g h",
      "/descendant::*[last()]": "h",
      "//*/following-sibling::*[last()]": "c g h",
      "//*/preceding-sibling::*[last()]": "a b e",
    });
  });

  it("counts only what the predicates before it left", () => {
    assertNodes(document, { "/r/*[@*][2]": "d", "/r/*[3][@*]": "", "/r/*[position() > 1][1]": "d", "/r/*[2][2]": "" });
  });

  it("compares a number with the position, and takes any other value as a boolean", () => {
    assertNodes(document.root, {
      "*[0] | *[1.5] | *[-1] | *[0 div 0] | *[1 div 0] | *['']": "",
      "*['0']": "a d h",
      "*[last() - 1]": "d",
      "*[number(@j)]": "d",
      "*[2 >= position()]": "a d",
      "*[position() < 2.5]": "a d",
      "*[position() = 1 and last() = 3]": "a",
      "*[position() = 1 or position() = 3]": "a h",
    });
  });

  it("that looks upwards has its own value under each parent", () => {
    const group = (title: string) => `<g>${"<p>1</p><p><p>2</p></p>".repeat(50)}<t>${title}</t></g>`;
    assertValues(`<r>${group("1")}${group("2")}${group("1")}</r>`, {
      "count(//p[../t = 1])": 200,
      "count(//p[../t])": 300,
      "count(//p[. = ../t])": 150,
      "count(//p[count(../p) = 1])": 150,
      "count(//p[ancestor::g/t = 2])": 150,
      "count(//p[../t = 1 and position() = 2])": 2,
      "count(//p[../t = 1 and string() = '2'])": 100,
    });
  });

  it("finds the nearest match from every one of many siblings, however rare matches are", () => {
    const run = "<p/>".repeat(200);
    assertValues(`<r>${run}<h n="1"/>${run}<h n="2"/>${run}</r>`, {
      "count(//p[preceding-sibling::h[1]/@n = 1])": 200,
      "count(//p[following-sibling::h[1]/@n = 2])": 200,
      "count(//p[not(following-sibling::h)])": 200,
      "count(//p[preceding-sibling::h])": 400,
      "count(//p[preceding::h[1]/@n = 1])": 200,
      "count(//p[following::h[1]/@n = 2])": 200,
      "count(//p[not(preceding::h)])": 200,
      "count(//p[following::h])": 400,
    });
  });
});

describe("a union", () => {
  it("is in document order, with namespaces before attributes before children", () => {
    assertNodes(at("//d"), { "* | @* | namespace::p | . | e": "d ns:p @j @k e g", "(//h | //a)[1]": "a" });
  });
});

describe("names", () => {
  const feed = parseXml(
    '<feed xmlns="urn:f" xmlns:dc="urn:d"><entry id="1" dc:id="2" xml:lang="en"><dc:by/><t:by xmlns:t="urn:d"/>' +
      '<dc:by xmlns:dc="urn:other"/><plain xmlns=""/></entry></feed>',
  );

  it("match as written by default", () => {
    assertNodes(feed, { "/feed/entry": "entry", "//dc:*": "dc:by dc:by", "//by | //x:by": "", "//@dc:id": "@dc:id" });
  });

  it("match by URI under xpathNamespaces, where no prefix means no namespace", () => {
    assertNodes(feed, {
      "/feed": "",
      "/f:feed/f:entry/plain": "plain",
      "//d:by": "dc:by t:by",
      "//d:* | //@d:*": "@dc:id dc:by t:by",
      "//@id | //@xml:lang": "@id @xml:lang",
      "//@f:id": "",
    }, { xpathNamespaces: { f: "urn:f", d: "urn:d" } });
  });

  it('take the key "" as the namespace of elements, but not of attributes', () => {
    const xpathNamespaces = { "": "urn:f" };
    assertNodes(feed, { "/feed/entry/@id": "@id", "//plain": "", "/feed/namespace::dc": "ns:dc" }, { xpathNamespaces });
  });

  it("with an undeclared prefix are not taken for names in no namespace", () => {
    const fragment = parseXml("<p:a/><a/>", { documentMode: "fragment" });
    assertNodes(fragment, { "p:a": "p:a" });
    assertNodes(fragment, { "a": "a" }, { xpathNamespaces: {} });
  });

  it("have one namespace node for each prefix in scope", () => {
    const uris = (path: string) => select(feed, `${path}/namespace::*[name() != 'xml']`).map(({ text }) => text);
    assertEquals(uris("//dc:by[2]"), ["urn:f", "urn:other"]);
    assertEquals(uris("//plain"), ["urn:d"]);
    assertValues(feed, { "count(//namespace::xml)": 6, "count(//@*)": 3 });
  });

  it("are looked up afresh in each document", () => {
    for (const xml of ["<a><b/></a>", "<x><y/><b/></x>"]) assertNodes(xml, { "//b": "b" });
    assertNodes("<a><c/></a>", { "//b": "" });
  });
});

it("*:name matches a local name whatever its prefix", () => {
  const xml = `<a xmlns="urn:d" xmlns:p="urn:p" p:k="1" k="2"><p:b/><b/><p:c/></a>`;
  const table = { "/*:a/*:b": "p:b b", "/*/@*:k": "@p:k @k", "/*/@*:p": "", "//*[self::*:c]": "p:c" };
  assertNodes(xml, table);
  assertNodes(xml, table, { xpathNamespaces: { "": "urn:other" } });
  assertValues(xml, { "count(//*:b)*count(//*:b)": 4 });
});
