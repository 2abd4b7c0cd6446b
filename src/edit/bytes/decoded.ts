/**
 * Bytes with their text, and the byte at which a span of the text starts or ends, however wide its characters are.
 *
 * Such a place always has a delimiter on one side: white space, a quote, `<`, `/` or `>`. In every encoding but UTF-16
 * and ISO-2022-JP their bytes stand for nothing else, so the nth of a kind in the text is the nth in the bytes.
 */

import { GREATER } from "../../syntax/chars.ts";
import { decoderFor } from "../../tokenizer/input/encoding/choose.ts";
import { widthOf } from "../../tokenizer/input/parts/byte_offsets.ts";

const DELIMITERS = " \t\r\n\"'</>";
/** Delimiters are counted from the nearest mark, and not from the start of the document. */
const BYTES_BETWEEN_MARKS = 1 << 15;

/** One place, in the text and in the bytes. */
interface Mark {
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

  /** Gives a function from places in the text to bytes, which must be asked in ascending order. */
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
      const byte = DELIMITERS.includes(text[goal]) ? this.#byteOf(goal, place) : this.#byteOf(goal - 1, place) + 1;
      place = { index: goal, byte };
      return byte;
    };
  }

  /** The byte of the delimiter at `goal`, found by passing each of its kind since an earlier place. */
  #byteOf(goal: number, { index, byte }: Mark): number {
    const { bytes, text } = this;
    const code = text.charCodeAt(goal);
    for (;; index++, byte++) {
      while (text.charCodeAt(index) !== code) index++;
      while (bytes[byte] !== code) byte++;
      if (index === goal) return byte;
    }
  }
}
