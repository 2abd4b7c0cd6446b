/**
 * Bytes that stand in for text without being decoded. A unit is one byte, or two in UTF-16. The rules of editing look
 * only at white space and markup, which are ASCII, so they can read each unit as a character.
 */

import { GREATER, isSpace, SLASH } from "../../syntax/chars.ts";
import { resized } from "../../syntax/resized.ts";
import { NO_BYTES } from "../../tokenizer/input/encoding/decoder.ts";
import type { Source, Span } from "../document/node.ts";

export class Units implements Source {
  readonly text: Units = this;
  bytes: Uint8Array = NO_BYTES;
  /** How many of `bytes` are in use. */
  size = 0;
  /** The offset of the first unit of `bytes`. The input's first unit after its byte-order mark has the offset 0. */
  start = 0;
  /** The bytes of a unit. */
  width = 1;
  isBigEndian = false;
  /** The units before this offset may be dropped. */
  keptFrom = 0;

  /** The offset after the last unit. */
  get length(): number {
    return this.start + Math.floor(this.size / this.width);
  }

  charCodeAt(offset: number): number {
    const { bytes } = this;
    if (this.width === 1) return bytes[offset - this.start];
    const at = 2 * (offset - this.start);
    return this.isBigEndian ? bytes[at] << 8 | bytes[at + 1] : bytes[at + 1] << 8 | bytes[at];
  }

  slice(from: number, to: number): string {
    let text = "";
    if (to - from < 16) { while (from < to) text += String.fromCharCode(this.charCodeAt(from++)); }
    for (; from < to; from += 4096) {
      const codes = new Uint16Array(Math.min(4096, to - from));
      for (let index = 0; index < codes.length; index++) codes[index] = this.charCodeAt(from + index);
      text += Reflect.apply(String.fromCharCode, undefined, codes);
    }
    return text;
  }

  /** The offset after the next `code`, which the tokenizer must have seen. */
  after(code: number, from: number): number {
    const { length } = this;
    while (from < length && this.charCodeAt(from) !== code) from++;
    return from + 1;
  }

  /** The offset after the name of the start tag at `from`. */
  endOfName(from: number): number {
    for (let code; (code = this.charCodeAt(from)) !== SLASH && code !== GREATER && !isSpace(code);) from++;
    return from;
  }

  isBlank(from: number, to: number): boolean {
    while (from < to && isSpace(this.charCodeAt(from))) from++;
    return from >= to;
  }

  bytesOf(from: number, to: number): Uint8Array {
    return this.bytes.subarray((from - this.start) * this.width, (to - this.start) * this.width);
  }

  append(chunk: Uint8Array): void {
    if (this.size + chunk.length > this.bytes.length) {
      const dropped = (this.keptFrom - this.start) * this.width;
      this.bytes.copyWithin(0, dropped, this.size);
      this.size -= dropped;
      this.start = this.keptFrom;
      if (2 * this.size + chunk.length > this.bytes.length) {
        this.bytes = resized(this.bytes, 2 * (this.size + chunk.length));
      }
    }
    this.bytes.set(chunk, this.size);
    this.size += chunk.length;
  }

  /** A span of a copy, which outlasts `keptFrom`. */
  copyOf(from: number, to: number): Span {
    const source = new Units();
    source.bytes = this.bytesOf(from, to).slice();
    source.width = this.width;
    source.isBigEndian = this.isBigEndian;
    return { source, from: 0, to: to - from };
  }
}
