import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ParseOption, XmlDocument } from "libxml2-wasm";
import { x } from "../../converter.ts";
import { parseXml, StaxXmlParserSync } from "../../mod.ts";
import { WriterSync } from "../../writer.ts";
import { assertRefused, inElement, recorded, written } from "./support.ts";

const numbered = (prefix: string, numbers: number[]) => numbers.map((number) => prefix + number);
const ISO = numbered("ISO-8859-", [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 14, 15, 16]);
const SINGLE_BYTE = [
  ...ISO,
  ...numbered("windows-", [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258]),
  ...numbered("IBM", [437, 850, 866]),
  ..."ISO-8859-8-I KOI8-R KOI8-U TIS-620 US-ASCII macintosh x-mac-cyrillic x-user-defined".split(" "),
];

const range = (from: number, to: number) =>
  String.fromCharCode(...Array.from({ length: to - from }, (_, i) => from + i));
/** Ranges that cover the characters of the encodings in `SINGLE_BYTE`, and some characters that none of them has. */
const CHARACTERS = `${range(0x20, 0xe80)}${range(0x1e00, 0x2700)}\uF780\uF8FF\uFB01\uFFFD😀`;

async function bytesOf(encoding: string, text: string): Promise<Uint8Array> {
  const [writer, recorder] = recorded({ encoding, bufferSize: 1000 });
  writer.writeStartDocument();
  writer.writeElement("a", { b: text }, text);
  await writer.close();
  return recorder.bytes;
}

const asLatin1 = (bytes: Uint8Array) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

describe("single-byte encodings", () => {
  it("give bytes where they have them, and references elsewhere", async () => {
    const cases = [
      ["windows-1251", "windows-1251", "Мир é", "\xcc\xe8\xf0 &#233;"],
      ["CP1252", "windows-1252", "€é\x81", "\x80\xe9&#129;"],
      ["latin_1", "ISO-8859-1", "€é\x81", "&#8364;\xe9&#129;"],
      ["windows-1254", "windows-1254", "€ğ", "\x80\xf0"],
      ["latin5", "ISO-8859-9", "€ğ", "&#8364;\xf0"],
      ["tis-620", "TIS-620", "€\xa0ก", "&#8364;&#160;\xa1"],
      ["ibm850", "IBM850", "é", "\x82"],
      ["MacRoman", "macintosh", "é€", "\x8e&#8364;"],
      ["koi8-r", "KOI8-R", "Мир", "\xed\xc9\xd2"],
    ];
    for (const [label, declared, text, spelled] of cases) {
      const expected = `<?xml version="1.0" encoding="${declared}"?><a b="${spelled}">${spelled}</a>`;
      assertEquals(asLatin1(await bytesOf(label, text)), expected);
    }
  });

  it("read back unchanged", async () => {
    for (const encoding of SINGLE_BYTE) {
      const bytes = await bytesOf(encoding, CHARACTERS);
      const { root } = parseXml(bytes);
      assert(root.text === CHARACTERS && root.attributes.b === CHARACTERS, encoding);
      assert(asLatin1(bytes.subarray(0, 60)).includes(`"${encoding}"`), encoding);
    }
  });

  it("read the same in libxml2, for those that it has", async () => {
    for (const encoding of ISO) {
      const document = XmlDocument.fromBuffer(await bytesOf(encoding, CHARACTERS), {
        option: ParseOption.XML_PARSE_HUGE,
      });
      assert(document.root.content === CHARACTERS, encoding);
      document.dispose();
    }
  });

  it("take names and comments that fit, and refuse others", () => {
    const options = { encoding: "windows-1251" };
    assertEquals(written((w) => w.writeComment("Мир").writeElement("мир"), options), "<!--Мир--><мир></мир>");
    assertRefused(inElement(options), (w) => w.writeElement("é"), "U+00E9 does not fit windows-1251");
  });

  it("are declared in a copy of a document that had no declaration", () => {
    const writer = new WriterSync({ encoding: "koi8-r" });
    for (const event of new StaxXmlParserSync("<a/>")) writer.writeEvent(event);
    assertEquals(writer.getXmlString(), '<?xml version="1.0" encoding="KOI8-R"?><a></a>');
  });
});

describe("control characters", () => {
  const DECLARATION = '<?xml version="1.1" encoding="UTF-8"?>';
  const inXml11 = (options?) => new WriterSync(options).writeStartDocument("1.1").writeStartElement("a");
  const spelled = (text: string, options?) =>
    inXml11(options).writeAttribute("b", text).writeCharacters(text).writeCData(text).getXmlString();

  it("become references once XML 1.1 is declared", () => {
    assertEquals(spelled("\x1b["), `${DECLARATION}<a b="&#27;[">&#27;[&#27;<![CDATA[[]]>`);
    const all = range(1, 0x20);
    const { root } = parseXml(`${spelled(all)}</a>`);
    assertEquals([root.attributes.b, root.text], [all, all + all]);
  });

  it("are still replaced or removed if the options say so", () => {
    assertEquals(spelled("\x1b", { invalidCharacters: "remove" }), `${DECLARATION}<a b=""><![CDATA[]]>`);
    assert(!spelled("\x1b", { invalidCharacters: "replace" }).includes("&#27;"));
  });

  it("are refused in XML 1.0, and where no reference can stand; NUL everywhere", () => {
    assertRefused(inElement(), (w) => w.writeCharacters("\x1b"), "or declare version 1.1");
    assertRefused(inXml11(), (w) => w.writeCharacters("\0"), "XML forbids the character U+0000");
    for (const method of ["writeComment", "writeRaw"]) {
      assertRefused(inXml11(), (w) => w[method]("\x1b"), "no reference can stand there");
    }
  });

  it("reach a schema that reads a pull parser's events", () => {
    const parser = new StaxXmlParserSync(`${DECLARATION}<a b="&#7;">&#27;</a>`);
    assertEquals(x.string("concat(/a/@b, /a)").parseSync(parser), "\x07\x1b");
  });

  it("survive a copy, event by event", () => {
    const xml = `${DECLARATION}<log>&#27;[31m</log>`;
    const writer = new WriterSync();
    for (const event of new StaxXmlParserSync(xml)) writer.writeEvent(event);
    assertEquals(writer.getXmlString(), xml);
  });
});
