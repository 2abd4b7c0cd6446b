// tests/types/types_test.ts also type-checks this file.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { type WriteElementOptions, Writer } from "../../writer.ts";

async function writeTo(writer: Writer): Promise<void> {
  const options: WriteElementOptions = { attributes: {}, selfClosing: true };
  options.attributes!.id = "1";
  await writer.writeStartElement("a", options);
  await writer.close();
}

describe("Writer's types", () => {
  it("take a CompressionStream", async () => {
    const { readable, writable } = new CompressionStream("gzip");
    const output = new Response(readable.pipeThrough(new DecompressionStream("gzip"))).text();
    await writeTo(new Writer(writable));
    assertEquals(await output, '<a id="1"/>');
  });

  it("take a Node stream that has no close()", async () => {
    const stream = new PassThrough();
    const output = text(stream);
    await writeTo(new Writer(stream));
    assertEquals(await output, '<a id="1"/>');
  });

  it("give a sink that is written in place its chunks as bytes", async () => {
    let length = 0;
    await writeTo(new Writer(new WritableStream({ write: (chunk) => void (length += chunk.length) })));
    await writeTo(new Writer({ write: (chunk) => length += chunk.length, close() {} }));
    assertEquals(length, 22);
  });
});
