/** Documents as bytes, chunks and streams. */

export type Chunk = string | Uint8Array;

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

export function utf16(text: string, order: "le" | "be"): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) {
    view.setUint16(i * 2, text.charCodeAt(i), order === "le");
  }
  return new Uint8Array(view.buffer);
}

/** Joins text, as UTF-8, and raw bytes. */
export function bytes(...parts: (string | Iterable<number>)[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(parts.flatMap((part) => [...typeof part === "string" ? utf8(part) : part]));
}

/** Cuts chunks of the given sizes, in rotation. */
export function cut<T extends Chunk>(input: T, ...sizes: number[]): T[] {
  const chunks: T[] = [];
  for (let at = 0; at < input.length; at += chunks.at(-1)!.length) {
    chunks.push(input.slice(at, at + sizes[chunks.length % sizes.length]) as T);
  }
  return chunks;
}

/** The input whole, then at every chunk size; a string both as text and as UTF-8. */
export function* everyChunking(input: Chunk): Generator<[label: string, chunks: Chunk | Chunk[]]> {
  const hasBytes = typeof input === "string" && !/\p{Surrogate}/u.test(input);
  for (const form of hasBytes ? [input, utf8(input)] : [input]) {
    const kind = typeof form === "string" ? "text" : "bytes";
    yield [`${kind}, whole`, form];
    for (let size = 1; size <= form.length; size++) {
      yield [`${kind} in chunks of ${size}`, cut(form, size)];
    }
  }
}

export interface WatchedStream {
  stream: ReadableStream<Uint8Array>;
  /** How many chunks were taken. */
  taken: number;
  cancelled: boolean;
  reason?: unknown;
}

/** A stream that reads nothing ahead. After its chunks it ends, stalls, or fails with the given error. */
export function watch(chunks: Iterable<Chunk>, ending: "end" | "stall" | Error = "end"): WatchedStream {
  const iterator = chunks[Symbol.iterator]();
  const watched: WatchedStream = {
    taken: 0,
    cancelled: false,
    stream: new ReadableStream({
      pull(controller) {
        const { done, value } = iterator.next();
        if (!done) {
          watched.taken++;
          controller.enqueue(typeof value === "string" ? utf8(value) : value);
        } else if (ending === "end") controller.close();
        else if (ending !== "stall") controller.error(ending);
      },
      cancel(reason) {
        watched.cancelled = true;
        watched.reason = reason;
      },
    }, { highWaterMark: 0 }),
  };
  return watched;
}

export function streamOf(chunks: Iterable<Chunk>): ReadableStream<Uint8Array> {
  return watch(chunks).stream;
}

/** The document as a stream of bytes, at every chunk size. */
export function* everyStream(xml: string): Generator<ReadableStream<Uint8Array>> {
  const whole = utf8(xml);
  for (let size = 1; size <= whole.length; size++) {
    yield streamOf(cut(whole, size));
  }
}

export function* endless(start: string, repeated: string): Generator<string> {
  yield start;
  while (true) yield repeated;
}

/** Lets every pending promise and timer of no delay run. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
