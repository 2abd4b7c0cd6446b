/** Carries a serialiser's text to a synchronous sink. */

import { bufferingOf } from "./buffering.ts";
import { abortedError, closedError, unfinishedError } from "./error.ts";
import { Serializer } from "./serializer.ts";
import type { SyncTextSink, WithNamespaces, WriterSyncSinkOptions } from "./types.ts";
import { decode } from "./utf8.ts";

export class SyncChannel {
  readonly xml: Serializer;
  readonly #sink: SyncTextSink;
  readonly #size: number = 0;
  readonly #threshold: number = 0;
  #owesFlush: boolean;
  /** What every further call throws. It is boxed, as a sink may throw anything. */
  #failure: { error: unknown } | undefined = undefined;
  /** The sink has been closed or aborted. */
  #released = false;

  constructor(sink: SyncTextSink, options: WithNamespaces<WriterSyncSinkOptions>) {
    this.xml = new Serializer(options);
    this.#sink = sink;
    ({ size: this.#size, threshold: this.#threshold } = bufferingOf(options));
    this.#owesFlush = options.flushOnClose === true;
  }

  /** The serialiser, for any number of calls that `commit()` follows. */
  begin(): Serializer {
    if (this.#failure !== undefined || this.#released) throw this.#failure ? this.#failure.error : closedError();
    return this.xml;
  }

  commit(): void {
    if (this.xml.output.length >= this.#threshold) this.drain();
  }

  /** Hands over everything written so far. */
  drain(): void {
    for (const chunk of this.xml.output.take(this.#size, decode)) this.#use((sink) => sink.write(chunk));
  }

  flush(): void {
    if (this.#released && this.#failure === undefined) return;
    this.begin();
    this.drain();
    this.#use((sink) => sink.flush?.());
  }

  /** The output is complete. */
  finish(): void {
    this.drain();
    if (this.#owesFlush) this.#use((sink) => sink.flush?.());
    this.#owesFlush = false;
  }

  close(): void {
    if (this.#released && this.#failure === undefined) return;
    try {
      const cause = this.begin().unfinished();
      if (cause !== undefined) throw unfinishedError(cause);
      this.finish();
    } catch (error) {
      try {
        this.abort(error);
      } catch { /* The first failure is the one to report. */ }
      throw error;
    }
    this.#released = true;
    this.#use((sink) => sink.close?.());
  }

  abort(reason: unknown): void {
    if (this.#released) return;
    this.#released = true;
    this.#failure ??= { error: reason ?? abortedError() };
    this.#sink.abort?.(reason ?? this.#failure.error);
  }

  /** After a sink has failed, a part of the output is missing, so nothing more may follow. */
  #use(action: (sink: SyncTextSink) => void): void {
    try {
      action(this.#sink);
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }
}
