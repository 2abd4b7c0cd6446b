/** Files that can be read from any byte. Each slice is checked to have the length that was asked for. */
import { openChannel } from "../../tokenizer/input/channel.ts";
import { contentOf, hasMethod, kindOf, needsAwait, type XmlSource } from "../../tokenizer/input/kinds.ts";
import { notChunk } from "../../tokenizer/input/slips.ts";

/** A `Blob`, or anything else that can give a range of its bytes, such as a URL that serves ranges. */
export interface XmlFile {
  /** The length in bytes. */
  readonly size: number;
  /** The bytes from `start` up to, but not including, `end`. It is never asked for an empty range. */
  slice(start: number, end: number): XmlSource | Promise<XmlSource>;
}

export function checkFile(value: unknown): XmlFile {
  const size = (value as Partial<XmlFile> | null | undefined)?.size;
  if (hasMethod(value, "slice") && Number.isSafeInteger(size) && size! >= 0) return value as XmlFile;
  throw new TypeError(
    "Cannot read a part of this source: give a Blob, or an object with its size in bytes and slice(start, end)",
  );
}

/** The bytes of a range, in the source's own chunks. A chunk is valid until the next one is asked for. */
export async function* chunksOf(file: XmlFile, start: number, end: number): AsyncGenerator<Uint8Array> {
  if (start >= end) return;
  let missing = end - start;
  for await (const bytes of bytesIn(await file.slice(start, end))) {
    missing -= bytes.length;
    if (missing < 0) {
      throw wrongLength(start, end, "more; does its source ignore the range, include the end, or decode the bytes?");
    }
    yield bytes;
  }
  if (missing > 0) throw wrongLength(start, end, `only ${end - start - missing}; has the file changed?`);
}

/** The bytes of a range, in one piece. */
export async function readRange(file: XmlFile, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(end - start);
  let length = 0;
  for await (const chunk of chunksOf(file, start, end)) {
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes;
}

/** The chunks of a slice, as bytes. */
export async function* bytesIn(source: XmlSource): AsyncGenerator<Uint8Array> {
  if (!needsAwait(source)) {
    for (const chunk of kindOf(source) === "iterable" ? source as Iterable<unknown> : [source]) yield bytesOf(chunk);
    return;
  }
  const channel = openChannel(source);
  let result;
  try {
    while (!(result = await channel.read()).done) yield bytesOf(result.value);
  } finally {
    if (result?.done) channel.release();
    else await channel.cancel(undefined, false);
  }
}

function bytesOf(chunk: unknown): Uint8Array {
  const content = contentOf(chunk);
  if (content === undefined) throw notChunk(chunk);
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

function wrongLength(start: number, end: number, gave: string): Error {
  return new RangeError(`The slice from byte ${start} to ${end} should have ${end - start} bytes, but gave ${gave}`);
}
