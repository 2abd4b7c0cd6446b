/**
 * Unpacks one gzip member with `DecompressionStream`. No platform can be trusted to hold its output back: some inflate
 * all of a chunk at once, and Node queues thousands of pieces. So memory is bounded by writing little at a time, and
 * only when all earlier output has been taken.
 */
import { XmlArchiveError } from "./error.ts";
import type { SizeCheck } from "./limit.ts";

/** Deflate packs at most 1,032 to 1, so one write gives no more than 66 MiB. */
const LONGEST_WRITE = 64 << 10;
const SHORTEST_WRITE = 1 << 10;
/** Writes are sized to give about this much. */
const OUTPUT_OF_A_WRITE = 512 << 10;

/** Counts the bytes of one input, over all its members. */
export interface Tally {
  packed: number;
  unpacked: number;
  readonly check: SizeCheck;
}

export class Inflater {
  /** The number of bytes that it has made. */
  size = 0;
  readonly #tally: Tally;
  readonly #writer: WritableStreamDefaultWriter<BufferSource>;
  readonly #reader: ReadableStreamDefaultReader<Uint8Array>;
  /** Settles when the platform has given all its output, or has failed. */
  readonly #collected: Promise<void>;
  #pieces: Uint8Array[] = [];
  #failure: XmlArchiveError | undefined;
  #wake = () => {};
  #writeLength = 4 * SHORTEST_WRITE;

  constructor(tally: Tally) {
    const { readable, writable } = new DecompressionStream("gzip");
    this.#tally = tally;
    this.#writer = writable.getWriter();
    this.#reader = readable.getReader();
    this.#collected = this.#collect();
  }

  async *write(bytes: Uint8Array): AsyncGenerator<Uint8Array, void> {
    for (let at = 0; at < bytes.length;) {
      // This is a copy, since the source may reuse its buffer before the platform has read it.
      const piece = bytes.slice(at, at += this.#writeLength);
      const before = this.size;
      this.#tally.packed += piece.length;
      yield* this.during(this.#writer.write(piece).catch(() => this.#collected));
      const fitting = Math.ceil(piece.length * OUTPUT_OF_A_WRITE / (this.size - before + 1));
      this.#writeLength = Math.max(SHORTEST_WRITE, Math.min(fitting, 2 * this.#writeLength, LONGEST_WRITE));
    }
  }

  /** Yields the rest. The platform checks the member's checksum and length. */
  end(): AsyncGenerator<Uint8Array, void> {
    this.#writer.close().catch(() => {});
    return this.during(this.#collected);
  }

  /** Yields the output that comes until `work` is done, and gives the result of that. */
  async *during<T>(work: Promise<T>): AsyncGenerator<Uint8Array, T> {
    let isDone = false;
    const onDone = () => {
      isDone = true;
      this.#wake();
    };
    work.then(onDone, onDone);
    while (true) {
      if (this.#pieces.length > 0) {
        for (const piece of this.#pieces.splice(0)) {
          this.#tally.check(this.#tally.packed, this.#tally.unpacked += piece.length);
          yield piece;
        }
      } else if (this.#failure) throw this.#failure;
      else if (isDone) return await work;
      else await new Promise<void>((resolve) => this.#wake = resolve);
    }
  }

  cancel(): void {
    this.#reader.cancel().catch(() => {});
  }

  /** A read is always pending, because a stream that fails drops the output in its queue. */
  async #collect(): Promise<void> {
    try {
      for (let result; !(result = await this.#reader.read()).done; this.#wake()) {
        this.size += result.value.length;
        this.#pieces.push(result.value);
      }
    } catch (cause) {
      const message = "Cannot unpack: the gzip data is damaged or cut short, or other bytes follow it";
      this.#failure = new XmlArchiveError("damaged", message, { cause });
      this.#wake();
    }
  }
}
