import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { parseXml, StaxXmlParserSync, xpath } from "../../mod.ts";
import { fromObject, toObject } from "../../src/objects/mod.ts";
import { read, replay, syntaxError, textOf } from "../support/reading.ts";

const V11 = '<?xml version="1.1"?>';
const keep = { invalidCharacters: "keep" } as const;

describe("a document of version 1.1", () => {
  it("may refer to control characters", () => {
    assertEquals(read(`${V11}<log k="&#1;&#31;">&#x1b;[31m</log>`), ["<log", "@k=\x01\x1f", "#\x1b[31m", "/log"]);
    assertEquals(textOf(`${V11}<a>&#1;</a>`, { autoDecodeEntities: false }), "&#1;");
  });

  it("may do so in entities and defaults", () => {
    const doctype = `<!DOCTYPE a [<!ENTITY t "&#1;"><!ENTITY m "<b k='&#2;'>&#3;</b>"><!ATTLIST a d CDATA "&#4;">]>`;
    assertEquals(read(`${V11}${doctype}<a>&t;&m;</a>`), [
      "<a",
      "@d=\x04",
      "#\x01",
      "<b",
      "@k=\x02",
      "#\x03",
      "/b",
      "/a",
    ]);
    assertEquals(syntaxError(`${V11}${doctype}<a>&m;<b/>\x01</a>`).code, "forbidden_character");
  });

  it("may hold nothing else that 1.0 forbids", () => {
    for (const text of ["\x1b", "&#0;", "&#xFFFE;", "<![CDATA[\x01]]>"]) {
      assertEquals(syntaxError(`${V11}<a>${text}</a>`).code, "forbidden_character");
    }
    for (const version of ["1.0", "1.10", "1.2"]) syntaxError(`<?xml version="${version}"?><a>&#1;</a>`);
  });
});

describe('invalidCharacters: "keep"', () => {
  it("passes control characters through, as references or not", () => {
    assertEquals(
      read("<k>a&#x7;</k><k>a\x08</k>", { ...keep, documentMode: "sequence" }).join(),
      "<k,#a\x07,/k,<k,#a\x08,/k",
    );
    assertEquals(
      read('<!DOCTYPE a [<!ENTITY e "\x06">]><a b="\x01&#2;\t"><![CDATA[\x03]]><!--\x04--><?p \x05?>&e;</a>', keep),
      ["<a", "@b=\x01\x02 ", "[\x03", "!\x04", "?p \x05", "#\x06", "/a"],
    );
    assertEquals(textOf(`<a>${"x".repeat(120)}\x0b&lt;</a>`, keep), `${"x".repeat(120)}\x0b<`);
  });

  it("leaves to lenient only the other forbidden characters", () => {
    const { events, warnings } = replay("<a>\x01\0\x02&#0;&#3;</a>", { ...keep, lenient: true });
    assertEquals([events[1], warnings.length], ["#\x01\ufffd\x02\ufffd\x03", 2]);
  });

  it("allows no NUL, no non-character, and no control character in markup", () => {
    for (const xml of ["<a>\0</a>", "<a>&#0;</a>", "<a>\uffff</a>", "<a\x01/>", "<a\x0cb=''/>", "\x01<a/>"]) {
      syntaxError(xml, keep);
    }
  });

  it("is named by the error that it would mend", () => {
    for (const text of ["\x07", "&#7;"]) assertStringIncludes(syntaxError(`<a>${text}</a>`).reason, '"keep"');
    assertThrows(() => parseXml("<a/>", { invalidCharacters: "kept" }), TypeError, '"keep"');
  });
});

describe("control characters that were read", () => {
  const inner = '<b k="&#1;">&#27;</b><!--\x04--><?p \x05?>';
  const xml = `<a>${inner.replace("&#27;", "\x1b")}</a>`;

  it("stay in a node's XML and in raw XML", () => {
    const document = parseXml(xml, keep);
    assertEquals(xpath(document, "/a | //@k").map(String), [`<a>${inner}</a>`, 'k="&#1;"']);
    assertEquals(parseXml(`${V11}<a>&#1;</a>`).toString(), "<a>&#1;</a>");
    assertEquals(x.raw("/a").parseSync(xml, keep), inner);
    assertEquals(
      x.raw("/a").parseSync(new StaxXmlParserSync(xml, { ...keep, include: ["COMMENT"] })),
      inner.slice(0, -7),
    );
    assertEquals(toObject(xml, { ...keep, raw: ["a"] }), { a: inner });
  });

  it("can be written from raw XML only as the writer's own rules allow", async () => {
    const schema = x.document("a", { b: x.raw() });
    assertEquals(
      await schema.write({ b: "&#7;" }, { xmlVersion: "1.1" }),
      `${V11.slice(0, -2)} encoding="UTF-8"?><a><b>&#7;</b></a>`,
    );
    const { message } = await assertRejects(() => schema.write({ b: "&#7;" }), Error, "U+0007");
    assert(!/keep|lenient/.test(message), message);
    assertStringIncludes(fromObject({ a: "x&#7;" }, { raw: ["a"], invalidCharacters: "remove" }), "<a>x</a>");
    for (const autoEncodeEntities of [true, false]) {
      assertThrows(() => fromObject({ a: "&#7;" }, { raw: ["a"], autoEncodeEntities }), Error, "U+0007");
    }
  });
});
