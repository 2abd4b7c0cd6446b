import { assert, assertEquals, assertInstanceOf, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { XmlSyntaxError } from "../../mod.ts";
import { AsyncTapeReader } from "../../src/tokenizer/async_reader.ts";
import { cutOf } from "../../src/reading/parts/cuts.ts";
import { XmlSplitError } from "../../src/reading/parts/error.ts";
import { openPart } from "../../src/reading/parts/part.ts";
import { FIRST_PLACE, PartReader, placeAfter } from "../../src/reading/parts/reader.ts";
import { ROOT_CHILDREN } from "../../src/reading/parts/records.ts";
import { surveyFile } from "../../src/reading/parts/survey.ts";
import { ATTRIBUTE, END, KIND, START, TEXT } from "../../src/tokenizer/tape.ts";
import { bytes, utf16, utf8 } from "../support/inputs.ts";
import { damagedDocuments, documents, fileOf } from "./documents.ts";

const named = (name, level) => ({
  names: [name],
  finder: () => (tape, token, depth) => depth === level && tape.name(token).qname === name,
});
const ITEMS = named("item", 2);

/** Adds the tags, attributes and texts to `tokens`. It skips the file's head where a later part reads that again. */
async function read(reader, tokens = []) {
  try {
    do {
      while (reader.next()) {
        const { tape } = reader;
        for (let at = 0; at < tape.end && !reader.inHead; at += 4) {
          const kind = tape.data[at] & KIND;
          if (kind === START || kind === END) {
            tokens.push(`${kind} ${tape.name(at).qname}`);
          }
          if (kind === ATTRIBUTE) {
            tokens.push(
              `@${tape.name(at).qname} ${tape.uri(at)} ${tape.value(at)}`,
            );
          }
          if (kind === TEXT) tokens.push(tape.value(at));
        }
      }
    } while (await reader.pull());
  } finally {
    await reader.close();
  }
  return tokens;
}

async function readParts(file, count, records = ITEMS, options = {}) {
  const parts = [];
  for (let index = 0; index < count; index++) {
    parts.push(await read(openPart(file, { index, count }, records, options)));
  }
  return parts;
}

async function outcome(reading) {
  const tokens = [];
  const error = await reading(tokens).then(() => undefined, (error) => error);
  return { tokens, error };
}

/**
 * Reads the parts in order. If one fails, reads from that part's start to the end of the file in one go, so that the
 * result or error is the one that an unsplit read gives.
 */
async function readWithFallback(file, count, options, tokens) {
  const survey = await surveyFile(file, ITEMS, options).catch((error) => assertInstanceOf(error, XmlSplitError));
  if (!survey) {
    return await read(
      openPart(file, { index: 0, count: 1 }, ITEMS, options),
      tokens,
    );
  }
  let origin = FIRST_PLACE;
  for (let index = 0; index < count; index++) {
    const [start, end] = [
      await cutOf(file, survey, index, count),
      await cutOf(file, survey, index + 1, count),
    ];
    const reader = new PartReader(file, { survey, start, end }, options);
    const part = await outcome((tokens) => read(reader, tokens));
    if (part.error) {
      return await read(
        new PartReader(
          file,
          { survey, start, end: file.size, origin },
          options,
        ),
        tokens,
      );
    }
    tokens.push(...part.tokens);
    if (start < end) origin = placeAfter(origin, reader.endPlace);
  }
}

const list = (count, item = (i) => `\n  <item id="${i}">жук</item>`) =>
  `<r><list>${Array.from({ length: count }, (_, i) => item(i)).join("")}\n</list></r>`;

describe("parts", () => {
  const encoded = (xml) =>
    fc.tuple(
      xml,
      fc.constantFrom(utf8, utf8, (xml) => utf16(`\ufeff${xml}`, "be")),
    ).map(([xml, encode]) => encode(xml));
  const counts = fc.oneof(
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 1, max: 30 }),
  );
  const chunkSizes = fc.constantFrom(7, 64, 1 << 16, 1 << 16);

  it("either all succeed and give the whole read, or one fails", async () => {
    let split = 0;
    const inputs = encoded(
      fc.oneof({ weight: 3, arbitrary: documents }, damagedDocuments),
    );
    const kinds = fc.constantFrom(ITEMS, ITEMS, ROOT_CHILDREN, {
      ...ITEMS,
      names: undefined,
    });
    await fc.assert(
      fc.asyncProperty(
        inputs,
        counts,
        chunkSizes,
        kinds,
        fc.boolean(),
        async (input, count, size, records, lenient) => {
          const whole = await outcome((tokens) => read(new AsyncTapeReader(input, { lenient }), tokens));
          const parts = await readParts(fileOf(input, size), count, records, {
            lenient,
          }).catch((error) => error);
          if (Array.isArray(parts)) {
            assertEquals({ tokens: parts.flat(), error: undefined }, whole);
            if (parts.filter((part) => part.length > 0).length > 1) split++;
          } else if (!(parts instanceof XmlSplitError)) {
            assertEquals(parts.code, whole.error?.code);
          }
        },
      ),
      { numRuns: 300, seed: 16 },
    );
    assert(split > 50, `only ${split} documents were split`);
  });

  it("read on from the last true cut with the very message of a whole read", async () => {
    await fc.assert(
      fc.asyncProperty(
        encoded(damagedDocuments),
        counts,
        chunkSizes,
        async (input, count, size) => {
          const whole = await outcome((tokens) => read(new AsyncTapeReader(input), tokens));
          const { tokens, error } = await outcome((tokens) => readWithFallback(fileOf(input, size), count, {}, tokens));
          assertEquals([tokens, error?.message, error?.offset], [
            whole.tokens,
            whole.error?.message,
            whole.error?.offset,
          ]);
        },
      ),
      { numRuns: 200, seed: 16 },
    );
  });

  it("ask for about their share of the bytes", async () => {
    const input = utf8(list(40_000));
    for (const records of [ITEMS, { ...ITEMS, names: undefined }]) {
      const file = fileOf(input);
      const tokens = await read(
        openPart(file, { index: 5, count: 10 }, records),
      );
      assert(
        Math.abs(tokens.length / 5 - 4000) < 100,
        `${tokens.length} tokens`,
      );
      assert(file.asked < input.length / 10 + 30_000, `${file.asked} bytes`);
    }
  });

  it("name why a cut is false", async () => {
    const long = "x".repeat(200);
    for (
      const [middle, reason] of [
        [`<!--${long}<item/>-->`, "inside a comment"],
        [`<item>${long}<item/></item>`, "deeper in the document"],
        [
          `${long}</list><list><item/>`,
          "not inside the element that holds the first record; if that element repeats, select it instead",
        ],
      ]
    ) {
      const xml = `<r><list><item/>${middle}</list></r>`;
      const error = await assertRejects(
        () => readParts(fileOf(utf8(xml)), 2),
        XmlSplitError,
        reason,
      );
      assertEquals([error.code, error.byteOffset], [
        "unsplittable",
        xml.lastIndexOf("<item/>"),
      ]);
    }
  });

  it("never take a second root for a record of the same document", async () => {
    const file = fileOf(utf8("<item>1</item><item>2</item>"));
    await assertRejects(
      () => readParts(file, 2, named("item", 0)),
      XmlSyntaxError,
      "second root",
    );
    const parts = await readParts(file, 2, named("item", 0), {
      documentMode: "fragment",
    });
    assertEquals(parts, [["1 item", "1", "3 item"], ["1 item", "2", "3 item"]]);
  });

  it("find names in a legacy encoding, and refuse one that has states", async () => {
    const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
    const record = [
      0x3c,
      0xf2,
      0x3e,
      0x3c,
      0xf6,
      0x2f,
      0x3e,
      0x3c,
      0x2f,
      0xf2,
      0x3e,
    ]; // <т><ц/></т>
    const input = bytes(
      declared("windows-1251"),
      "<r>",
      ...Array(90).fill(record),
      "</r>",
    );
    const parts = await readParts(fileOf(input), 3, named("т", 1));
    assertEquals(
      parts.map((part) => part.filter((token) => token === "1 т").length),
      [28, 31, 31],
    );
    const japanese = fileOf(
      utf8(declared("ISO-2022-JP") + list(9, () => "<item/>")),
    );
    await assertRejects(
      () => readParts(japanese, 2),
      XmlSplitError,
      "ISO-2022-JP cannot be entered midway",
    );
    assertEquals((await readParts(japanese, 1))[0].length, 23);
  });

  it("cut between records of any name where the first one is a header", async () => {
    const rows = (name) => `\n  <${name}>\n    <tag/>\n  </${name}>`.repeat(1000);
    const parts = await readParts(
      fileOf(utf8(`<osm>\n  <bounds/>${rows("node")}${rows("way")}</osm>`)),
      4,
      ROOT_CHILDREN,
    );
    assert(
      parts.every((part) => part.length > 3000),
      String(parts.map((part) => part.length)),
    );
  });

  it("give an error its byte in the file, and count lines within the part", async () => {
    const xml = list(
      90_000,
      (i) => `\n<item>ж🤔${i === 89_990 ? "</oops>" : ""}</item>`,
    );
    for (
      const encode of [
        utf8,
        (xml) => utf8(`\ufeff${xml}`),
        (xml) => utf16(`\ufeff${xml}`, "le"),
      ]
    ) {
      const [file, expected] = [
        fileOf(encode(xml)),
        encode(xml.slice(0, xml.indexOf("</oops>"))).length,
      ];
      for (const count of [1, 2, 5000]) {
        const error = await assertRejects(
          () => read(openPart(file, { index: count - 1, count }, ITEMS)),
          XmlSyntaxError,
        );
        assertEquals([error.byteOffset, error.column], [expected, 10]);
        assert(error.line <= 90_000 / count, `line ${error.line}`);
      }
    }
  });

  it("report the head's warnings once", async () => {
    const lines = [];
    const options = {
      lenient: true,
      onWarning: ({ line }) => lines.push(line),
    };
    await readParts(
      fileOf(
        utf8(
          `<r>\n\n&<list><item/>${" ".repeat(99)}<item>\n&</item></list></r>`,
        ),
      ),
      2,
      ITEMS,
      options,
    );
    assertEquals(lines, [3, 2]);
  });

  it("refuse a slice of the wrong length, and pass on a source's failure", async () => {
    const input = utf8(list(2000));
    const part = (slice) =>
      read(
        openPart({ size: input.length, slice }, { index: 1, count: 2 }, ITEMS),
      );
    await assertRejects(
      () => part(() => input),
      RangeError,
      "ignore the range",
    );
    await assertRejects(
      () => part((a, b) => input.slice(a, b - a > 9000 ? b - 1 : b)),
      RangeError,
      "but gave only",
    );
    await assertRejects(
      () => part(() => Promise.reject(new Error("offline"))),
      Error,
      "offline",
    );
    assertEquals(
      await part((a, b) => Promise.resolve(new Response(input.slice(a, b)))),
      (await readParts(new Blob([input]), 2))[1],
    );
  });

  it("refuse a wrong part or source at once", () => {
    for (
      const part of [{ index: 2, count: 2 }, { index: -1, count: 2 }, {
        index: 0.5,
        count: 2,
      }, {
        index: "0",
        count: 2,
      }]
    ) {
      assertThrows(
        () => openPart(new Blob(), part, ITEMS),
        TypeError,
        "Cannot use part",
      );
    }
    for (const source of ["<a/>", utf8("<a/>"), new Response("<a/>"), null]) {
      assertThrows(
        () => openPart(source, { index: 0, count: 2 }, ITEMS),
        TypeError,
        "give a Blob",
      );
    }
  });
});
