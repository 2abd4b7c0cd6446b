import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { XmlSyntaxError } from "../../mod.ts";
import { editXml, XmlEditError, type XmlEditor } from "../../src/edit/mod.ts";

const bytes = (text: string) => Buffer.from(text, "latin1");
const latin1 = (editor: XmlEditor) => Buffer.from(editor.toBytes()).toString("latin1");
const declaring = (encoding: string, xml: string) => `<?xml version="1.0" encoding="${encoding}"?>${xml}`;

describe("the bytes of an edited document", () => {
  it("keep a byte-order mark, in a string too", () => {
    const editor = editXml(bytes("\xEF\xBB\xBF<a>\xC3\xA9<b/></a>")).set("//b", "é");
    assertEquals(latin1(editor), "\xEF\xBB\xBF<a>\xC3\xA9<b>\xC3\xA9</b></a>");
    assertEquals(editor.toString(), "\uFEFF<a>é<b>é</b></a>");
    assertEquals(latin1(editXml("\uFEFF<a/>").set("/a", "1")), "\xEF\xBB\xBF<a>1</a>");
  });

  it("keep a U+FEFF after the byte-order mark as the text of a fragment, and refuse it in a document", () => {
    const xml = "\uFEFF\uFEFF<a k='v'>x</a>";
    for (const input of [xml, Buffer.from(xml), Buffer.from(xml, "utf16le")]) {
      const editor = editXml(input, { documentMode: "fragment" }).set("/a", "y").set("/a/@k", "w");
      assertEquals(editor.toString(), "\uFEFF\uFEFF<a k='w'>y</a>");
      assertThrows(() => editXml(input), Error, "U+FEFF cannot stand before the root element (line 1, column 1)");
    }
  });

  it("hold what the declared encoding can, and references for the rest", () => {
    for (const [encoding, value] of [["ISO-8859-1", "\xE9&#8364;&#1103;"], ["windows-1251", "&#233;\x88\xFF"]]) {
      const editor = editXml(bytes(declaring(encoding, "<a><b/><!--\x80--></a>"))).set("//b", "é€я");
      assertEquals(latin1(editor), declaring(encoding, `<a><b>${value}</b><!--\x80--></a>`));
    }
  });

  it("keep either of two spellings of one character in a multi-byte encoding", () => {
    const xml = (value: string) =>
      declaring("Shift_JIS", `<a k='\x87\x90'>\x81\xE0\x95\x5C<b>${value}</b>\x87\x90</a>`);
    const editor = editXml(bytes(xml("\x95\x5C"))).set("//b", "日").insert("//b", "<n k='é'><![CDATA[é]]></n>");
    assertEquals(latin1(editor), xml("&#26085;<n k='&#233;'><![CDATA[]]>&#233;<![CDATA[]]></n>"));
    assertThrows(() => editor.insert("//b", "<!--é-->"), XmlEditError, "U+00E9");
    assertThrows(() => editor.set("//b/@é", "1"), XmlEditError, "U+00E9");
  });

  it("keep the stray bytes that lenient repairs, and warn of each once", () => {
    const codes: string[] = [];
    const input = bytes("<a>\xE9\xC3\xA9<b/>\xE9</a>");
    const editor = editXml(input, { lenient: true, onWarning: ({ code }) => codes.push(code) });
    assertEquals(latin1(editor.insert("//b", "1")), "<a>\xE9\xC3\xA9<b>1</b>\xE9</a>");
    assertEquals(codes, ["invalid_bytes", "invalid_bytes"]);
    assertThrows(() => editXml(input), XmlSyntaxError, "0xE9");
  });

  it("are found far into a long document", () => {
    const xml = (value: string) => `<a>${`<b k="é€">😀 é<c>${value}</c></b>\n`.repeat(5000)}<c>${value}</c></a>`;
    for (const path of ["//c", "/a/c", "/a/b[3000]/c"]) {
      const editor = editXml(Buffer.from(xml("é"))).set(path, "€");
      assertEquals(Buffer.from(editor.toBytes()).toString(), editor.toString());
    }
  });

  it("are in the declared encoding for a string", () => {
    const editor = editXml(declaring("ISO-8859-1", "<a k='€'>é€<b/></a>")).set("//b", "€");
    assertEquals(latin1(editor), declaring("ISO-8859-1", "<a k='&#8364;'>\xE9&#8364;<b>&#8364;</b></a>"));
    const wide = declaring("UTF-16", "<a>é</a>");
    assertEquals(latin1(editXml(wide)), Buffer.from(`\uFEFF${wide}`, "utf16le").toString("latin1"));
    assertThrows(() => editXml(declaring("ISO-8859-1", "<a/><!--€-->")).toBytes(), XmlEditError, "no reference");
  });

  it("come from chunks, and do not change with the caller's buffer", () => {
    const chunks = [bytes("<a>\xC3"), bytes("\xA9</a>")];
    const editor = editXml(chunks);
    chunks[0].fill(0);
    assertEquals(latin1(editor), "<a>\xC3\xA9</a>");
  });

  it("get a reference where the option's label, or a repaired file, may not have the character", () => {
    const bytes = Buffer.from("<a>caf\xe9<w/></a>", "latin1");
    for (
      const [options, expected] of [[{ lenient: true }, "&#233;&#8364;"], [{ encoding: "ISO-8859-1" }, "é&#8364;"]]
    ) {
      const result = editXml(bytes, options).set("//w", "é€").toBytes();
      assertEquals(Buffer.from(result).toString("latin1"), `<a>café<w>${expected}</w></a>`);
    }
  });
});
