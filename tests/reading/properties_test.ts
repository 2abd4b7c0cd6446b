import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { anyOptions, anyText, chunkSizes, damagedBytes, damagedDocuments, documents } from "../support/documents.ts";
import { bytes, cut, streamOf, utf16, utf8 } from "../support/inputs.ts";
import { ASYNC_READERS, comparable, detailed, pullTrace, pushTrace, scanTrace } from "../support/trace.ts";

const runs = (numRuns: number) => ({ seed: 1, numRuns });

/** A byte-order mark fixes the encoding, which would otherwise depend on how the random document starts. */
const BOM = "\uFEFF";

describe("any document", () => {
  it("that is generated well-formed is accepted", () => {
    fc.assert(fc.property(documents, (xml) => assertEquals(pullTrace(xml).error, undefined)), runs(500));
  });

  it("gives the same events, warnings and error at any chunking and window size", () => {
    const inputs = fc.oneof(anyText, anyText.map(utf8), damagedBytes);
    fc.assert(
      fc.property(inputs, chunkSizes, anyOptions, (input, sizes, options) => {
        for (const read of [pullTrace, scanTrace]) {
          const whole = detailed(read(input, options));
          assertEquals(detailed(read(cut(input, ...sizes), options)), whole);
          assertEquals(detailed(read(input, { ...options, maxBufferSize: sizes[0] })), whole);
        }
        assertEquals(comparable(pushTrace(cut(input, ...sizes), options)), comparable(scanTrace(input, options)));
      }),
      runs(1500),
    );
  });

  it("gives the same as a string, in UTF-8 and in UTF-16", () => {
    fc.assert(
      fc.property(
        anyText,
        chunkSizes,
        anyOptions,
        (xml, sizes, options) => {
          const expected = comparable(pullTrace(BOM + xml, options));
          for (
            const input of [utf8(BOM + xml), utf16(BOM + xml, "le"), utf16(BOM + xml, "be")]
          ) {
            assertEquals(comparable(pullTrace(cut(input, ...sizes), options)), expected);
          }
        },
      ),
      runs(500),
    );
  });

  it("gives the same in a code page", () => {
    const pages = { "windows-1251": [0xe6], "GBK": [0xa7, 0xd8], "Shift_JIS": [0x84, 0x77], "EUC-KR": [0xac, 0xd8] };
    fc.assert(
      fc.property(
        anyText,
        chunkSizes,
        fc.constantFrom(...Object.keys(pages)),
        (original, sizes, page) => {
          const xml = `<?xml version="1.0" encoding="${page}"?>` +
            original.replace(/^<\?xml .*?\?>/, "").replace(/\P{ASCII}/gu, "ж");
          const input = bytes(...[...xml].map((char) => char === "ж" ? pages[page] : char));
          assertEquals(comparable(pullTrace(cut(input, ...sizes))), comparable(pullTrace(xml)));
        },
      ),
      runs(500),
    );
  });

  it("gives the same to the sync and the async readers", async () => {
    await fc.assert(
      fc.asyncProperty(anyText, chunkSizes, async (xml, sizes) => {
        for (const [name, read] of Object.entries(ASYNC_READERS)) {
          const expected = (name === "xmlScannerAsync" ? scanTrace : pullTrace)(utf8(xml));
          assertEquals(comparable(await read(streamOf(cut(utf8(xml), ...sizes)))), comparable(expected));
        }
      }),
      runs(200),
    );
  });

  it("that is accepted strictly reads the same under lenient", () => {
    fc.assert(
      fc.property(anyText, (xml) => {
        const strict = pullTrace(xml);
        fc.pre(!strict.error);
        assertEquals(pullTrace(xml, { lenient: true }).events, strict.events);
      }),
      runs(300),
    );
  });

  it("gets the same verdict whether or not its references are decoded", () => {
    const faultsOf = (xml: string, options?) => comparable(pullTrace(xml, options)).faults;
    fc.assert(
      fc.property(anyText, (xml) => assertEquals(faultsOf(xml, { autoDecodeEntities: false }), faultsOf(xml))),
      runs(500),
    );
  });

  it("that is cut short before its root ends is refused, also under lenient", () => {
    fc.assert(
      fc.property(
        documents,
        fc.noBias(fc.nat()),
        fc.boolean(),
        (xml, at, lenient) => {
          const end = utf8(xml.slice(0, xml.lastIndexOf("</a>") + 4)).length;
          assert(pullTrace(utf8(xml).subarray(0, at % end), { lenient }).error);
        },
      ),
      runs(500),
    );
  });
});

describe("a damaged document", () => {
  it("is read, or refused with one of the two errors at a place inside it", () => {
    let refused = 0;
    fc.assert(
      fc.property(damagedDocuments, anyOptions, (xml, options) => {
        // `pullTrace` catches only `XmlSyntaxError` and `XmlLimitError`, so any other error fails the test.
        const { error } = pullTrace(xml, options);
        if (!error) return;
        refused++;
        const text = xml.replace(/^\uFEFF/, "");
        assert(error.offset >= 0 && error.offset <= text.length);
        const lines = text.slice(0, error.offset).split(/\r\n?|\n/);
        assertEquals([error.line, error.column], [lines.length, lines.at(-1).length + 1]);
      }),
      runs(2000),
    );
    assert(refused > 1000);
  });
});
