/** Gives the kinds of destination that `Writer` takes one shape. */

import { abortedError, cannotUse, XmlWriteError } from "./error.ts";
import type { AsyncByteSink } from "./types.ts";

/** Hears of a failure that no call caused. */
type Fail = (error: unknown) => void;

/**
 * Whatever a `Writer` can write to.
 *
 * @internal
 */
export type ByteTarget = WritableStream<ArrayBufferView | ArrayBuffer> | NodeWritable | AsyncByteSink;

/** A Node stream may have `write` and `close` too, but tells of progress and failure by callback and event. */
interface NodeWritable {
  write(chunk: Uint8Array, done: (error?: unknown) => void): unknown;
  end(done: (error?: unknown) => void): unknown;
  destroy(error?: unknown): unknown;
  on(event: "error" | "close", listener: Fail): unknown;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
}

/** A Deno file has them, but its `write` may take only a part of a chunk. */
interface DenoFile {
  writeSync(chunk: Uint8Array): number;
  readonly writable: unknown;
}

export function openSink(target: ByteTarget, fail: Fail): AsyncByteSink {
  if (hasMethods<WritableStream<Uint8Array>>(target, "getWriter")) return streamSink(target, fail);
  if (hasMethods<NodeWritable>(target, "write", "end", "destroy", "on")) return nodeSink(target, fail);
  if (hasMethods<DenoFile>(target, "writeSync") && target.writable instanceof WritableStream) {
    return streamSink(target.writable, fail);
  }
  if (hasMethods<AsyncByteSink>(target, "write", "close")) return target;
  throw cannotUse("the sink", target, "it must be a WritableStream, or an object with write() and close()");
}

function hasMethods<T>(target: unknown, ...names: (keyof T)[]): target is T {
  return names.every((name) => typeof (target as T | undefined)?.[name] === "function");
}

/**
 * Each write is awaited before the next, so the stream's queue is empty by then. That is stricter than `ready`, and
 * also works with a high-water mark of 0, where `ready` never resolves.
 */
function streamSink(stream: WritableStream<Uint8Array>, fail: Fail): AsyncByteSink {
  if (stream.locked) throw new XmlWriteError("Cannot write to the stream: it is locked to another writer");
  const writer = stream.getWriter();
  let ending = false;
  const end = (ended: Promise<void>): Promise<void> => {
    ending = true;
    return ended.finally(() => writer.releaseLock());
  };
  writer.closed.then(
    () => ending || fail(streamClosedError()),
    (error) => ending || fail(error ?? abortedError()),
  );
  return {
    write: (chunk) => writer.write(chunk),
    close: () => end(writer.close()),
    abort: (reason) => end(writer.abort(reason)),
  };
}

function nodeSink(stream: NodeWritable, fail: Fail): AsyncByteSink {
  let interrupt: Fail | undefined;
  const call = (start: (done: (error?: unknown) => void) => unknown): Promise<void> =>
    new Promise((resolve, reject) => {
      // One that was destroyed before the writer was made sends no more events, and may never call back.
      if (stream.destroyed) return reject(stream.errored ?? streamClosedError());
      interrupt = reject;
      start((error) => error ? reject(error) : resolve());
    });
  const stop: Fail = (error) => {
    interrupt?.(error);
    fail(error);
  };
  stream.on("error", stop);
  // A response whose client has left closes with no error, and never calls back.
  stream.on("close", () => stop(streamClosedError()));
  return {
    write: (chunk) => call((done) => stream.write(chunk, done)),
    close: () => call((done) => stream.end(done)),
    abort: (reason) => stream.destroy(reason),
  };
}

function streamClosedError(): XmlWriteError {
  return new XmlWriteError("Cannot write to the stream: it is closed");
}
