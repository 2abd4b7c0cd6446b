/** Carries a serialiser's text to an asynchronous sink, as bytes and with backpressure. */

import { amount, type Buffering, bufferingOf } from "./buffering.ts";
import { type ByteTarget, openSink } from "./byte_sinks.ts";
import { bytesIn } from "./encodings.ts";
import { abortedError, closedError, unfinishedError } from "./error.ts";
import { Serializer } from "./serializer.ts";
import type { AsyncByteSink, WithNamespaces, WriterMetrics, WriterOptions } from "./types.ts";
import { decode } from "./utf8.ts";

/** A caller that waits until the sink has accepted this many bytes in all. */
interface Waiter {
  readonly accepted: number;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Keeps a rejection from being reported as unhandled. Callers need not await their calls, and `close()` reports the
 * failure again.
 */
function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/**
 * Each call writes to the serialiser at once, so calls take effect in order even if they are not awaited. Only the
 * promise that a call returns, which resolves to `Result`, waits for the sink.
 */
export class AsyncChannel<Result> {
  readonly xml: Serializer;
  readonly #sink: AsyncByteSink;
  readonly #buffering: Buffering;
  readonly #highWaterMark: number;
  readonly #result: Result;
  /** What a call returns. One promise serves all the calls between two chunks. */
  #pace: Promise<Result>;
  /** The writer has not failed and is not closing. */
  #isOpen = true;
  /** The rejected promise that every call returns once `#isOpen` is false. */
  #refusal: Promise<never> | undefined = undefined;
  #failure: { error: unknown } | undefined = undefined;
  #closing: Promise<void> | undefined = undefined;
  /** The promise of the sink's `close()` or `abort()`. Only one of the two is ever called. */
  #release: Promise<void> | undefined = undefined;

  #queue: Uint8Array[] = [];
  #waiters: Waiter[] = [];
  /** How many of the waiters have been resolved. */
  #woken = 0;
  #isPumping = false;
  #isBroken = false;
  #bytesQueued = 0;
  #bytesAccepted = 0;
  #chunkCount = 0;
  #lastChunkTime = 0;

  constructor(target: ByteTarget, options: WithNamespaces<WriterOptions>, result: Result) {
    this.xml = new Serializer(options);
    this.#buffering = bufferingOf(options);
    this.#highWaterMark = amount("highWaterMark", options.highWaterMark ?? 65536, 0);
    this.#result = result;
    this.#pace = Promise.resolve(result);
    // Last, so that a bad option leaves the stream unlocked.
    this.#sink = openSink(target, (error) => this.#break(error));
  }

