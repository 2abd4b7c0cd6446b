/**
 * Turns a line and a column into a byte offset in the file. To keep reading fast, only an occasional mark records both.
 * When someone asks, the bytes after the nearest mark are decoded again.
 */
import { GREATER } from "../../syntax/chars.ts";
import type { LineAndColumn, XmlPosition } from "../../syntax/errors.ts";
import { resized } from "../../syntax/resized.ts";
import { decoderFor } from "../../tokenizer/input/encoding/choose.ts";
import { NO_BYTES } from "../../tokenizer/input/encoding/decoder.ts";
import { readRange, type XmlFile } from "./file.ts";

/** A place between two characters, with its offset in the file. */
interface Mark extends LineAndColumn {
  readonly byte: number;
}

/** What is known of the reader that the chunks go to. */
export interface Progress {
  readonly encoding: string | undefined;
  /** The offset of the end of the text so far. */
  readonly received: number;
  /** Where the next token starts. */
  placeReached(): XmlPosition;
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
  /** Keeps a copy of the bytes since the last mark, for `byteAtHand`. Set it before the first chunk. */
  keepsRecent = false;
  readonly #file: XmlFile;
  readonly #lenient: boolean;
  readonly #marks: Mark[];
  /** The place in the file of the next chunk. */
  #next: number;
  #recent = NO_BYTES;
  #recentLength = 0;
  /** The bytes after a mark that were last read again. */
  #fetched: { mark: Mark; bytes: Uint8Array } | undefined = undefined;
  /** The last answer. Going on from it keeps many questions in order linear. */
  #found: Mark;

  constructor(file: XmlFile, lenient: boolean, start: Mark = { byte: 0, line: 1, column: 1 }) {
    this.#file = file;
    this.#lenient = lenient;
    this.#marks = [this.#found = start];
    this.#next = start.byte;
  }

  /** The offsets for reading on elsewhere: the `length` bytes that were passed last stand at `byte`, and at `place`. */
  jumpTo(byte: number, { line, column }: LineAndColumn, length: number): ByteOffsets {
    const after = new ByteOffsets(this.#file, this.#lenient, { byte, line, column });
    after.keepsRecent = this.keepsRecent;
    after.#take(
      this.keepsRecent
        ? this.#recent.subarray(this.#recentLength - length, this.#recentLength)
        : new Uint8Array(length),
    );
    return after;
  }

  /** Passes a chunk on to a reader, which must have read each piece before it asks for another. */
  *pass(chunk: Uint8Array, reader: Progress): Generator<Uint8Array> {
    // Such an encoding gets no marks, so the copy would grow to the whole file.
    if (isStateful(reader.encoding ?? "")) this.keepsRecent = false;
    const isDue = this.#next + chunk.length - this.#marks.at(-1)!.byte > BYTES_BETWEEN_MARKS;
    const length = isDue ? endOfLastTag(chunk, this.#next, reader.encoding) : 0;
    if (length > 0) {
      yield this.#take(chunk.subarray(0, length));
      const { line, column, offset } = reader.placeReached();
      // The `>` may have stood inside a token, such as a CDATA section.
      if (offset === reader.received) {
        this.#marks.push({ byte: this.#next, line, column });
        this.#recentLength = 0;
      }
    }
    yield this.#take(chunk.subarray(length));
  }

  /** The byte of a place that was read lately, or undefined if finding it takes `byteAt`. */
  byteAtHand(place: LineAndColumn, encoding: string | undefined): number | undefined {
    const mark = this.#marks.at(-1)!;
    if (encoding === undefined) return mark.byte;
    if (!this.keepsRecent || isBefore(place, mark)) return undefined;
    return this.#find(place, mark, this.#recent.subarray(0, this.#recentLength), encoding);
  }

  /** The byte of any place that was read. It may read a stretch of the file again. */
  async byteAt(place: LineAndColumn, encoding: string | undefined): Promise<number> {
    const atHand = this.byteAtHand(place, encoding);
    if (atHand !== undefined) return atHand;
    const index = Math.max(0, this.#marks.findLastIndex((mark) => !isBefore(place, mark)));
    const mark = this.#marks[index];
    const end = this.#marks[index + 1]?.byte ?? this.#next;
    if (this.#fetched?.mark !== mark || mark.byte + this.#fetched.bytes.length < end) {
      this.#fetched = { mark, bytes: await readRange(this.#file, mark.byte, end) };
    }
    return this.#find(place, mark, this.#fetched.bytes, encoding!);
  }

  #take(piece: Uint8Array): Uint8Array {
    this.#next += piece.length;
    if (!this.keepsRecent) return piece;
    const length = this.#recentLength + piece.length;
    if (length > this.#recent.length) this.#recent = resized(this.#recent, length + this.#recentLength);
    this.#recent.set(piece, this.#recentLength);
    this.#recentLength = length;
    return piece;
  }

  /** `bytes` start at `mark`, and hold `place`. */
  #find(place: LineAndColumn, mark: Mark, bytes: Uint8Array, encoding: string): number {
    const goesOn = this.#found.byte >= mark.byte && !isBefore(place, this.#found) && !isStateful(encoding);
    const from = goesOn ? this.#found : mark;
    const rest = bytes.subarray(from.byte - mark.byte);
    const decode = (length: number) => decoderFor(encoding, this.#lenient).decode(rest.subarray(0, length), false).text;
    let text, units;
    let length = 64;
    do {
      text = decode(length *= 4);
      units = indexOfPlace(text, from, place);
    } while (units >= text.length && length < rest.length);
    const byte = from.byte + lengthInBytes(Math.min(units, text.length), decode);
    this.#found = { byte, line: place.line, column: place.column };
    return byte;
  }
}

function isBefore(place: LineAndColumn, other: LineAndColumn): boolean {
  return place.line === other.line ? place.column < other.column : place.line < other.line;
}

/** The index of `place` in a text that starts at `from`. It lies past the end if the text does not reach that far. */
function indexOfPlace(text: string, from: Mark, { line, column }: LineAndColumn): number {
  if (line === from.line) return column - from.column + (from.byte === 0 && text.startsWith("\uFEFF") ? 1 : 0);
  const lineEnd = /\r\n?|\n/g;
  for (let at = from.line; at < line; at++) if (!lineEnd.test(text)) return Infinity;
  return lineEnd.lastIndex + column - 1;
}

/** The number of bytes that give the first `units` of a text. `decode` gives the text of a number of bytes. */
export function lengthInBytes(units: number, decode: (length: number) => string): number {
  let length = 0;
  let missing = units;
  while (missing > 0) {
    // A unit takes a byte at least, and the decoder holds back three bytes at most, so this never steps too far.
    length += Math.max(1, missing - 3);
    missing = units - decode(length).length;
  }
  // The decoder gives a stray byte that `lenient` repairs only together with the character after it. So there can be a
  // surplus, which is taken off.
  return length + missing;
}

/** The index just past the last `>` of a chunk that starts at `start` in the file; 0 if there is none to rely on. */
function endOfLastTag(chunk: Uint8Array, start: number, encoding: string | undefined): number {
  const at = chunk.lastIndexOf(GREATER);
  if (at < 0 || encoding === undefined || isStateful(encoding)) return 0;
  if (widthOf(encoding) === 1) return at + 1;
  const [high, end] = encoding === "utf-16be" ? [at - 1, at + 1] : [at + 1, at + 2];
  return chunk[high] === 0 && (start + end) % 2 === 0 ? end : 0;
}
