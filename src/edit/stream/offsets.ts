/** Turns an index in the tape's window, which may be decoded text, into an offset in the input's units. */

import { lengthInBytes } from "../../reading/parts/byte_offsets.ts";
import { isSingleByte } from "../../syntax/encodings/labels.ts";
import { decoderFor } from "../../tokenizer/input/encoding/choose.ts";
import { ATTRIBUTE, END } from "../../tokenizer/tape.ts";
import { byteOfDelimiter, type Mark } from "../bytes/decoded.ts";
import type { KeepingReader } from "./reader.ts";

export class Offsets {
  /** An offset in the last tape that was read: all units before it belong to tokens that have been seen. */
  reached = 0;
  readonly #reader: KeepingReader;
  /** Each character of the text is one unit. */
  readonly #isEven: boolean;
  /** The number of characters before `reached`. */
  #characters = 0;
  /** The number of characters before the window. */
  #origin = 0;
  /** The offset of the window's start. */
  #base = 0;
  /** The last answer in a window whose characters must be counted. Its `byte` counts from the window's start. */
  #mark: Mark | undefined = undefined;

  constructor(reader: KeepingReader) {
    this.#reader = reader;
    this.#isEven = reader.units.width === 2 || isSingleByte(reader.encoding!);
  }

  enterTape(): void {
    const reader = this.#reader;
    const isBytes = reader.tape.bytes !== undefined;
    const origin = isBytes ? reader.positionAt(0).offset : reader.received - reader.tape.text.length;
    if (origin !== this.#origin) {
      this.#base = this.reached += this.#isEven ? origin - this.#characters : this.#lengthOf(origin - this.#characters);
      this.#origin = this.#characters = origin;
    }
    const mark = { index: this.#characters - origin, byte: this.reached - this.#base };
    this.#mark = isBytes || this.#isEven ? undefined : mark;
  }

  /** The character at `index` must be a quote, `<`, `/` or `>`. */
  of(index: number): number {
    if (this.#mark === undefined) return this.#base + index;
    const { tape, units } = this.#reader;
    const shift = this.#base - units.start;
    const byte = byteOfDelimiter(tape.text, units.bytes, index, this.#mark.index, this.#mark.byte + shift) - shift;
    this.#mark.index = index;
    this.#mark.byte = byte;
    return this.#base + byte;
  }

  /** Moves `reached` to the tape's last tag, so that little is left to count when the next window starts. */
  leaveTape(): void {
    const reader = this.#reader;
    const { tape } = reader;
    let index = -1;
    for (let token = tape.end; index < 0 && token > 0;) {
      const kind = tape.kind(token = tape.previous(token));
      const isTag = kind <= END && kind !== ATTRIBUTE && (tape.bytes || tape.text[tape.startOf(token)] !== "&");
      if (isTag) index = tape.startOf(token);
    }
    if (index < 0) return;
    this.reached = this.of(index);
    this.#characters = tape.bytes === undefined ? this.#origin + index : reader.positionAt(index).offset;
  }

  /** The number of bytes that the next `count` characters after `reached` take. */
  #lengthOf(count: number): number {
    const { units, encoding, settings } = this.#reader;
    const bytes = units.bytesOf(this.reached, units.length);
    let ascii = 0;
    while (ascii < count && bytes[ascii] < 0x80) ascii++;
    const decode = (length: number) =>
      decoderFor(encoding!, settings.lenient).decode(bytes.subarray(ascii, ascii + length), false).text;
    return ascii + lengthInBytes(count - ascii, decode);
  }
}
