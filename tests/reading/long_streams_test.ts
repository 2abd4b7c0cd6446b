import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addElement, emptyXmlEvents, STOP, xmlScannerAsync } from "../../mod.ts";
import { FILE_SHAPES } from "../../bench/file/shapes.ts";
import { generate } from "../../bench/harness/documents.ts";
import { cut, utf8 } from "../support/inputs.ts";
import { assertSame } from "../support/reading.ts";
import { scanTrace, scanTraceAsync } from "../support/trace.ts";

const PLAIN = { simd: false };

describe("a long byte stream", () => {
  const input = utf8(generate(FILE_SHAPES.map, 50_000));

  function byteStream(end: (controller: ReadableByteStreamController) => void, cancel?): ReadableStream {
    const chunks = cut(input, 1000);
    return new ReadableStream({
      type: "bytes",
      pull: (controller) => chunks.length > 0 ? controller.enqueue(chunks.shift().slice()) : end(controller),
      cancel,
    });
  }

  it("is read to its end and unlocked, whether or not its source answers the last request", async () => {
    for (const answers of [true, false]) {
      const stream = byteStream((controller) => {
        controller.close();
        if (answers) controller.byobRequest?.respond(0);
      });
      assertSame(await scanTraceAsync(stream), scanTrace(input, PLAIN));
      assert(!stream.locked);
    }
  });

  it("loses nothing that was queued when it closed", async () => {
    const stream = new ReadableStream({
      type: "bytes",
      start(controller) {
        for (const chunk of cut(input, 1000)) controller.enqueue(chunk.slice());
        controller.close();
      },
    });
    assertSame(await scanTraceAsync(stream), scanTrace(input, PLAIN));
  });

  it("passes its error on, and is cancelled by STOP", async () => {
    const failing = byteStream((controller) => controller.error(new RangeError("lost")));
    await assertRejects(() => xmlScannerAsync(failing, emptyXmlEvents()), RangeError, "lost");
    let cancelled = false;
    const stream = byteStream(() => {}, () => void (cancelled = true));
    const events = emptyXmlEvents();
    addElement(events, "map").tagclose = () => STOP;
    await xmlScannerAsync(stream, events);
    assert(cancelled && !stream.locked);
  });
});

describe("a long Node stream of a file", () => {
  async function lengthRead(path: string, options?): Promise<{ length: number; mark: number }> {
    let length = 0;
    const events = emptyXmlEvents();
    addElement(events, "a").text = (text) => length += text.length;
    const stream = createReadStream(path, options);
    await xmlScannerAsync(stream, events);
    return { length, mark: stream.readableHighWaterMark };
  }

  it("is read whole wherever it ends, in larger chunks unless its owner chose their size", async () => {
    const folder = mkdtempSync(join(tmpdir(), "xylem-"));
    const path = join(folder, "long.xml");
    try {
      for (const length of [14.5, 15, 15.5, 16.5, 40].map((chunks) => chunks * 65536 - 7)) {
        writeFileSync(path, `<a>${"x".repeat(length)}</a>`);
        assertEquals((await lengthRead(path)).length, length);
      }
      assert((await lengthRead(path, { encoding: "utf8" })).mark > 65536);
      assertEquals((await lengthRead(path, { highWaterMark: 32768 })).mark, 32768);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
