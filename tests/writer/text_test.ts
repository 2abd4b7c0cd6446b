import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Writer, WriterSync, type WriterSyncOptions, XmlWriteError } from "../../writer.ts";
import { assertRefused, inElement, recorded, Recorder, written } from "./support.ts";

/** The text as an attribute's value and as content. */
function spelled(text: string, options?: WriterSyncOptions): string[] {
  const xml = written((w) => w.writeStartElement("r").writeElement("a", { k: text }, text), options);
  return /^<r><a k="([^"]*)">(.*)<\/a>$/s.exec(xml)!.slice(1);
}

describe("escaping", () => {
  it("makes references of what would not read back", () => {
    assertEquals(spelled(`&<>"'\t\n\r`), [`&amp;&lt;&gt;&quot;'&#9;&#10;&#13;`, `&amp;&lt;&gt;"'\t\n&#13;`]);
    assertEquals(spelled("&amp; ]]>")[1], "&amp;amp; ]]&gt;");
  });

  it("treats each character alike wherever it stands in long text", () => {
    const ascii = Array.from({ length: 96 }, (_, i) => String.fromCharCode(32 + i));
    for (const character of [...ascii, ..."\t\n\ré\u07FF\u0800\uD7FF\uE000\uFEFF\uFFFD😀\u{10FFFF}"]) {
      for (const [before, after] of [[0, 200], [97, 0], [98, 1], [99, 200], [2046, 1], [2047, 0], [2048, 3000]]) {
        const around = (middle: string) => "x".repeat(before) + middle + "y".repeat(after);
        assertEquals(spelled(around(character)), spelled(character).map(around));
      }
    }
  });

  it("has room for text that is all references", () => {
    assertEquals(spelled('"'.repeat(50_000))[0], "&quot;".repeat(50_000));
  });

  it("splits a CDATA section around ]]> and what needs a reference", () => {
    assertEquals(written((w) => w.writeCData("<&]]>")), "<![CDATA[<&]]]]><![CDATA[>]]>");
    assertEquals(written((w) => w.writeCData("a\rb")), "<![CDATA[a]]>&#13;<![CDATA[b]]>");
    assertEquals(written((w) => w.writeCData("a€"), { encoding: "us-ascii" }), "<![CDATA[a]]>&#8364;");
    assertEquals(written((w) => w.writeCData("")), "<![CDATA[]]>");
  });

  it("refuses a forbidden character in every place", () => {
    for (const character of ["\0", "\x08", "\x0B", "\x1F", "\uD800", "\uDC00", "\uFFFE", "\uFFFF"]) {
      for (const text of [character, `é${character}x`, "x".repeat(5001) + character]) {
        assertRefused(inElement(), (w) => w.writeCharacters(text), "XML forbids the character U+");
        assertRefused(inElement(), (w) => w.writeAttribute("k", text), "invalidCharacters");
        assertRefused(inElement(), (w) => w.writeCData(text), "XML forbids");
        assertRefused(inElement(), (w) => w.writeComment(text), "XML forbids");
        assertRefused(inElement(), (w) => w.writeProcessingInstruction("p", text), "XML forbids");
        assertRefused(inElement(), (w) => w.writeRaw(text), "XML forbids");
      }
    }
  });

  it("replaces or removes forbidden characters under invalidCharacters", () => {
    assertEquals(spelled("a\0\uD800😀", { invalidCharacters: "replace" })[1], "a\uFFFD\uFFFD😀");
    assertEquals(spelled("a\0\uD800😀", { invalidCharacters: "remove" }), ["a😀", "a😀"]);
    assertEquals(spelled("\0", { invalidCharacters: "replace", encoding: "us-ascii" })[1], "&#65533;");
    assertEquals(written((w) => w.writeCData("]]\0>"), { invalidCharacters: "remove" }), "<![CDATA[]]]]><![CDATA[>]]>");
    assertThrows(() => new WriterSync({ invalidCharacters: "skip" as never }), XmlWriteError, "invalidCharacters");
  });

  it("writes an added entity as its value, escaped, and escapes any other &", () => {
    const addEntities = [{ entity: "firm", value: "Ash & <Elm>" }, { entity: "again", value: "&firm;" }];
    const expected = "Ash &amp; &lt;Elm&gt; &amp;firm; &amp;other; &amp; firm";
    assertEquals(spelled("&firm; &again; &other; & firm", { addEntities }), [expected, expected]);
  });

  it("refuses addEntities or namespaces that are not a list of objects", () => {
    for (const option of ["addEntities", "namespaces"]) {
      for (const value of [[null], "co"]) {
        assertThrows(() => new WriterSync({ [option]: value }), XmlWriteError, `Cannot use ${option}`);
      }
    }
    assertThrows(() => new WriterSync({ addEntities: { co: "Acme" } }), XmlWriteError, "Cannot use addEntities");
  });

  it("leaves text as it is under autoEncodeEntities: false", () => {
    assertEquals(spelled("&#65;<b/>", { autoEncodeEntities: false }), ["&#65;<b/>", "&#65;<b/>"]);
    assertEquals(spelled("&#65;")[1], "&amp;#65;");
  });

  it("keeps a fragment's leading U+FEFF from passing for a byte-order mark", () => {
    assertEquals(written((w) => w.writeCharacters("\uFEFF").writeCharacters("\uFEFF")), "&#65279;\uFEFF");
  });

  it("makes references of what XML 1.1 takes for line ends or forbids", () => {
    const xml = written((w) => w.writeStartDocument("1.1").writeStartElement("a").writeCharacters("\x7F\x85\u2028é"));
    assert(xml.endsWith("<a>&#127;&#133;&#8232;é"));
  });
});

