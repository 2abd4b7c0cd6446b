/** Reads a byte stream into one large buffer, again and again. On Deno that spares a third of a file's reading time. */

const BUFFER_SIZE = 512 << 10;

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

class BufferReader implements StreamReader {
  readonly #reader: ReadableStreamBYOBReader;
  #buffer = new ArrayBuffer(BUFFER_SIZE);
  #closed = false;

  constructor(reader: ReadableStreamBYOBReader) {
    this.#reader = reader;
    // A source that closes without answering the last request would leave it waiting for ever. Letting go rejects it.
    reader.closed.then(() => {
      this.#closed = true;
      reader.releaseLock();
    }, () => {});
  }

  async read(): Promise<{ done?: boolean; value?: unknown }> {
    try {
      const result = await this.#reader.read(new Uint8Array(this.#buffer));
      if (!result.done) this.#buffer = result.value.buffer as ArrayBuffer;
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