  /**
   * Returns the serialiser for any number of calls. Follow them with `commit()`, or with `refuse()` if `begin()` or one
   * of the calls throws.
   */
  begin(): Serializer {
    if (this.#isOpen && this.#sink.aborted !== true) return this.xml;
    if (this.#isOpen) this.#break(abortedError());
    throw this.#failure ? this.#failure.error : closedError();
  }

  commit(): Promise<Result> {
    if (this.xml.output.length >= this.#buffering.threshold) this.#send();
    return this.#pace;
  }

  /**
   * Rejects a call and fails the writer. A writer that is already closing does not fail, since its output is complete.
   */
  refuse(error: unknown): Promise<never> {
    return this.#isOpen ? this.#fail(error) : this.#refusal ??= handled(Promise.reject(error));
  }

  /** Runs any number of the serialiser's methods as one call. If `step` throws, the writer has failed. */
  run(step: (xml: Serializer) => void): Promise<Result> {
    try {
      step(this.begin());
    } catch (error) {
      return this.refuse(error);
    }
    return this.commit();
  }

  /** Runs `step` as `run` does, then waits until the sink has accepted everything. */
  flush(step: (xml: Serializer) => void = () => {}): Promise<void> {
    this.run(step);
    return this.#isOpen ? this.#drain() : this.#refusal!;
  }

  /** The promise for a call to return: it resolves to `Result` when `work` is done. */
  after(work: Promise<void>): Promise<Result> {
    return handled(work.then(() => this.#result));
  }

  close(): Promise<void> {
    return this.#closing ??= handled(this.#close());
  }

  /** The promise of `close()`, once that has been called. */
  get closing(): Promise<void> | undefined {
    return this.#closing;
  }

  abort(reason: unknown): Promise<void> {
    if (this.#release !== undefined) return this.#release.catch(() => {});
    const error = reason ?? this.#failure?.error ?? abortedError();
    this.#break(error);
    return this.#release = handled((async () => void await this.#sink.abort?.(error))());
  }

  metrics(): WriterMetrics {
    return {
      totalBytesWritten: this.#bytesQueued,
      flushCount: this.#chunkCount,
      lastFlushTime: this.#lastChunkTime,
      bufferUtilization: this.xml.length / this.#buffering.size,
      averageFlushSize: this.#chunkCount && this.#bytesQueued / this.#chunkCount,
    };
  }

  async #close(): Promise<void> {
    const drained = this.flush((xml) => {
      const cause = xml.unfinished();
      if (cause !== undefined) throw unfinishedError(cause);
    });
    this.#isOpen = false;
    try {
      await drained;
      if (this.#failure !== undefined) throw this.#failure.error;
    } catch (error) {
      // The first failure is the one to report, even if aborting fails too.
      await this.abort(error).catch(() => {});
      throw error;
    }
    await (this.#release = (async () => void await this.#sink.close())());
  }

  #drain(): Promise<void> {
    this.#send();
    return handled(this.#untilAccepted(this.#bytesQueued));
  }

  #send(): void {
    if (this.xml.length === 0) return;
    for (const chunk of this.#takeChunks()) {
      this.#queue.push(chunk);
      this.#bytesQueued += chunk.length;
      this.#chunkCount++;
    }
    this.#lastChunkTime = Date.now();
    if (!this.#isPumping) this.#pump();
    const needed = this.#bytesQueued - this.#highWaterMark;
    if (needed > this.#bytesAccepted) this.#pace = this.after(this.#untilAccepted(needed));
  }

  /** Each chunk has its own `ArrayBuffer`, so that the sink may keep or transfer it. */
  #takeChunks(): Uint8Array[] {
    const { output, encoding } = this.xml;
    const { size } = this.#buffering;
    if (encoding === "UTF-8" || encoding === "US-ASCII") return output.take(size, (bytes) => bytes.slice());
    const isWide = encoding === "UTF-16";
    const chunks = output.take(isWide ? size >> 1 : size, (bytes) => bytesIn(encoding, decode(bytes)));
    return isWide && this.#chunkCount === 0 ? [bytesIn(encoding, "\uFEFF"), ...chunks] : chunks;
  }

  #untilAccepted(accepted: number): Promise<void> {
    if (this.#isBroken) return this.#refusal!;
    if (accepted <= this.#bytesAccepted) return Promise.resolve();
    return new Promise((resolve, reject) => this.#waiters.push({ accepted, resolve, reject }));
  }

  async #pump(): Promise<void> {
    this.#isPumping = true;
    try {
      while (this.#queue.length > 0) {
        // The queue is taken in batches, since `shift()` is slow on a long array, and calls that are not awaited make
        // the queue long.
        const chunks = this.#queue.reverse();
        this.#queue = [];
        while (chunks.length > 0 && !this.#isBroken) await this.#deliver(chunks.pop()!);
      }
    } catch (error) {
      this.#break(error ?? abortedError());
    }
    this.#isPumping = false;
  }

  async #deliver(chunk: Uint8Array): Promise<void> {
    // The sink may transfer the chunk's memory, which sets its length to 0.
    const { length } = chunk;
    const { ready } = this.#sink;
    if (ready !== undefined) await ready;
    if (this.#isBroken) return;
    this.#checkAborted();
    await this.#sink.write(chunk);
    this.#checkAborted();
    this.#bytesAccepted += length;
    this.#wake();
  }

  #checkAborted(): void {
    if (this.#sink.aborted === true) throw abortedError();
  }

  #wake(): void {
    const waiters = this.#waiters;
    while (this.#woken < waiters.length && waiters[this.#woken].accepted <= this.#bytesAccepted) {
      waiters[this.#woken++].resolve();
    }
    if (this.#woken * 2 < waiters.length) return;
    this.#waiters = waiters.slice(this.#woken);
    this.#woken = 0;
  }

  /** Refuses all later calls. The chunks that earlier calls queued are still delivered. */
  #fail(error: unknown): Promise<never> {
    if (this.#failure === undefined) {
      this.#failure = { error };
      this.#isOpen = false;
      this.#refusal = handled(Promise.reject(error));
    }
    return this.#refusal!;
  }

  /** Fails the writer and also drops the queued chunks, since the sink can take nothing more. */
  #break(error: unknown): void {
    this.#fail(error);
    this.#isBroken = true;
    this.#queue = [];
    for (const waiter of this.#waiters) waiter.reject(this.#failure!.error);
    this.#waiters = [];
    this.#woken = 0;
  }
}