describe("encodings", () => {
  async function bytesOf(encoding: string, declared?: string): Promise<Uint8Array> {
    const [writer, recorder] = recorded({ encoding, bufferSize: 7 });
    await writer.writeStartDocument("1.0", declared);
    await writer.writeElement("a", {}, "é\x80€😀");
    await writer.close();
    assert(recorder.chunks.every((chunk) => chunk.length <= 7));
    return recorder.bytes;
  }
  const document = (encoding: string, text: string) => `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;

  it("writes UTF-16 after one byte-order mark", async () => {
    const text = new TextDecoder("utf-16le", { ignoreBOM: true }).decode(await bytesOf("utf-16"));
    assertEquals(text, `\uFEFF${document("UTF-16", "é\x80€😀")}`);
  });

  it("writes references for what ISO-8859-1 and US-ASCII lack", async () => {
    const latin1 = document("ISO-8859-1", "é&#128;&#8364;&#128512;");
    assertEquals(String.fromCharCode(...await bytesOf("iso-8859-1")), latin1);
    assertEquals(
      String.fromCharCode(...await bytesOf("us-ascii")),
      document("US-ASCII", "&#233;&#128;&#8364;&#128512;"),
    );
    assertEquals(
      written((w) => w.writeStartDocument().writeElement("a", {}, "é\x80€😀"), { encoding: "ISO-8859-1" }),
      latin1,
    );
  });

  it("writes the encoding that writeStartDocument declares", async () => {
    assertEquals(await bytesOf("utf-8", "iso-8859-1"), await bytesOf("iso-8859-1"));
    assertEquals(await bytesOf("utf-16", "utf-8"), await bytesOf("utf-8"));
  });

  it("refuses what does not fit where no reference can stand", () => {
    inElement().writeElement("é");
    assertRefused(inElement({ encoding: "us-ascii" }), (w) => w.writeElement("é"), "U+00E9 does not fit US-ASCII");
    assertRefused(inElement({ encoding: "iso-8859-1" }), (w) => w.writeComment("€"), "U+20AC does not fit");
    assertRefused(inElement({ encoding: "iso-8859-1" }), (w) => w.writeRaw("€"), "U+20AC does not fit");
  });

  it("refuses other encodings, and leaves the stream unlocked", async () => {
    const { stream } = new Recorder();
    assertThrows(() => new Writer(stream, { encoding: "shift_jis" }), XmlWriteError, "it must be UTF-8");
    await assertRejects(
      () => new Writer(stream).writeStartDocument("1.0", "cp932"),
      XmlWriteError,
      "it must be UTF-8",
    );
  });
});
