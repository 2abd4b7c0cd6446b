import { Buffer } from "node:buffer";
import { NO_BYTES } from "../../tokenizer/input/encoding/decoder.ts";
import type { Chunks } from "./files.ts";

/** Chunks that can be looked at before they are taken. What it gives is valid until it is next asked for bytes. */
export class ByteQueue {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #held: Uint8Array = NO_BYTES;

  constructor(chunks: Chunks) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next bytes, left in place: at least `length` of them, unless the input ends first. */
  async peek(length = 1): Promise<Uint8Array> {
    while (this.#held.length < length) {
      const kept = this.#held = this.#held.length === 0 ? NO_BYTES : new Uint8Array(this.#held);
      const { done, value } = await this.#chunks.next();
      if (done) break;
      this.#held = kept.length === 0 ? value : Buffer.concat([kept, value]);
    }
    return this.#held;
  }

  /** Takes bytes that `peek` has shown. */
  drop(length: number): void {
    this.#held = this.#held.subarray(length);
  }

  /** Takes all the bytes at hand, or else the next chunk. Gives none only at the end. */
  async take(): Promise<Uint8Array> {
    const bytes = await this.peek();
    this.#held = NO_BYTES;
    return bytes;
  }

  /** Ends the source without waiting for it, since a pending read of a pipe may never finish. */
  close(): void {
    this.#chunks.return?.().catch(() => {});
  }
}
