/**
 * Turns an offset in the decoded text into a byte offset in the file. To keep reading fast, only an occasional mark
 * records both offsets. When someone asks, the bytes between two marks are fetched and decoded again.
 */
import { GREATER } from "../../syntax/chars.ts";
import { decoderFor } from "../../tokenizer/input/encoding/choose.ts";
import { readRange, type XmlFile } from "./file.ts";

/** A place between two characters, as an offset both in the file and in the decoded text. */
interface Mark {
  readonly byte: number;
  readonly offset: number;
}

/** What is known of the reader that the chunks go to. */
export interface Progress {
  readonly encoding: string | undefined;
  /** The offset of the end of the text so far. */
  readonly received: number;
}

const BYTES_BETWEEN_MARKS = 1 << 20;

/** Whether the meaning of a byte in this encoding depends on escape sequences that came before it. */
export function isStateful(encoding: string): boolean {
  return encoding === "iso-2022-jp";
}

/** The number of bytes that an ASCII character takes. */
export function widthOf(encoding: string): number {
  return encoding.startsWith("utf-16") ? 2 : 1;
}

export class ByteOffsets {
  readonly #file: XmlFile;
  readonly #lenient: boolean;
  #marks: Mark[] = [{ byte: 0, offset: 0 }];
  /** The place in the file of the next chunk. */
  #next = 0;

  constructor(file: XmlFile, lenient: boolean) {
    this.#file = file;
    this.#lenient = lenient;
  }

  /** Forgets all places so far. The character at `byte` has `offset`, and the next chunk starts at `next`. */
  restart(byte: number, offset: number, next: number): void {
    this.#marks = [{ byte, offset }];
    this.#next = next;
  }

  /** Passes a chunk on to a reader, which must have decoded each piece before it asks for another. */
  *pass(chunk: Uint8Array, reader: Progress): Generator<Uint8Array> {
    const start = this.#next;
    this.#next += chunk.length;
    const isDue = this.#next - this.#marks.at(-1)!.byte > BYTES_BETWEEN_MARKS;
    const length = isDue ? endOfLastTag(chunk, start, reader.encoding) : 0;
    if (length > 0) {
      yield chunk.subarray(0, length);
      this.#marks.push({ byte: start + length, offset: reader.received });
    }
    yield chunk.subarray(length);
  }

  async byteAt(offset: number, encoding: string | undefined): Promise<number> {
    const index = Math.max(0, this.#marks.findLastIndex((mark) => mark.offset <= offset));
    const mark = this.#marks[index];
    if (encoding === undefined) return mark.byte;
    const bytes = await readRange(this.#file, mark.byte, this.#marks[index + 1]?.byte ?? this.#next);
    const decode = (length: number): string =>
      decoderFor(encoding, this.#lenient).decode(bytes.subarray(0, length), false).text;
    const hasByteOrderMark = mark.byte === 0 && decode(4).startsWith("\uFEFF");
    const units = offset - mark.offset + (hasByteOrderMark ? 1 : 0);
    const length = leastThat(bytes.length, (length) => decode(length).length >= units);
    // The decoder gives a stray byte that `lenient` repairs only together with the character after it. So the search
    // can go too far, and the surplus is taken off.
    return mark.byte + length - Math.max(0, decode(length).length - units);
  }
}

/** The index just past the last `>` of a chunk that starts at `start` in the file; 0 if there is none to rely on. */
function endOfLastTag(chunk: Uint8Array, start: number, encoding: string | undefined): number {
  const at = chunk.lastIndexOf(GREATER);
  if (at < 0 || encoding === undefined || isStateful(encoding)) return 0;
  if (widthOf(encoding) === 1) return at + 1;
  const [high, end] = encoding === "utf-16be" ? [at - 1, at + 1] : [at + 1, at + 2];
  return chunk[high] === 0 && (start + end) % 2 === 0 ? end : 0;
}

/**
 * Finds the least number up to `most` that `passes`, by binary search. If a number passes, all greater ones must too.
 */
function leastThat(most: number, passes: (value: number) => boolean): number {
  let least = 0;
  while (least < most) {
    const middle = Math.floor((least + most) / 2);
    if (passes(middle)) most = middle;
    else least = middle + 1;
  }
  return least;
}
