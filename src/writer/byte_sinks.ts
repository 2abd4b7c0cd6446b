/** Adapts each kind of destination that `Writer` accepts to the `AsyncByteSink` interface. */

import { abortedError, cannotUse, streamClosedError, XmlWriteError } from "./error.ts";
import { nodeSink, type NodeWritable } from "./node_sink.ts";
import type { AsyncByteSink } from "./types.ts";

/** Called when the destination fails by itself, and not in answer to a write. */
type Fail = (error: unknown) => void;

/**
 * Whatever a `Writer` can write to.
 *
 * @internal
 */
export type ByteTarget = WritableStream<ArrayBufferView | ArrayBuffer> | NodeWritable | AsyncByteSink;

/** A Deno file is written through its stream, which can be aborted. */
interface DenoFile {
  writeSync(chunk: Uint8Array): number;
  readonly writable: unknown;
}

export function openSink(target: ByteTarget, fail: Fail): AsyncByteSink {
  if (isWebStream(target)) return streamSink(target, fail);
  if (hasMethods<NodeWritable>(target, "write", "end", "destroy", "on")) return nodeSink(target, fail);
  if (hasMethods<DenoFile>(target, "writeSync") && isWebStream(target.writable)) {
    return streamSink(target.writable, fail);
  }
  if (hasMethods<AsyncByteSink>(target, "write", "close")) return plainSink(target);
  const { raw, writable } = (target ?? {}) as { raw?: unknown; writable?: unknown };
  const mend = hasMethods<NodeWritable>(raw, "write")
    ? "; give its raw property"
    : isWebStream(writable)
    ? "; give its writable property"
    : "";
  throw cannotUse("the sink", target, `it must be a WritableStream, a Node stream, or have write() and close()${mend}`);
}

/**
 * Repeats a write that took only a part. A Node `FileHandle` tells so by `bytesWritten`, and a Deno connection by a bare
 * number. Any other sink's number means nothing: it may be what `chunks.push(chunk)` gave.
 */
function plainSink(sink: AsyncByteSink & { read?: unknown; writable?: unknown }): AsyncByteSink {
  const givesCount = typeof sink.read === "function" || isWebStream(sink.writable);
  function countIn(result: unknown): number | undefined {
    if (typeof result === "number") return givesCount ? result : undefined;
    // The `bytesWritten` of a stream is its total.
    return hasMethods<NodeWritable>(result, "write") ? undefined : (result as { bytesWritten?: number })?.bytesWritten;
  }
  return {
    async write(chunk) {
      for (;;) {
        // The sink may transfer the chunk's memory, which sets its length to 0.
        const { length } = chunk;
        const taken = countIn(await sink.write(chunk)) ?? length;
        if (taken >= length) return;
        if (!(taken > 0)) throw new XmlWriteError("Cannot write: the sink takes no more bytes", { code: "closed" });
        chunk = chunk.subarray(taken);
      }
    },
    close: () => sink.close(),
    abort: (reason) => sink.abort?.(reason),
    get ready() {
      return sink.ready;
    },
    get aborted() {
      return sink.aborted;
    },
  };
}

function isWebStream(target: unknown): target is WritableStream<Uint8Array> {
  return hasMethods<WritableStream>(target, "getWriter");
}

function hasMethods<T>(target: unknown, ...names: (keyof T)[]): target is T {
  return names.every((name) => typeof (target as T | undefined)?.[name] === "function");
}

/**
 * Each write is awaited before the next, so the stream's queue is empty by then. That is stricter than `ready`, and
 * also works with a high-water mark of 0, where `ready` never resolves.
 */
function streamSink(stream: WritableStream<Uint8Array>, fail: Fail): AsyncByteSink {
  if (stream.locked) {
    throw new XmlWriteError("Cannot write to the stream: it is locked to another writer", { code: "invalid_option" });
  }
  const writer = stream.getWriter();
  let ending = false;
  const end = (ended: Promise<void>): Promise<void> => {
    ending = true;
    return ended.finally(() => writer.releaseLock());
  };
  writer.closed.then(() => ending || fail(streamClosedError()), (error) => ending || fail(error ?? abortedError()));
  return {
    write: (chunk) => writer.write(chunk),
    close: () => end(writer.close()),
    abort: (reason) => end(writer.abort(reason)),
  };
}
