import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml, parseXmlAsync, XmlLimitError, type XmlNode, XmlSyntaxError, xpath } from "../../mod.ts";
import { isCdata, isCharacters, isStartElement, StaxXmlParserSync } from "../../mod.ts";
import { chunkSizes, documents } from "../support/documents.ts";
import { cut, everyChunking, streamOf, utf16, utf8, watch } from "../support/inputs.ts";
import { outline } from "./support.ts";

const XML =
  '<?xml version="1.0"?>\n<!--c--><!DOCTYPE p:r [<!ENTITY e "1<i/>2"><!ENTITY z ""><!ATTLIST i d CDATA "é">]>' +
  '<p:r xmlns:p="urn:p" a="&lt;\n" p:b="🌲">x&amp;<![CDATA[<y>]]>&e;<k>&z;<![CDATA[]]></k><?go now?>\r\n</p:r>\n<?end?>';

const kindsAndTexts = (node: XmlNode) => node.children.map(({ kind, text }) => [kind, text]);

describe("parseXml", () => {
  it("keeps order, comments and instructions, and joins text that touches", () => {
    const document = parseXml(XML);
    assertEquals(document.children.map(({ kind }) => kind), ["comment", "element", "processing-instruction"]);
    assertEquals(kindsAndTexts(document.root), [
      ["text", "x&<y>1"],
      ["element", ""],
      ["text", "2"],
      ["element", ""],
      ["processing-instruction", "now"],
      ["text", "\n"],
    ]);
    assertEquals(document.text, "x&<y>12\n");
  });

  it("makes no empty text node", () => {
    assertEquals(xpath(parseXml(XML), "count(//k/node())"), 0);
  });

  it("gives names, namespaces and attributes as events do", () => {
    const { root } = parseXml(XML);
    const parts = ({ name, localName, prefix, uri }: XmlNode) => [name, localName, prefix, uri];
    assertEquals(parts(root), ["p:r", "r", "p", "urn:p"]);
    assertEquals(parts(root.children[1]), ["i", "i", undefined, undefined]);
    assertEquals(parts(root.children[0]), ["", "", undefined, undefined]);
    assertEquals(root.attributes, { "xmlns:p": "urn:p", a: "< ", "p:b": "🌲" });
    assertEquals(root.children[1].attributes, { d: "é" });
    assertEquals((xpath(root, "@*") as XmlNode[]).map(parts)[1], ["p:b", "b", "p", "urn:p"]);
  });

  it("takes __proto__ for a name like any other", () => {
    const { root } = parseXml('<__proto__ __proto__="1" constructor="2"/>');
    assertEquals(Object.entries(root.attributes), [["__proto__", "1"], ["constructor", "2"]]);
    assertEquals(xpath(root, "string(/__proto__/@__proto__)"), "1");
  });

  it("gives one read-only object for each node, however it is reached", () => {
    const document = parseXml(XML);
    const { root } = document;
    assertStrictEquals(root.parent, document);
    assertStrictEquals(document.parent, undefined);
    for (const path of ["/*", "@a", "namespace::p", "text()"]) {
      const [first, second] = [path, `(${path})[1]`].map((each) => (xpath(root, each) as XmlNode[])[0]);
      assertStrictEquals(first, second);
      assertStrictEquals(first.parent, path === "/*" ? document : root);
    }
    for (const change of [{ text: "" }, { kind: "text" }]) assertThrows(() => Object.assign(root, change), TypeError);
    assertThrows(() => (root.children as XmlNode[]).pop(), TypeError);
    assertThrows(() => Object.assign(root.attributes, { a: "" }), TypeError);
  });

  it("builds the same tree at every chunk size", () => {
    const expected = outline(parseXml(XML));
    for (const [label, chunks] of everyChunking(XML)) assertEquals(outline(parseXml(chunks)), expected, label);
    assertEquals(outline(parseXml(utf16(`\ufeff${XML}`, "be"))), expected);
  });

  it("builds the same tree of any document, however it is cut", () => {
    const property = fc.property(documents, chunkSizes, (xml, sizes) => {
      assertEquals(outline(parseXml(cut(utf8(xml), ...sizes))), outline(parseXml(xml)));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("keeps every value of a document of many windows and many names", () => {
    const values = Array.from({ length: 40_000 }, (_, i) => i % 3 ? `v${i}` : `é&${i}`);
    const xml = `<r>${values.map((value, i) => `<e${i} a="${i}">${value.replace("&", "&amp;")}</e${i}>`).join("")}</r>`;
    for (const input of [xml, utf8(xml)]) {
      const read = parseXml(input).root.children.toReversed().map(({ name, attributes, text }) =>
        name + attributes.a + text
      );
      assertEquals(read, values.map((value, i) => `e${i}${i}${value}`).reverse());
    }
  });

  it("gives values exactly as the pull parser does", () => {
    const property = fc.property(documents, fc.boolean(), (xml, autoDecodeEntities) => {
      const events = [...new StaxXmlParserSync(xml, { autoDecodeEntities })];
      const document = parseXml(xml, { autoDecodeEntities });
      assertEquals(
        document.text,
        events.map((event) => isCharacters(event) || isCdata(event) ? event.value : "").join(""),
      );
      assertEquals(
        (xpath(document, "//*") as XmlNode[]).map(({ attributes }) => ({ ...attributes })),
        events.filter(isStartElement).map(({ attributes }) => attributes),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("reads a fragment, whose root is its first element", () => {
    const fragment = parseXml("one<p:a/> <b/>", { documentMode: "fragment" });
    assertEquals(kindsAndTexts(fragment), [["text", "one"], ["element", ""], ["text", " "], ["element", ""]]);
    assertEquals([fragment.root.name, fragment.root.prefix, fragment.root.uri], ["p:a", "p", undefined]);
  });

  it("takes the reading options", () => {
    assertEquals(parseXml("<a>&me;</a>", { addEntities: [{ entity: "me", value: "<I>" }] }).text, "<I>");
    assertEquals(parseXml("<a>R&D</a>", { lenient: true }).text, "R&D");
    assertEquals(parseXml("<a>&lt;</a>", { autoDecodeEntities: false }).text, "&lt;");
  });

  it("throws rather than give part of a document", () => {
    assertEquals(assertThrows(() => parseXml("<a>\n<b></a>"), XmlSyntaxError).line, 2);
    for (const xml of ["", "<a><b/>", "<a/><b/>", "<p:a/>"]) assertThrows(() => parseXml(xml), XmlSyntaxError);
  });

  it("holds text that it joins to maxTokenLength", () => {
    const xml = `<a>${"<![CDATA[0123456789]]>".repeat(10)}</a>`;
    assertEquals(parseXml(xml, { maxTokenLength: 100 }).text.length, 100);
    assertEquals(assertThrows(() => parseXml(xml, { maxTokenLength: 99 }), XmlLimitError).limit, "maxTokenLength");
  });
});

describe("parseXmlAsync", () => {
  it("gives the same tree from every kind of source", async () => {
    for (const source of [XML, streamOf(cut(utf8(XML), 3)), new Blob([XML]), new Response(XML)]) {
      assertEquals(outline(await parseXmlAsync(source)), outline(parseXml(XML)));
    }
  });

  it("cancels and unlocks the source after a fault", async () => {
    const source = watch(["<a></b>", "<more/>"], "stall");
    await assertRejects(() => parseXmlAsync(source.stream), XmlSyntaxError);
    assert(source.cancelled && !source.stream.locked);
  });

  it("rejects with the source's own error, or the signal's reason", async () => {
    const error = new Error("gone");
    assertStrictEquals(await assertRejects(() => parseXmlAsync(watch(["<a/>"], error).stream)), error);
    const controller = new AbortController();
    const parsing = parseXmlAsync(watch(["<a>"], "stall").stream, { signal: controller.signal });
    controller.abort(error);
    assertStrictEquals(await assertRejects(() => parsing), error);
  });
});

describe("a document at a raised maxDepth", () => {
  it("is queried and serialised with no stack overflow", () => {
    const depth = 200_000;
    const xml = `<a xmlns:p="u" xml:lang="en">${"<a>".repeat(depth - 2)}<p:b>t</p:b>${"</a>".repeat(depth - 1)}`;
    assertThrows(() => parseXml(xml), XmlLimitError);
    const document = parseXml(xml, { maxDepth: depth });
    for (
      const path of ["//a//*", "//*/ancestor::*", "//a[. = 't']", "//a[lang('en')]", "//a/namespace::p", "//a[last()]"]
    ) {
      assertEquals(xpath(document, `count(${path})`), depth - 1, path);
    }
    assert(document.toString() === xml);
    assertEquals(String(xpath(document, "//p:b")), '<p:b xmlns:p="u">t</p:b>');
  });
});

it("a node works through a Proxy", () => {
  const document = parseXml('<a k="1"><b>x</b></a>', { positions: true });
  assertEquals(new Proxy(document, {}).root.name, "a");
  const proxy = new Proxy(document.root, {});
  assertEquals(JSON.stringify(proxy), JSON.stringify(document.root));
  assertEquals([`${proxy}`, proxy.position.offset, proxy.parent.kind], ['<a k="1"><b>x</b></a>', 0, "document"]);
});
