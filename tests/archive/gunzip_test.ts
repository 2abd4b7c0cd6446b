import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import { gzipSync } from "node:zlib";
import { parseXml, parseXmlAsync } from "../../mod.ts";
import { sizeCheck } from "../../src/archive/limit.ts";
import { gunzip, XmlArchiveError } from "../../src/archive/mod.ts";
import { streamObjects } from "../../src/objects/mod.ts";
import { cut } from "../cli/support.ts";
import { bytesOf, rows } from "./support.ts";

const XML = rows(2000);
const textOf = async (source, options?) => String(await bytesOf(gunzip(source, options)));

describe("gunzip", () => {
  it("unpacks every kind of source, and passes on what is not gzip", async () => {
    for (const bytes of [gzipSync(XML), Buffer.from(XML)]) {
      const blob = new Blob([bytes]);
      const pieces = [new Uint8Array(), bytes.subarray(0, 1), bytes.subarray(1)];
      for (const source of [bytes, blob, blob.stream(), new Response(bytes), cut(bytes, 999), pieces]) {
        assertEquals(await textOf(source), XML);
      }
    }
    for (const text of ["", "<", "\x1f"]) assertEquals(await textOf(Buffer.from(text)), text);
    assertThrows(() => gunzip(Promise.resolve("")), TypeError);
    assertThrows(() => gunzip("dump.xml.gz"), TypeError, "createReadStream(path)");
  });

  it("keeps text as text, and a response's charset", async () => {
    const latin = Buffer.from("<a>é</a>", "latin1");
    const headers = { "content-type": "text/xml; charset=iso-8859-1" };
    const sources = [
      '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>',
      parseXml("<a>é</a>"),
      new Response(latin, { headers }),
      new Response(gzipSync(latin), { headers }),
    ];
    for (const source of sources) assertEquals((await parseXmlAsync(gunzip(source))).root.text, "é");
  });

  it("reads members in a row, however they are cut", async () => {
    const parts = [rows(5), "", rows(1), rows(20)];
    const bytes = Buffer.concat(parts.map((part) => gzipSync(part)));
    for (const size of [1, 2, 3, 7, 11, 64, 9999]) assertEquals(await textOf(cut(bytes, size)), parts.join(""));
  });

  it("is not misled by data that looks like a member", async () => {
    const inner = Buffer.concat([Buffer.from("data"), gzipSync("x")]);
    assertEquals(await bytesOf(gunzip(gzipSync(inner, { level: 0 }))), inner);
  });

  it("gives the records before a cut, and then an error", async () => {
    let count = 0;
    const error = await assertRejects(async () => {
      for await (const _ of streamObjects(gunzip(gzipSync(XML).subarray(0, -2000)), "//r")) count++;
    }, XmlArchiveError);
    assertEquals([error.code, count > 1000], ["damaged", true]);
  });

  it("passes on the source's own error", async () => {
    const failure = new Error("The line is down");
    async function* failing() {
      yield gzipSync(XML).subarray(0, 500);
      throw failure;
    }
    assertEquals(await assertRejects(() => parseXmlAsync(gunzip(failing()))), failure);
    await assertRejects(() => parseXmlAsync(gunzip(createReadStream("absent.xml.gz"))), Error, "ENOENT");
  });

  it("gives what a stalled source has sent, and cancels it when the reader stops", async () => {
    let isCancelled = false;
    const source = new ReadableStream({
      start: (controller) => controller.enqueue(gzipSync(XML).subarray(0, 900)),
      cancel: () => void (isCancelled = true),
    });
    for await (const _ of streamObjects(gunzip(source), "//r")) break;
    assert(isCancelled);
  });

  it("stops at maxSize, which by default grows with the packed bytes", async () => {
    const packed = gzipSync("x".repeat(1000));
    assertEquals((await textOf(packed, { maxSize: 1000 })).length, 1000);
    assertEquals((await assertRejects(() => textOf(packed, { maxSize: 999 }))).code, "too_large");
    assertThrows(() => gunzip(packed, { maxSize: NaN }), TypeError);
    const check = sizeCheck({});
    for (const [packedSize, most] of [[1, 2 ** 30], [1e7, 2e9]]) {
      check(packedSize, most);
      assertThrows(() => check(packedSize, most + 1), XmlArchiveError, "maxSize");
    }
  });

  it("is named, like openZip, by a reader that is given packed bytes", () => {
    assertThrows(() => parseXml(gzipSync(XML)), Error, "gunzip()");
    assertThrows(() => parseXml(Buffer.from("PK\x03\x04....")), Error, "openZip()");
  });
});
