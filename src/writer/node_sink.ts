/** Writes to a Node stream, which tells of progress and failure by callbacks and events. */

import { streamClosedError } from "./error.ts";
import type { AsyncByteSink } from "./types.ts";

type Done = (error?: unknown) => void;

/**
 * What is used of a Node `Writable` or response.
 *
 * @internal
 */
export interface NodeWritable {
  write(chunk: Uint8Array, done?: Done): unknown;
  end(done?: Done): unknown;
  destroy(error?: unknown): unknown;
  on(event: "error" | "close" | "drain" | "finish", listener: Done): unknown;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
}

export function nodeSink(stream: NodeWritable, fail: Done): AsyncByteSink {
  const waits = new Waits(stream, fail);
  const abort = (reason: unknown): unknown => stream.destroy(reason);
  // Middleware such as compression replaces a response's `write` and `end`, and drops their callbacks. The streams of
  // streamx, such as an entry of tar-stream, take none.
  const isPatched = "writeHead" in stream || Object.hasOwn(stream, "write") || Object.hasOwn(stream, "end");
  if (isPatched || "_duplexState" in stream) {
    // An HTTP/2 reply to HEAD has no body, and never drains.
    const hasBody = (stream as Internals).stream?.headRequest !== true;
    return {
      write: (chunk) => hasBody && waits.until("drain", (done) => stream.write(chunk) === false || done()),
      close: () => waits.until("finish", () => stream.end()).then(() => waits.untilClosed()),
      abort,
    };
  }
  const write = (chunk: Uint8Array): Promise<void> => waits.until("callback", (done) => stream.write(chunk, done));
  return {
    // Standard output on a file does not notice when a full disk takes only part of a write. The last byte is written
    // by itself, since that write then fails.
    write: (stream as Internals)._type === "fs"
      ? (chunk) => write(chunk.subarray(0, -1)).then(() => write(chunk.subarray(-1)))
      : write,
    close: () => waits.until("callback", (done) => stream.end(done)).then(() => waits.untilClosed()),
    abort,
  };
}

/** Waits for one thing at a time. The stream's failure ends any wait, as does its closing. */
class Waits {
  readonly #stream: NodeWritable;
  #awaited = "";
  #done: Done = () => {};
  #hasClosed = false;

  constructor(stream: NodeWritable, fail: Done) {
    this.#stream = stream;
    const stop: Done = (error) => {
      this.#done(error);
      fail(error);
    };
    stream.on("error", stop);
    // These listeners are never removed. Compression middleware moves "drain" listeners to another stream, where `off`
    // would not find them.
    for (const event of ["drain", "finish", "close"] as const) {
      stream.on(event, () => this.#awaited === event && this.#done());
    }
    // A response whose client has left closes with no error, and never calls back.
    stream.on("close", () => {
      this.#hasClosed = true;
      stop(streamClosedError());
    });
  }

  /** Runs `start`, and settles at the event or when `done` is called. */
  until(event: "drain" | "finish" | "callback", start: (done: Done) => unknown): Promise<void> {
    const stream = this.#stream;
    // A stream that was destroyed before the writer was made sends no more events, and may never call back.
    if (stream.destroyed || this.#hasClosed) return Promise.reject(stream.errored ?? streamClosedError());
    return this.#wait(event, start);
  }

  /** A file stream that has finished goes on to close its file, and only then reports a full disk or quota. */
  untilClosed(): Promise<void> {
    const { destroyed, errored, _writableState } = this.#stream as Internals;
    if (errored) return Promise.reject(errored);
    // Nothing public tells whether a stream will emit "close".
    const isClosing = destroyed && !this.#hasClosed && _writableState?.emitClose;
    return isClosing ? this.#wait("close", () => {}) : Promise.resolve();
  }

  #wait(event: string, start: (done: Done) => unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#awaited = event;
      start(this.#done = (error) => error ? reject(error) : resolve());
    });
  }
}

/** What only some kinds of stream have. */
interface Internals extends NodeWritable {
  readonly _writableState?: { readonly emitClose?: boolean };
  readonly _type?: string;
  readonly stream?: { readonly headRequest?: boolean };
}
