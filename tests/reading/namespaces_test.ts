import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { StaxXmlParserSync } from "../../mod.ts";
import { everyChunking } from "../support/inputs.ts";
import { read, syntaxError } from "../support/reading.ts";
import { pullTrace } from "../support/trace.ts";

const XML_NS = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NS = "http://www.w3.org/2000/xmlns/";

function assertUris(xml: string, type: string, expected: (string | undefined)[]) {
  for (const [label, chunks] of everyChunking(xml)) {
    const events = [...new StaxXmlParserSync(chunks)].filter((event) => event.type === type);
    assertEquals(events.map(({ uri }) => uri), expected, label);
  }
}

describe("a namespace declaration", () => {
  it("holds from its own tag to the matching end tag", () => {
    const xml = '<p:a xmlns:p="1"><p:b xmlns:p="2"><p:c/></p:b><p:d xmlns:p="3"/><p:e/></p:a>';
    assertUris(xml, "START_ELEMENT", ["1", "2", "2", "3", "1"]);
    assertUris(xml, "END_ELEMENT", ["2", "2", "3", "1", "1"]);
    syntaxError('<a><b xmlns:p="1"/><p:c/></a>');
  });

  it("of the default applies to elements alone, and can be undone", () => {
    assertUris('<a xmlns="1"><b xmlns=""><a/></b><a/></a>', "START_ELEMENT", ["1", undefined, undefined, "1"]);
    const [, root] = new StaxXmlParserSync('<a xmlns="1" b=""/>');
    assertEquals(root.attributesWithPrefix.b.uri, undefined);
  });

  it("holds while thousands of other prefixes come and go", () => {
    const others = Array.from({ length: 3000 }, (_, i) => `<p${i}:b xmlns:p${i}="${i}"/>`).join("");
    const { uris, error } = pullTrace(`<p:a xmlns:p="kept">${others}<p:c/><p7:c/></p:a>`);
    assertEquals([uris.slice(-3), error.code], [["2999", "kept", "kept"], "unbound_prefix"]);
  });

  it("may follow the attribute that uses it", () => {
    const [, root] = new StaxXmlParserSync('<a p:b="" xmlns:p="1"/>');
    assertEquals(root.attributesWithPrefix["p:b"].uri, "1");
  });

  it("has its value decoded", () => {
    assertUris('<a xmlns="?x&amp;y\t"/>', "START_ELEMENT", ["?x&y "]);
  });

  it("is not needed for xml, and may repeat its namespace", () => {
    assertUris(`<xml:a><xml:b xmlns:xml="${XML_NS}"/></xml:a>`, "START_ELEMENT", [XML_NS, XML_NS]);
  });

  it("may not touch the reserved names, or undeclare a prefix", () => {
    const declarations = [
      'xmlns:xml="1"',
      'xmlns:xmlns="1"',
      `xmlns:xmlns="${XMLNS_NS}"`,
      `xmlns:p="${XML_NS}"`,
      `xmlns:p="${XMLNS_NS}"`,
      `xmlns="${XML_NS}"`,
      `xmlns="${XMLNS_NS}"`,
      'xmlns:p=""',
    ];
    for (const declaration of declarations) syntaxError(`<a ${declaration}/>`);
    syntaxError("<xmlns:a/>");
  });
});

describe("with namespaces", () => {
  it("a name has at most one colon, between two names", () => {
    for (const name of [":a", "p:", "p:a:b", "p:1"]) {
      syntaxError(`<${name} xmlns:p="1"/>`);
      syntaxError(`<a xmlns:p="1" ${name}=""/>`);
    }
    syntaxError("<a><?p:q?></a>");
  });

  it("two attributes may not share a local name and a namespace", () => {
    syntaxError('<a xmlns:p="1" xmlns:q="1" p:b="" q:b=""/>');
    assertEquals(read('<a xmlns="1" xmlns:p="1" xmlns:q="2" b="" p:b="" q:b=""/>').length, 8);
  });

  it("an end tag must repeat the prefix as written", () => {
    assertEquals(syntaxError('<p:a xmlns:p="1" xmlns:q="1"></q:a>').code, "mismatched_tag");
  });
});
