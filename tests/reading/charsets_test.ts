import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import { Readable } from "node:stream";
import { parseXml } from "../../mod.ts";
import { encodingOf } from "../../src/syntax/encodings/labels.ts";
import { singleByteTable } from "../../src/syntax/encodings/tables.ts";
import { bytes, cut, streamOf, utf8 } from "../support/inputs.ts";
import { syntaxError, textOf } from "../support/reading.ts";
import { pullTraceAsync } from "../support/trace.ts";

const declaring = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
const MIR = [0xcc, 0xe8, 0xf0];

describe("a label", () => {
  it("matches whatever its case, - and _", () => {
    const spellings: [string[], number[], string][] = [
      [["ISO8859_1", "latin-1", "LATIN_1", "iso_8859-1", "Cp1252", "windows_1252"], [0xe9], "é"],
      [["UTF_8", "utf8", "U-T-F-8"], [0xc3, 0xa9], "é"],
      [["IBM850", "cp850", "ibm-850"], [0x82, 0x9b, 0xff], "éø\u00a0"],
      [["IBM437", "CP437"], [0x82, 0x9b, 0xc9], "é¢╔"],
      [["MacRoman", "x-MacRoman", "mac_roman"], [0x8e], "é"],
      [["Shift-JIS", "SJIS"], [0x95, 0x5c], "表"],
    ];
    for (const [labels, encoded, text] of spellings) {
      for (const label of labels) {
        assertEquals(parseXml(bytes(declaring(label), "<a>", encoded, "</a>")).text, text, label);
        assertEquals(parseXml(bytes("<a>", encoded, "</a>"), { encoding: label }).text, text, label);
      }
    }
    assertEquals(textOf(bytes(declaring("IBM850"), "<a>", [0x82], "</a>")), "é");
  });

  it("of nothing, or of an object's property, is unknown", () => {
    for (const label of ["", "-", "constructor", "replacement"]) assertEquals(encodingOf(label), undefined);
  });

  it("of a single-byte encoding has a table of what is read", () => {
    for (const label of ["latin1", "cp437", "cp850", "macroman", "koi8-u", "cp1253", "latin2", "ascii"]) {
      const table = singleByteTable(encodingOf(label));
      for (let byte = 0x7e; byte < 0x100; byte++) {
        const input = bytes("<a>", [byte], "</a>");
        if (table[byte] === 0xfffd) {
          assertEquals(syntaxError(input.slice(0, 4), { encoding: label }).code, "invalid_bytes");
        } else assertEquals(parseXml(input, { encoding: label }).text, String.fromCharCode(table[byte]));
      }
    }
    for (const label of ["utf-8", "utf-16le", "gbk", "sjis", "big5"]) {
      assertEquals(singleByteTable(encodingOf(label)), undefined);
    }
  });
});

