import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import process from "node:process";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { x } from "../../converter.ts";
import { emptyXmlEvents, parseXml, StaxXmlParser, StaxXmlParserSync, xmlScanner } from "../../mod.ts";
import { READERS } from "./readers.ts";

const XML = "<l><i>Café</i></l>";
const utf8 = (text: string) => new TextEncoder().encode(text);
const latin1 = (text: string) => Buffer.from(text, "latin1");
const headersOf = (type: string) => new Headers({ "Content-Type": type });

const polyfilled = (body: unknown) => ({
  body,
  headers: headersOf("text/xml; charset=latin1"),
  arrayBuffer: () => Promise.resolve(Uint8Array.from(latin1(XML)).buffer),
});

const SOURCES = {
  "a Response with no body, as whatwg-fetch has": () => polyfilled(undefined),
  "a Response whose body is a Buffer, as node-fetch has": () => polyfilled(latin1(XML)),
  "a Response whose body is a Node stream": () => polyfilled(Readable.from([latin1(XML)])),
  "a Request": () => new Request("http://localhost/", { method: "POST", body: XML }),
  "a Blob with no stream()": () => ({ size: 19, slice() {}, arrayBuffer: () => Promise.resolve(utf8(XML).buffer) }),
  "a Node stream that has a next()": () => Object.assign(Readable.from([XML]), { next: () => assert(false) }),
  "bytes over a resizable buffer"() {
    const bytes = new Uint8Array(new ArrayBuffer(utf8(XML).length, { maxByteLength: 100 }));
    bytes.set(utf8(XML));
    return bytes;
  },
};

const CHARSETS = {
  'text/xml; p="a;charset=latin1"; charset=utf-8': utf8,
  'text/xml; p="a\\";charset=utf-16"; charset=latin1': latin1,
  'text/xml; p="a;charset=utf-16"': utf8,
  "text/xml; x-charset=utf-16": utf8,
  'text/xml;CHARSET="ISO-8859-1"': latin1,
  "text/xml; charset='latin1'": latin1,
  "text/xml; charset=latin1, text/xml; charset=latin1": latin1,
  "text/xml; charset=": utf8,
};

const LOCATIONS = {
  "feed.xml": "a file's path",
  "./data/feed": "a file's path",
  "C:\\My data\\feed.xml.gz": "a file's path",
  "file:///data/feed.xml": "a file's path",
  "https://example.com/feed?a=1&b=2": "a URL",
};

for (const [reader, read] of Object.entries(READERS)) {
  describe(reader, () => {
    it("takes polyfills and other unusual sources", async () => {
      for (const [kind, source] of Object.entries(SOURCES)) assertEquals(await read(source(), {}), ["Café"], kind);
    });

    it("takes a null signal, as fetch does", async () => {
      for (const source of [XML, [XML], new Response(XML), Readable.from([XML])]) {
        assertEquals(await read(source, { signal: null }), ["Café"]);
      }
    });

    it("finds the charset among the parameters of Content-Type", async () => {
      for (const [type, encode] of Object.entries(CHARSETS)) {
        assertEquals(await read(new Response(encode(XML), { headers: headersOf(type) }), {}), ["Café"], type);
      }
    });

    it("names a path or a URL given as the XML", async () => {
      for (const [location, what] of Object.entries(LOCATIONS)) {
        await assertRejects(() => read(location, {}), Error, `looks like ${what}`);
      }
      for (const text of ["Not found", "It failed.", "<l><i>a.xml"]) {
        assert(!/looks like/.test((await assertRejects(() => read(text, {}), Error)).message));
      }
    });

    it("refuses a Node stream that is already read", async () => {
      const stream = Readable.from([XML]);
      await stream.toArray();
      await assertRejects(async () => await read(stream, {}), TypeError, "already read");
    });

    it("names what holds a source but is none", async () => {
      const file = await open(process.execPath);
      const slips = [
        [Promise.resolve(XML), "a promise: await it first"],
        [new URL("https://example.com/a.xml"), "a URL: fetch it first"],
        [new URL("file:///a.xml"), "a URL: open it first"],
        [file, "give its createReadStream()"],
        [{ raw: Readable.from([XML]) }, "give its raw"],
        [{ req: Readable.from([XML]) }, "give the request"],
        [{ req: { raw: Readable.from([XML]) } }, "give the request"],
        [{ data: XML, headers: {} }, "give its data"],
        [{ size: 1, slice() {} }, "it needs the option part"],
        [new TransformStream(), "give its readable"],
      ];
      for (const [value, advice] of slips) await assertRejects(async () => await read(value, {}), Error, advice);
      await file.close();
    });
  });
}

describe("the synchronous readers", () => {
  it("name a path, a URL and a promise", () => {
    const readers = [
      parseXml,
      (input) => xmlScanner(input, emptyXmlEvents()),
      (input) => [...new StaxXmlParserSync(input)],
      (input) => x.string("/a").parseSync(input),
    ];
    for (const read of readers) {
      for (const [location, what] of Object.entries(LOCATIONS)) assertThrows(() => read(location), Error, what);
      assertStringIncludes(assertThrows(() => read(Promise.resolve(XML)), Error).message, "await it first");
    }
  });
});

describe("a pull parser", () => {
  it("reports a file that failed to open before the first event was asked for", async () => {
    const file = createReadStream("absent.xml");
    const parser = new StaxXmlParser(file);
    await new Promise((resolve) => file.on("close", resolve));
    await assertRejects(
      async () => {
        for await (const _ of parser);
      },
      Error,
      "ENOENT",
    );
  });
});

describe("a Request that never ends", () => {
  it("is cancelled some time after a fault", async () => {
    let isCancelled = false;
    const body = new ReadableStream({
      pull: (controller) => controller.enqueue(new Uint8Array(1 << 20).fill(0x3c)),
      cancel: () => void (isCancelled = true),
    });
    const request = new Request("http://localhost/", { method: "POST", body, duplex: "half" });
    await assertRejects(() => READERS.parseXmlAsync(request, {}));
    while (!isCancelled) await sleep(1);
    assert(!body.locked);
  });
});
