import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { describe, it } from "@std/testing/bdd";
import { x, XmlParseError } from "../../converter.ts";
import { streamObjects, XmlShapeError } from "../../src/objects/mod.ts";

const numbers = x.object({ n: x.number() }).array("/r/i");

/** Gives its bytes in chunks that share one buffer, and counts them. */
function fileOf(bytes, chunkSize = 50_000) {
  const file = {
    size: bytes.length,
    given: 0,
    *slice(start, end) {
      const buffer = new Uint8Array(chunkSize);
      for (; start < end; start += chunkSize) {
        const chunk = bytes.subarray(start, Math.min(end, start + chunkSize));
        buffer.set(chunk);
        file.given += chunk.length;
        yield buffer.subarray(0, chunk.length);
      }
    },
  };
  return file;
}

function placesOf(bytes, needle) {
  const places = [];
  for (let at = -1; (at = bytes.indexOf(needle, at + 1)) >= 0;) places.push(at);
  return places;
}

function placed({ byteOffset, message }) {
  assertStringIncludes(message, `at byte ${byteOffset} of the file`);
  return byteOffset;
}

describe("the byteOffset of a part", () => {
  const records = (count, lineEnd) =>
    Array.from(
      { length: count },
      (_, n) => `<i><t><![CDATA[<b>é😀漢</b>]]>${n % 7 === 3 ? "&who;" : ""}</t><n>${n % 5 === 4 ? "bad" : n}</n></i>`,
    ).join(lineEnd);

  for (
    const [encoding, mark, lineEnd, count, parts, chunkSize] of [
      ["utf8", "", "\n", 40, 3, 7],
      ["utf8", "\uFEFF", "", 40, 2, 1000],
      ["utf16le", "\uFEFF", "\r", 40, 2, 11],
      ["utf8", "", "\r\n", 40_000, 2, 50_000],
    ]
  ) {
    it(`is on each issue and warning of ${count} records in ${encoding}, ${JSON.stringify(lineEnd)} apart`, async () => {
      const bytes = Buffer.from(`${mark}<r>${records(count, lineEnd)}</r>`, encoding);
      const file = fileOf(bytes, chunkSize);
      const [issues, warnings] = [[], []];
      for (let index = 0; index < parts; index++) {
        await Array.fromAsync(numbers.stream(file, {
          part: { index, count: parts },
          lenient: true,
          onWarning: (warning) => warnings.push(placed(warning)),
          onInvalid(error) {
            assertEquals(error.issues[0].byteOffset, error.byteOffset);
            issues.push(placed(error));
          },
        }));
      }
      assertEquals(issues, placesOf(bytes, Buffer.from("<n>bad", encoding)));
      assertEquals(warnings, placesOf(bytes, Buffer.from("&who;", encoding)));
      if (count > 1000) assert(file.given < 2 * file.size, "the file is not read again for each place");
    });
  }

  const good = "<i><n>1</n></i>\n".repeat(10);
  const second = { part: { index: 1, count: 2 } };

  it("is on the error that ends a schema's stream", async () => {
    for (const [fault, at] of [["<i><n>bad</n></i>", "<n>bad"], ["<i></oops>", "</oops>"]]) {
      const xml = `<r>\n${good}${fault}</r>`;
      const error = await assertRejects(() => Array.fromAsync(numbers.stream(new Blob([xml]), second)), XmlParseError);
      assertEquals([placed(error), error.issues[0].byteOffset], [xml.indexOf(at), xml.indexOf(at)]);
    }
  });

  it("is on a limit of the converter's own", async () => {
    const xml = `<r>${good}<i>${"<a/>".repeat(20)}</i></r>`;
    const read = () => Array.fromAsync(numbers.stream(new Blob([xml]), { ...second, maxEvents: 40 }));
    const error = await assertRejects(read, XmlParseError);
    assertEquals(placed(error.cause), placed(error));
    assert(xml.startsWith("<a/>", error.byteOffset));
  });

  it("is on the errors of streamObjects, and in their stack", async () => {
    const xml = `<r>${good}<i id="1"><id/></i></r>`;
    const read = () => Array.fromAsync(streamObjects(new Blob([xml]), "/r/i", { ...second, attributePrefix: "" }));
    const error = await assertRejects(read, XmlShapeError);
    assertEquals(placed(error), xml.indexOf("<id/>"));
    assertStringIncludes(error.stack, error.message);
  });

  it("is on a warning about a place long past", async () => {
    const xml = `<r>\n${`<I><o>${"x".repeat(1000)}</o></I>`.repeat(3000)}</r>`;
    const warnings = [];
    const options = { part: { index: 0, count: 1 }, onWarning: (warning) => warnings.push(placed(warning)) };
    await Array.fromAsync(streamObjects(fileOf(Buffer.from(xml)), "/r/i", options));
    assertEquals(warnings, [xml.indexOf("<I>")]);
  });

  it("is that of the ancestor whose value is wrong", async () => {
    const xml = `<r>\n\n<v>bad</v>\n${good}</r>`;
    const items = x.document("r", x.object({ v: x.number("../v") }).array("i"));
    const error = await assertRejects(() => Array.fromAsync(items.stream(new Blob([xml]), second)), XmlParseError);
    assertEquals(placed(error), xml.indexOf("<v>"));
  });
});
