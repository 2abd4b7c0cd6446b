import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x } from "../../converter.ts";
import { addElement, createXmlScanner, emptyXmlEvents, xmlScanner } from "../../mod.ts";
import { FILE_SHAPES } from "../../bench/file/shapes.ts";
import { generate } from "../../bench/harness/documents.ts";
import { laneControl } from "../../src/tokenizer/simd/control.ts";
import { bytes, cut, utf8 } from "../support/inputs.ts";
import { eagerly } from "../support/lanes.ts";
import { assertSame } from "../support/reading.ts";
import { pullTrace, recorder, scanTrace } from "../support/trace.ts";

const PLAIN = { simd: false };
/** The first chunk is always decoded. This one teaches the SIMD kernel the names that the later chunks use. */
const HEAD = utf8('<a><b c=""/>');

function assertAsPlain(chunks, options = {}): void {
  const [actual, expected] = [eagerly(() => scanTrace(chunks, options)), scanTrace(chunks, { ...options, ...PLAIN })];
  assertSame(actual, expected, () => chunks.slice(0, 9).join(" | ").slice(0, 900));
  assertEquals(actual.error?.message, expected.error?.message);
}

function bytesDecodedBy(read: () => void): number {
  const { decode } = TextDecoder.prototype;
  let count = 0;
  TextDecoder.prototype.decode = function (input, options) {
    count += input?.byteLength ?? 0;
    return decode.call(this, input, options);
  };
  try {
    read();
  } finally {
    TextDecoder.prototype.decode = decode;
  }
  return count;
}

