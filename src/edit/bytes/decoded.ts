/**
 * Holds bytes with their decoded text, and maps the start or end of a span in the text to an offset in the bytes,
 * however many bytes each character takes.
 *
 * A span always starts and ends next to a delimiter: white space, a quote, `<`, `/` or `>`. In every encoding but
 * UTF-16 and ISO-2022-JP, the byte of a delimiter is never part of another character. So the fifth `<` in the text, for
 * example, is also the fifth `<` in the bytes.
 */

import { GREATER } from "../../syntax/chars.ts";
import { decoderFor } from "../../tokenizer/input/encoding/choose.ts";
import { widthOf } from "../../reading/parts/byte_offsets.ts";

const DELIMITERS = " \t\r\n\"'</>";
/** Delimiters are counted from the nearest mark, and not from the start of the document. */
const BYTES_BETWEEN_MARKS = 1 << 15;

/** One place, in the text and in the bytes. */
export interface Mark {
  index: number;
  byte: number;
}

export class DecodedBytes {
  readonly bytes: Uint8Array;
  readonly text: string;
  /** No byte was invalid or had to be repaired. */
  readonly isSound: boolean = true;
  readonly #width: number;
  readonly #marks: Mark[] = [];

  constructor(bytes: Uint8Array, encoding: string, lenient: boolean) {
    const decoder = decoderFor(encoding, lenient);
    const texts: string[] = [];
    this.bytes = bytes;
    this.#width = widthOf(encoding);
    for (let index = 0, byte = 0; byte < bytes.length;) {
      this.#marks.push({ index, byte });
      const end = this.#width === 1 && bytes.indexOf(GREATER, byte + BYTES_BETWEEN_MARKS) + 1 || bytes.length;
      const { text, invalid, strays } = decoder.decode(bytes.subarray(byte, end), end === bytes.length);
      if (invalid !== undefined || strays !== undefined) this.isSound = false;
      texts.push(text);
      index += text.length;
      byte = end;
    }
    this.text = texts.join("");
  }

  /** Gives a function that maps an index in the text to a byte offset. Call it with indexes in ascending order. */
  byteFinder(): (index: number) => number {
    const { bytes, text } = this;
    if (bytes.length === text.length * this.#width) return (index) => index * this.#width;
    let place: Mark = { index: 0, byte: 0 };
    let next = 1;
    return (goal) => {
      if (goal === text.length) return bytes.length;
      for (; this.#marks[next]?.index <= goal; next++) {
        if (this.#marks[next].index > place.index) place = this.#marks[next];
      }
      if (goal === place.index) return place.byte;
      const past = DELIMITERS.includes(text[goal]) ? 0 : 1;
      const byte = byteOfDelimiter(text, bytes, goal - past, place.index, place.byte) + past;
      place = { index: goal, byte };
      return byte;
    };
  }
}

/**
 * The byte offset of the delimiter at index `goal`. From a place that is known in both, as `index` and `byte`, it steps
 * through the occurrences of that character in the text and in the bytes together.
 */
export function byteOfDelimiter(text: string, bytes: Uint8Array, goal: number, index: number, byte: number): number {
  const code = text.charCodeAt(goal);
  const step = goal < index ? -1 : 1;
  if (step < 0) [index, byte] = [index - 1, byte - 1];
  for (;; index += step, byte += step) {
    while (text.charCodeAt(index) !== code) index += step;
    while (bytes[byte] !== code) byte += step;
    if (index === goal) return byte;
  }
}
