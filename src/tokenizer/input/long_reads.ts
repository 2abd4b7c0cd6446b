/**
 * Gets larger chunks out of a long stream. A runtime's file stream gives 64 KiB at a time, each by way of another
 * thread, and that takes about as long as reading the XML in them.
 */

/** A stream with fewer chunks is over before larger ones would pay. */
export const READS_OF_A_LONG_STREAM = 16;
const USUAL_CHUNK_SIZE = 64 << 10;
const LARGE_CHUNK_SIZE = 512 << 10;

/** What is used of a Node stream. */
export interface NodeReadable {
  readonly readableHighWaterMark?: number;
  read?(size: number): unknown;
}

/**
 * Makes Node's stream of a file read more at a time from here on, unless its owner has chosen the size. It does so with
 * one large `read`, because asking for more than the high-water mark raises the mark. Gives the result of that read,
 * which is null unless the stream has ended.
 */
export function enlargeFileReads(stream: NodeReadable): unknown {
  const isFile = "fd" in stream && "path" in stream && "bytesRead" in stream;
  return isFile && stream.readableHighWaterMark === USUAL_CHUNK_SIZE ? stream.read?.(LARGE_CHUNK_SIZE) ?? null : null;
}

/** What a channel uses of either kind of a stream's reader. */
export interface StreamReader {
  read(): Promise<{ done?: boolean; value?: unknown }>;
  cancel(reason: unknown): Promise<void>;
  releaseLock(): void;
}

/** A reader for a stream that is not locked. It has a buffer of its own if the stream can fill one. */
export function readerWithBuffer(stream: ReadableStream): StreamReader {
  try {
    return new BufferReader(stream.getReader({ mode: "byob" }));
  } catch {
    return stream.getReader();
  }
}

/** Fills one buffer while the other is being parsed. */
class BufferReader implements StreamReader {
  readonly #reader: ReadableStreamBYOBReader;
  /** The buffer of the last chunk that was given. */
  #buffer = new ArrayBuffer(LARGE_CHUNK_SIZE);
  #ahead: Promise<ReadableStreamReadResult<Uint8Array>> | undefined = undefined;
  #closed = false;

  constructor(reader: ReadableStreamBYOBReader) {
    this.#reader = reader;
    // If the source closes without answering the pending read, that read would wait for ever. Releasing the lock makes
    // it reject, and `read` reports that as the end.
    reader.closed.then(() => {
      this.#closed = true;
      reader.releaseLock();
    }, () => {});
  }

  async read(): Promise<{ done?: boolean; value?: unknown }> {
    try {
      const result = await (this.#ahead ?? this.#reader.read(new Uint8Array(LARGE_CHUNK_SIZE)));
      if (result.done) return result;
      (this.#ahead = this.#reader.read(new Uint8Array(this.#buffer))).catch(() => {});
      this.#buffer = result.value.buffer as ArrayBuffer;
      return result;
    } catch (error) {
      if (this.#closed) return { done: true };
      throw error;
    }
  }

  cancel(reason: unknown): Promise<void> {
    return this.#reader.cancel(reason);
  }

  releaseLock(): void {
    this.#reader.releaseLock();
  }
}