describe("UTF-8 that stays undecoded", () => {
  it("is most of a document of which one short path is wanted, in chunks of any size", () => {
    const xml = generate(FILE_SHAPES.articles, 1e6);
    const expected = [...xml.matchAll(/<title>(.*?)</g)].map(([, title]) => title);
    for (const size of [4096, 65536, 1e7]) {
      const titles = [];
      const events = emptyXmlEvents();
      addElement(events, "wiki/page/title").text = (title) => titles.push(title);
      const decoded = bytesDecodedBy(() => xmlScanner(cut(utf8(xml), size), events));
      assertEquals(titles, expected);
      assert(decoded < 2e5, `${decoded} bytes in chunks of ${size}`);
    }
  });

  it("is refused or repaired just where the decoder would, at any place in a block", () => {
    const leads = [
      0x80,
      0xbf,
      0xc0,
      0xc1,
      0xc2,
      0xdf,
      0xe0,
      0xe1,
      0xec,
      0xed,
      0xee,
      0xef,
      0xf0,
      0xf1,
      0xf4,
      0xf5,
      0xff,
    ];
    const seconds = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc2];
    const rests = [[], [0x80], [0xbd], [0xbe], [0xbf], [0x80, 0x80], [0x41, 0x80], [0x80, 0x80, 0x80]];
    let before = 0;
    for (const sequence of leads.flatMap((a) => seconds.flatMap((b) => rests.map((rest) => [a, b, ...rest])))) {
      const start = bytes("x".repeat(before = (before + 7) % 131), sequence);
      assertAsPlain([HEAD, bytes(start, "</a>")], { lenient: before % 2 === 0 });
      assertAsPlain([HEAD, start.subarray(0, before + 1), start.subarray(before + 1), utf8("</a>")]);
      assertAsPlain([HEAD, start]);
    }
  });

  it("is refused for each control character but white space", () => {
    for (let byte = 0; byte <= 0x20; byte++) {
      const { error } = eagerly(() => scanTrace([HEAD, bytes("x".repeat(byte), [byte], "</a>")]));
      assertEquals(error === undefined, [9, 10, 13, 32].includes(byte), `byte ${byte}`);
    }
  });

  it("gives each value as the decoder would, also by way of UTF-16", () => {
    const pieces = [
      "a",
      "word ",
      "é",
      "ÿж",
      "\u07ff\u0800",
      "森",
      "\ud7ff\ue000",
      "\ufeff",
      "\ufffd",
      "🌲",
      "\u{10ffff}",
    ]
      .concat(
        "\r",
        "\n",
        "\r\n",
        "\t",
        "\x7f",
        "]x>",
        "&lt;&gt;",
        "&amp;",
        "&apos;&quot;",
        "&#13;",
        "&#233;",
        "&#x68ee;",
      )
      .concat("&#x1F332;");
    const value = fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" }).map((list) => list.join(""));
    const property = fc.property(value, fc.nat(400), fc.boolean(), fc.boolean(), (value, size, utf16, decodes) => {
      laneControl.utf16 = utf16;
      for (const text of [value, value.replace(/&.*?;|[\r\n\t]/g, "")]) {
        const rest = utf8(`<b c="${text}">${text}</b><!--${text}--><![CDATA[${text}]]></wrong>`);
        assertAsPlain([HEAD, ...cut(rest, size + 1)], { autoDecodeEntities: decodes });
      }
    });
    try {
      fc.assert(property, { seed: 4, numRuns: 300 });
    } finally {
      laneControl.utf16 = undefined;
    }
  });

  it("gives whole windows as the decoder would, by way of UTF-16", () => {
    const text = "aé森\ufeff\ufffd🌲".repeat(9);
    laneControl.utf16 = true;
    try {
      for (const last of [[], [0xff], [1], [0xef, 0xbf, 0xbf]]) {
        const input = bytes(`<a>${text}<b/>${text}`, last, "</a>");
        for (const lenient of [true, false]) assertAsPlain(cut(input, 50), { positions: true, lenient });
      }
    } finally {
      laneControl.utf16 = undefined;
    }
  });

  it("gives values of any length", () => {
    for (const count of [52_000, 53_000, 170_000]) {
      assertAsPlain([HEAD, ...cut(utf8(`<b>${"я&amp;\r\n ".repeat(count)}</b>\n</wrong>`), 50_000)]);
    }
  });

  it("may be followed by a string, a failure or the end", () => {
    assertAsPlain([HEAD, utf8("<b>ж"), "ж</b>\ud83c", "\udf32", utf8("<b/>é"), utf8("</a>")]);
    assertAsPlain([HEAD, "<b>\ud83c ", utf8("</b></a>")]);
    assertAsPlain([HEAD, utf8("\n<b c='é")]);
    function* failing() {
      yield* [HEAD, utf8("<b/>\n<b c=1")];
      throw new Error("The source has failed");
    }
    assertEquals(eagerly(() => pullTrace(failing())).error?.line, 2);
  });

  it("keeps a cut character in its place after a token that the kernel refuses", () => {
    const chunks = [bytes("<a><![CDATA[x\x01y", [0xd0]), bytes([0xb6], "]]></a>")];
    for (const options of [{}, { lenient: true }, { invalidCharacters: "keep" }]) assertAsPlain(chunks, options);
  });

  it("has the right lines for the converter's issues", () => {
    const lineEnds = ["\n", "\r\n", "\r"];
    const items = Array.from(
      { length: 9000 },
      (_, i) => `<i><t>ж</t><n>${i % 1000 ? i : "🌲"}</n></i>${lineEnds[i % 3]}`,
    );
    const result = x.object({ n: x.number() }).array("/r/i").safeParseSync(utf8(`<r>${items.join("")}</r>`));
    assertEquals(result.error.issues.map(({ line }) => line), [1, 1001, 2001, 3001, 4001, 5001, 6001, 7001, 8001]);
  });

  it("gives the converter's numbers, also with another reader between two of them", () => {
    const texts = ["0", "-0", "-12.5", ".5", "7.", "123456789012345", "0.1234567890123456", "1e3", " 4 "];
    const input = [HEAD, utf8(`${texts.map((text) => `<b c="${text}">${text}</b>`).join("")}</a>`)];
    const other = [HEAD, utf8(`<b>${"9".repeat(999)}</b></a>`)];
    const item = x.object({ c: x.number("@c"), b: x.number(".") }).transform((both) => (scanTrace(other), both));
    const expected = texts.map((text) => ({ c: Number(text), b: Number(text) }));
    assertEquals(eagerly(() => item.array("/a/b[@c != '']").parseSync(input)), expected);
  });

  it("survives other readers between any two chunks", () => {
    const inputs = [FILE_SHAPES.articles, FILE_SHAPES.map].map((shape) => utf8(generate(shape, 100_000)));
    const seen = [[], []];
    const scanners = seen.map((events) => createXmlScanner(recorder(events)));
    for (let at = 0; at < 200_000; at += 1501) {
      scanners.forEach((scanner, i) => scanner.write(inputs[i].subarray(at, at + 1501)));
    }
    scanners.forEach((scanner) => scanner.end());
    assertEquals(seen, inputs.map((input) => scanTrace(input, PLAIN).events));
  });
});
