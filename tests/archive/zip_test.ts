import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { parseXmlAsync } from "../../mod.ts";
import { openZip, XmlArchiveError } from "../../src/archive/mod.ts";
import { damagedArchives } from "../fuzz/archives.ts";
import { bytesOf, rows, zipOf } from "./support.ts";

const CONTENTS = { "xl/": "", "xl\\workbook.xml": "<a>é</a>", "xl/sheet1.xml": rows(9000) };
const ZIP = zipOf(CONTENTS);

describe("openZip", () => {
  it("takes bytes, a Blob or ranges, and reads an entry many times side by side", async () => {
    const ranges = { size: ZIP.length, slice: (start, end) => Promise.resolve(new Response(ZIP.subarray(start, end))) };
    for (const file of [ZIP, new Uint8Array(ZIP).buffer, new Blob([ZIP]), ranges, zipOf(CONTENTS, { method: 0 })]) {
      const { entries, entry } = await openZip(file);
      const size = Buffer.byteLength(CONTENTS["xl/sheet1.xml"]);
      assertEquals(entries.map(({ name, size }) => [name, size]), [["xl/workbook.xml", 9], ["xl/sheet1.xml", size]]);
      assertEquals((await parseXmlAsync(entry("xl/workbook.xml"))).root.text, "é");
      for (const bytes of await Promise.all([entries[1], entries[1]].map(bytesOf))) {
        assertEquals(String(bytes), CONTENTS["xl/sheet1.xml"]);
      }
    }
    await assertRejects(() => openZip("book.xlsx"), TypeError, "openAsBlob");
    assertEquals((await openZip(zipOf({}))).entries, []);
  });

  it("reads a long Blob in order, and reports a failed read only when its turn comes", async () => {
    const content = Buffer.from(Uint32Array.from({ length: 700_000 }, (_, i) => i).buffer);
    const blob = new Blob([zipOf({ "a.bin": content }, { method: 0 })]);
    const [entry] = (await openZip(blob)).entries;
    assert(content.equals(await bytesOf(entry)));
    const gone = { arrayBuffer: () => Promise.reject(new Error("The file is gone")) };
    blob.slice = (start, end) => start > 1 << 20 ? gone : Blob.prototype.slice.call(blob, start, end);
    for await (const bytes of entry) {
      assert(content.subarray(0, bytes.length).equals(bytes));
      break;
    }
    await assertRejects(() => bytesOf(entry), Error, "The file is gone");
  });

  it("says what it was given instead of a zip file", async () => {
    await assertRejects(() => openZip(Promise.resolve(ZIP)), TypeError, "await it first");
    await assertRejects(() => openZip(new Response(ZIP)), TypeError, "blob()");
    await assertRejects(() => openZip(ZIP, { maxsize: 9 }), TypeError, "did you mean maxSize?");
    for (const [head, hint] of [["", "empty"], ["1f8b0800", "gunzip()"], ["d0cf11e0a1b11ae1", "password"]]) {
      await assertRejects(() => openZip(Buffer.from(head, "hex")), XmlArchiveError, hint);
    }
  });

  it("reads only the directory, and ends the range of an entry that is left", async () => {
    const zip = zipOf({ "a.xml": rows(40_000) }, { method: 0 });
    let [given, open] = [0, 0];
    function* slice(start, end) {
      try {
        for (open++; start < end; start += 1000, given += 1000) yield zip.subarray(start, Math.min(end, start + 1000));
      } finally {
        open--;
      }
    }
    const { entries } = await openZip({ size: zip.length, slice });
    for await (const _ of entries[0]) break;
    await new Promise((resolve) => setTimeout(resolve));
    assertEquals([given < zip.length / 4, open], [true, 0]);
  });

  it("names a near miss, or else what is there", async () => {
    const { entry } = await openZip(ZIP);
    for (const name of ["xl/Sheet1.xml", "/xl/sheet1.xml", "sheet1.xml", "xl/shet1.xml"]) {
      assertEquals(assertThrows(() => entry(name), XmlArchiveError, 'did you mean "xl/sheet1.xml"').code, "no_entry");
    }
    assertThrows(() => entry("constructor"), XmlArchiveError, 'it has "xl/workbook.xml", "xl/sheet1.xml"');
  });

  const one = (change) => zipOf({ "a.xml": rows(50) }, change);
  const FAULTS = [
    ["not_zip", Buffer.from("<a/>")],
    ["not_zip", new Uint8Array()],
    ["truncated", ZIP.subarray(0, -1)],
    ["damaged", ZIP.subarray(9)],
    ["damaged", one({}).fill(0xff, 35, 45)],
    ["damaged", one({}).fill(0, one({}).length - 18)],
    ["wrong_checksum", one({ checksum: 1 })],
    ["wrong_checksum", one({ checksum: 1, method: 0 })],
    ["wrong_size", one({ size: 10 })],
    ["damaged", one({ size: 9999 })],
    ["wrong_size", one({ size: 9999, method: 0 })],
    ["encrypted", one({ flags: 1 })],
    ["unknown_method", one({ method: 12 })],
    ["too_large", one({}), { maxSize: 100 }],
  ];
  for (const [index, [code, bytes, options]] of FAULTS.entries()) {
    it(`fails with ${code} (${index})`, async () => {
      const read = async () => parseXmlAsync((await openZip(bytes, options)).entries[0]);
      assertEquals((await assertRejects(read, XmlArchiveError)).code, code);
    });
  }

  it("gives the right bytes or its error for damaged archives", async () => {
    for await (const { difference } of damagedArchives(1, 90)) assert(!difference, difference);
  });
});
