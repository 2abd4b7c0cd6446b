import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { toText } from "@std/streams";
import { describe, it } from "@std/testing/bdd";
import { Writable } from "node:stream";
import { Writer, type WriterOptions, XmlWriteError } from "../../writer.ts";
import { settle } from "../support/inputs.ts";
import { recorded, Recorder } from "./support.ts";

/** Writes ten bytes a call, until it has made a thousand or fails. */
function produce(writer: Writer): { calls: number; done: Promise<void> } {
  const progress = { calls: 0, done: Promise.resolve() };
  progress.done = (async () => {
    for (; progress.calls < 1000; progress.calls++) await writer.writeElement("a", {}, "123");
    await writer.close();
  })();
  return progress;
}

async function assertAllReject(writer: Writer, error: unknown): Promise<void> {
  for (const call of [() => writer.writeElement("a"), () => writer.flush(), () => writer.close()]) {
    assertStrictEquals(await assertRejects(call), error);
  }
}

describe("Writer", () => {
  it("resolves each call to itself, and has the layout setters", async () => {
    const [writer, recorder] = recorded();
    assertStrictEquals(await writer.setPrettyPrint(true).setIndentString("\t").writeStartElement("a"), writer);
    assertEquals([writer.isPrettyPrintEnabled(), writer.getIndentString()], [true, "\t"]);
    await writer.writeElement("b");
    await writer.writeEndDocument();
    assertEquals([recorder.text, recorder.endings], ["<a>\n\t<b></b>\n</a>\n", []]);
  });

  it("keeps the order of calls that are not awaited, and never overlaps writes", async () => {
    let text = "";
    let busy = false;
    const write = async (chunk: Uint8Array) => {
      assert(!busy);
      busy = true;
      await settle();
      text += new TextDecoder().decode(chunk);
      busy = false;
    };
    const writer = new Writer({ write, close() {} }, { bufferSize: 32, highWaterMark: 0 });
    const numbers = Array.from({ length: 50 }, (_, i) => String(i));
    const calls = numbers.map((number) => writer.writeElement("n", {}, number));
    await Promise.all([...calls, writer.close()]);
    assertEquals(text, numbers.map((number) => `<n>${number}</n>`).join(""));
  });

  it("holds the producer back at highWaterMark while the sink is slow", async () => {
    for (const [highWaterMark, calls] of [[0, 0], [100, 10], [5000, 500]]) {
      const gate = Promise.withResolvers<void>();
      const progress = produce(
        new Writer(new WritableStream({ write: () => gate.promise }), { bufferSize: 10, highWaterMark }),
      );
      await settle();
      assertEquals(progress.calls, calls);
      gate.resolve();
      await progress.done;
    }
  });

  it("waits for a sink's ready", async () => {
    const gate = Promise.withResolvers<void>();
    let bytes = 0;
    const sink = { ready: gate.promise, write: (chunk: Uint8Array) => bytes += chunk.length, close() {} };
    const progress = produce(new Writer(sink, { bufferSize: 10, highWaterMark: 0 }));
    await settle();
    assertEquals([bytes, progress.calls], [0, 0]);
    gate.resolve();
    await progress.done;
    assertEquals(bytes, 10_000);
  });

  it("feeds a stream whose own high-water mark is 0", async () => {
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({}, { highWaterMark: 0 });
    const [text] = await Promise.all([toText(readable), produce(new Writer(writable, { bufferSize: 500 })).done]);
    assertEquals(text, "<a>123</a>".repeat(1000));
  });

  it("never changes a chunk, which the sink may keep or transfer", async () => {
    const kept: [Uint8Array, Uint8Array][] = [];
    const write = (chunk: Uint8Array) => {
      const own = kept.length % 2 ? chunk : structuredClone(chunk, { transfer: [chunk.buffer as ArrayBuffer] });
      kept.push([own, own.slice()]);
    };
    const writer = new Writer({ write, close() {} }, { bufferSize: 64 });
    for (let i = 0; i < 500; i++) await writer.writeElement("n", {}, String(i).padStart(3));
    await writer.close();
    for (const [chunk, copy] of kept) assertEquals(chunk, copy);
    assertEquals(kept.reduce((sum, [chunk]) => sum + chunk.length, 0), 5000);
  });

  it("makes chunks by bufferSize, flushThreshold and enableAutoFlush", async () => {
    const sizes = async (options: WriterOptions) => {
      const [writer, recorder] = recorded(options);
      for (let i = 0; i < 100; i++) await writer.writeCharacters("x");
      await settle();
      const unasked = recorder.chunks.length;
      await writer.flush();
      return [unasked, recorder.chunks.map((chunk) => chunk.length)];
    };
    assertEquals(await sizes({}), [0, [100]]);
    assertEquals(await sizes({ bufferSize: 50 }), [2, [40, 40, 20]]);
    assertEquals(await sizes({ bufferSize: 60, flushThreshold: 0.5 }), [3, [30, 30, 30, 10]]);
    assertEquals(await sizes({ bufferSize: 60, enableAutoFlush: false }), [0, [60, 40]]);
  });

  it("counts what it has handed on in getMetrics()", async () => {
    const [writer] = recorded({ bufferSize: 100 });
    const start = Date.now();
    await writer.writeElement("a", {}, "é1");
    const none = { totalBytesWritten: 0, flushCount: 0, lastFlushTime: 0, averageFlushSize: 0 };
    assertEquals(writer.getMetrics(), { ...none, bufferUtilization: 0.1 });
    await writer.flush();
    await writer.writeElement("a", {}, "x".repeat(13));
    await writer.close();
    const { lastFlushTime, ...rest } = writer.getMetrics();
    assertEquals(rest, { totalBytesWritten: 30, flushCount: 2, averageFlushSize: 15, bufferUtilization: 0 });
    assert(lastFlushTime >= start);
  });

  it("closes and unlocks the stream once, and refuses a write after that", async () => {
    const [writer, recorder] = recorded();
    writer.writeElement("a");
    await Promise.all([writer.close(), writer.close()]);
    await writer.close();
    await writer.abort();
    assertEquals([recorder.text, recorder.endings, recorder.stream.locked], ["<a></a>", ["closed"], false]);
    await assertRejects(() => writer.writeElement("b"), XmlWriteError, "the writer is closed");
  });

  it("aborts the stream when it is closed with an element open", async () => {
    const [writer, recorder] = recorded();
    await writer.writeStartElement("a");
    const error = await assertRejects(() => writer.close(), XmlWriteError, 'element "a" is still open');
    assertEquals([recorder.text, recorder.endings, recorder.stream.locked], ["", [error], false]);
  });

  it("stays failed after a refused call, even one that was not awaited", async () => {
    const [writer, recorder] = recorded();
    writer.writeElement("a");
    writer.writeComment("--");
    await settle();
    const error = await assertRejects(() => writer.writeElement("b"), XmlWriteError, '"--"');
    await assertAllReject(writer, error);
    assertEquals(recorder.endings, [error]);
  });

  it("aborts on purpose, which frees a producer that is held back", async () => {
    const reason = new Error("enough");
    const reasons: unknown[] = [];
    const writer = new Writer({ write: () => new Promise(() => {}), close() {}, abort: (why) => reasons.push(why) }, {
      bufferSize: 10,
      highWaterMark: 0,
    });
    const failure = assertRejects(() => produce(writer).done);
    await writer.abort(reason);
    assertStrictEquals(await failure, reason);
    await assertAllReject(writer, reason);
    assertEquals(reasons, [reason]);
  });

  it("leaves no unhandled rejection when an abort that nobody awaits fails", async () => {
    const error = new Error("cannot abort");
    const aborted = new Writer({ write() {}, close() {}, abort: () => Promise.reject(error) }).abort();
    await settle();
    assert(await assertRejects(() => aborted) === error);
  });

  it("rejects with the sink's own error from then on", async () => {
    const full = new Error("disk full");
    const fail = () => {
      throw full;
    };
    for (
      const sink of [
        new WritableStream({ write: fail }),
        { write: fail, close() {} },
        new Writable({ write: (_, __, done) => done(full) }),
      ]
    ) {
      const writer = new Writer(sink, { bufferSize: 10 });
      assertStrictEquals(await assertRejects(() => produce(writer).done), full);
      await assertAllReject(writer, full);
    }
    assertStrictEquals(await assertRejects(() => new Writer(new WritableStream({ close: fail })).close()), full);
  });

  it("notices a stream that fails between writes", async () => {
    const gone = new Error("gone");
    const { readable, writable } = new TransformStream();
    const writer = new Writer(writable);
    await readable.cancel(gone);
    await settle();
    await assertAllReject(writer, gone);
    assert(!writable.locked);
  });

  it("rejects the next call once the sink's aborted flag is true", async () => {
    const sink = { aborted: false, write() {}, close() {} };
    const writer = new Writer(sink);
    await writer.writeElement("a");
    sink.aborted = true;
    await assertAllReject(writer, await assertRejects(() => writer.writeElement("b"), XmlWriteError, "aborted"));
  });

  it("writes nothing to a sink that was aborted while it was not ready", async () => {
    const chunks: Uint8Array[] = [];
    const sink = { aborted: false, ready: settle(), write: (chunk: Uint8Array) => chunks.push(chunk), close() {} };
    const writer = new Writer(sink);
    await writer.writeElement("a");
    const flushed = writer.flush();
    sink.aborted = true;
    await assertRejects(() => flushed, XmlWriteError, "aborted");
    assertEquals(chunks, []);
  });

  it("names a stream that is locked or closed, and what is no sink", async () => {
    const [, { stream: locked }] = recorded();
    assertThrows(() => new Writer(locked), XmlWriteError, "locked");
    assertThrows(() => new Writer(new TransformStream() as never), XmlWriteError, "must be a WritableStream");
    const { stream: closed } = new Recorder();
    await closed.close();
    await assertRejects(() => produce(new Writer(closed)).done, XmlWriteError, "it is closed");
  });

  it("writes to a Node stream at its pace, and fails if that is destroyed", async () => {
    let text = "";
    const stream = new Writable({ write: (chunk, _, done) => (text += chunk, queueMicrotask(done)) });
    await produce(new Writer(stream, { bufferSize: 100 })).done;
    assertEquals([text, stream.writableFinished], ["<a>123</a>".repeat(1000), true]);

    const stalled = new Writable({ write() {} });
    const progress = produce(new Writer(stalled, { bufferSize: 10, highWaterMark: 100 }));
    await settle();
    assertEquals(progress.calls, 10);
    stalled.destroy();
    await assertRejects(() => progress.done, XmlWriteError, "it is closed");
  });

  it("fails to close a Node stream that was destroyed before it was given", async () => {
    const stream = new Writable().destroy();
    await settle();
    await assertRejects(() => new Writer(stream).close(), XmlWriteError, "it is closed");
  });

  it("writes all of each chunk to a Deno file, and closes it", async () => {
    const path = await Deno.makeTempFile();
    const file = await Deno.open(path, { write: true });
    file.write = () => Promise.resolve(1);
    await produce(new Writer(file)).done;
    assertEquals(await Deno.readTextFile(path), "<a>123</a>".repeat(1000));
    await Deno.remove(path);
  });
});