describe("a transport's charset", () => {
  const response = (chunks, type) => new Response(streamOf(chunks), { headers: { "content-type": type } });
  const message = (chunks, type) => Object.assign(Readable.from(chunks), { headers: { "content-type": type } });

  /** The text or the error's code, and the places of the warnings, which must not depend on the size of the chunks. */
  async function outcome(open, charset: string, body: Uint8Array, options = {}): Promise<string> {
    const outcomes = new Set();
    for (const size of [1, 2, 3, 7, body.length]) {
      const source = open(cut(body, size), `text/xml; charset=${charset}`);
      const { events, warnings, error } = await pullTraceAsync(source, { onWarning() {}, ...options });
      outcomes.add([error?.code ?? events[1], ...warnings.map(({ code, column }) => `${code} ${column}`)].join(", "));
    }
    return [...outcomes].join(" | ");
  }

  it("yields to a declaration that the first bytes above ASCII bear out, with a warning", async () => {
    for (const open of [response, message]) {
      const cafe = utf8(`${declaring("UTF-8")}\n<t>Café</t>`);
      assertEquals(await outcome(open, "ISO-8859-1", cafe), "#Café, encoding_mismatch 7");
      assertEquals(await outcome(open, "us-ascii", cafe), "#Café, encoding_mismatch 7");
      const { warnings } = await pullTraceAsync(open([cafe], "text/xml; charset=ISO-8859-1"), { onWarning() {} });
      assertMatch(warnings[0].message, /says ISO-8859-1 and the declaration UTF-8; .* read as UTF-8$/);
      const mir = bytes(declaring("windows-1251"), "\n<t>", MIR, "</t>");
      for (const lenient of [false, true]) {
        assertEquals(await outcome(open, "UTF-8", mir, { lenient }), "#Мир, encoding_mismatch 4");
      }
    }
  });

  it("wins, with a warning, if those bytes bear it out", async () => {
    const mir = bytes(declaring("UTF-8"), "\n<t>", MIR, "</t>");
    assertEquals(await outcome(response, "windows-1251", mir), "#Мир, encoding_mismatch 4");
    const long = "ж😀中".repeat(9);
    const body = utf8(`${declaring("latin1")}\n<t>${long}</t>`);
    assertEquals(await outcome(response, "utf-8", body), `#${long}, encoding_mismatch 4`);
  });

  it("is judged by the whole first run of such bytes, and by no later one", async () => {
    const start = `${declaring("windows-1251")}\n<t>`;
    assertEquals(
      await outcome(response, "utf-8", bytes(start, [0xd0, 0xb8, 0xe2], "</t>")),
      "#Рёв, encoding_mismatch 4",
    );
    assertEquals(await outcome(response, "utf-8", bytes(start, "é ", MIR, "</t>")), "invalid_bytes");
  });

  it("wins without a word where there is no such dispute", async () => {
    assertEquals(await outcome(response, "latin1", utf8(`${declaring("UTF-8")}<t>plain</t>`)), "#plain");
    assertEquals(await outcome(response, "utf-8", utf8(`${declaring("Shift_JIS")}<t>é</t>`)), "#é");
    assertEquals(await outcome(response, "utf-8", utf8(`${declaring("UTF-16")}<t>é</t>`)), "#é");
    assertEquals(await outcome(response, "cp1251", bytes(declaring("x-runes"), "<t>", MIR, "</t>")), "#Мир");
  });

  it("is disputed by the lack of a declaration in a Node message, but not in a Response", async () => {
    assertEquals(await outcome(message, "latin1", utf8("<t>Café</t>")), "#Café, encoding_mismatch 7");
    assertEquals(await outcome(message, "cp1251", bytes("<t>", MIR, "</t>")), "#Мир");
    assertEquals(await outcome(response, "latin1", utf8("<t>Café</t>")), "#CafÃ©");
  });
});

describe("packed input", () => {
  it("is named, with the pipe that unpacks it", () => {
    const formats = {
      bzip2: [0x42, 0x5a, 0x68, 0x39, 0x31],
      xz: [0xfd, 0x37, 0x7a, 0x58, 0x5a],
      zstd: [0x28, 0xb5, 0x2f, 0xfd, 0x04],
      zip: [0x50, 0x4b, 0x03, 0x04, 0x14],
    };
    for (const [name, start] of Object.entries(formats)) {
      for (const lenient of [false, true]) {
        const { code, reason } = syntaxError(bytes(start), { lenient });
        assertEquals(code, "not_xml");
        assertMatch(reason, new RegExp(`${name} .*${name} -\\w+ FILE.*\\|`));
      }
    }
  });
});

describe("a platform's quirks", () => {
  it("keep no shared or resizable buffer from being read", () => {
    const { decode } = TextDecoder.prototype;
    // Imitates Chromium, whose `TextDecoder` refuses a shared or resizable buffer.
    TextDecoder.prototype.decode = function (input, options) {
      if (input?.buffer.resizable || input?.buffer instanceof SharedArrayBuffer) throw new TypeError("Refused");
      return decode.call(this, input, options);
    };
    try {
      const inputs = [utf8("<a><b>é</b></a>"), bytes(declaring("latin1"), "<a><b>", [0xe9], "</b></a>")];
      for (const input of inputs) {
        for (
          const buffer of [new SharedArrayBuffer(input.length), new ArrayBuffer(input.length, { maxByteLength: 99 })]
        ) {
          new Uint8Array(buffer).set(input);
          for (const maxBufferSize of [5, 1000]) assertEquals(parseXml(buffer, { maxBufferSize }).text, "é");
        }
      }
    } finally {
      TextDecoder.prototype.decode = decode;
    }
  });

  it("keep no string from being read where there is no TextDecoder or TextEncoder", () => {
    const program = `
      delete globalThis.TextDecoder;
      delete globalThis.TextEncoder;
      const { StaxXmlParserSync } = await import("${new URL("../../src/pull/sync_parser.ts", import.meta.url)}");
      console.log([...new StaxXmlParserSync("<a>" + "<b>é</b>".repeat(9000) + "</a>", { encoding: "latin1" })].length);
      [...new StaxXmlParserSync(Uint8Array.of(60, 97, 47, 62))];`;
    const env = { NO_COLOR: "1" };
    const { stdout, stderr } = spawnSync(Deno.execPath(), ["eval", "--no-config", program], { encoding: "utf8", env });
    assertEquals(stdout, "27004\n");
    assertStringIncludes(stderr, "no TextDecoder: give a string");
  });
});
