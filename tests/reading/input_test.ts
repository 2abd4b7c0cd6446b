import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { bytes, cut, streamOf, utf8 } from "../support/inputs.ts";
import { ASYNC_READERS, pullTrace, SYNC_READERS } from "../support/trace.ts";

const XML = '<tide port="Ålesund">high 🌊</tide>';
const READ = { events: ["<tide", "@port=Ålesund", "#high 🌊", "/tide"], warnings: [] };
const padded = () => bytes("junk", XML, "junk").buffer;

function* reusing(size: number) {
  const buffer = new Uint8Array(size);
  for (const chunk of cut(utf8(XML), size)) {
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
    buffer.fill(0);
  }
}

async function* slowly<T>(chunks: Iterable<T>) {
  yield* chunks;
}

const INPUTS = {
  "a string": () => XML,
  "an ArrayBuffer": () => utf8(XML).buffer,
  "a Uint8Array inside a larger buffer": () => new Uint8Array(padded(), 4, utf8(XML).length),
  "a DataView": () => new DataView(padded(), 4, utf8(XML).length),
  "a Uint16Array, as its bytes": () => new Uint16Array(utf8(XML.padEnd(XML.length + utf8(XML).length % 2)).buffer),
  "a Node Buffer": () => Buffer.from(XML),
  "a view of shared memory": () => {
    const view = new Uint8Array(new SharedArrayBuffer(utf8(XML).length));
    view.set(utf8(XML));
    return view;
  },
  "an array of strings that splits a surrogate pair": () => cut(XML, 1),
  "an iterator of byte chunks": () => cut(utf8(XML), 3).values(),
  "ArrayBuffer chunks": () => cut(utf8(XML), 3).map((chunk) => chunk.buffer),
  "empty chunks among others": () => ["", ...cut(XML, 2).flatMap((chunk) => [chunk, ""])],
  "empty byte chunks among others": () => cut(utf8(XML), 1).flatMap((chunk) => [new Uint8Array(), chunk]),
  "a source that reuses a small buffer": () => reusing(2),
  "a source that reuses a buffer": () => reusing(13),
};

const SOURCES = {
  ...INPUTS,
  "a ReadableStream of bytes": () => streamOf(cut(utf8(XML), 5)),
  "a ReadableStream of strings": () => streamOf(cut(utf8(XML), 5)).pipeThrough(new TextDecoderStream()),
  "an async iterable of strings": () => slowly(cut(XML, 4)),
  "an async iterable that reuses a buffer": () => slowly(reusing(3)),
  "a Node stream": () => Readable.from(cut(utf8(XML), 5).map((chunk) => Buffer.from(chunk))),
  "a Blob": () => new Blob([XML]),
  "a Response": () => new Response(XML),
};

describe("sync readers", () => {
  for (const [kind, input] of Object.entries(INPUTS)) {
    it(`take ${kind}`, () => {
      for (const read of Object.values(SYNC_READERS)) {
        assertEquals(read(input()), READ);
      }
    });
  }

  it("refuse what is no input with a TypeError", () => {
    for (const read of Object.values(SYNC_READERS)) {
      for (
        const input of [undefined, null, 7, {}, [7], [null], streamOf([XML]), new Blob([XML])]
      ) {
        assertThrows(() => read(input), TypeError);
      }
    }
  });
});

describe("async readers", () => {
  for (const [kind, source] of Object.entries(SOURCES)) {
    it(`take ${kind}`, async () => {
      for (const read of Object.values(ASYNC_READERS)) {
        assertEquals(await read(source()), READ);
      }
    });
  }

  it("refuse what is no source with a TypeError", async () => {
    for (const read of Object.values(ASYNC_READERS)) {
      for (const source of [undefined, null, 7, {}, slowly([7])]) {
        await assertRejects(() => read(source), TypeError);
      }
    }
  });

  it("take a Response with no body as empty input", async () => {
    for (const read of Object.values(ASYNC_READERS)) {
      assert(/empty/i.test((await read(new Response(null, { status: 204 }))).error.message));
    }
  });
});

describe("maxBufferSize", () => {
  it("changes no result, also where a token is larger", () => {
    const xml = `<?xml version="1.0"?><a b="${"é".repeat(300)}">${"😀\r\n".repeat(300)}<!--${"c".repeat(300)}--></a>`;
    const events = ["<a", `@b=${"é".repeat(300)}`, `#${"😀\n".repeat(300)}`, `!${"c".repeat(300)}`, "/a"];
    for (const maxBufferSize of [1, 2, 3, 7, 64, 1 << 20]) {
      for (const input of [xml, utf8(xml)]) {
        assertEquals(pullTrace(input, { maxBufferSize }), { events, warnings: [] });
      }
    }
  });
});

describe("enableBufferCompaction", () => {
  it("changes no value", () => {
    const values = ["short", "a value long enough to be a slice", "значение подлиннее, в двух байтах 😀"];
    const xml = `<r>${values.map((value) => `<v a="${value}">${value}</v>`).join("")}</r>`;
    const events = ["<r", ...values.flatMap((value) => ["<v", `@a=${value}`, `#${value}`, "/v"]), "/r"];
    for (const enableBufferCompaction of [true, false]) {
      assertEquals(pullTrace(cut(utf8(xml), 100), { enableBufferCompaction }).events, events);
    }
  });
});

describe("options", () => {
  it("that make no sense are a TypeError that names them", () => {
    const wrong = { maxDepth: NaN, maxAttributes: -1, maxBufferSize: 0, documentMode: "page", addEntities: [{}] };
    for (const [name, value] of Object.entries(wrong)) {
      assertThrows(() => pullTrace(XML, { [name]: value }), TypeError, name);
    }
  });
});
