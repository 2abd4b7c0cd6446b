/** Collects the bytes to give out. Spans of the input are copied, and only new text is encoded. */

import { resized } from "../../syntax/resized.ts";
import type { OutputEncoding } from "../bytes/encoding.ts";
import { type Span, textOf } from "../document/node.ts";
import type { Patch } from "./document.ts";
import { Units } from "./units.ts";

export class Output {
  /** What was added is not just the input, from its start and without a gap. */
  differs = false;
  readonly #input: Units;
  #bytes = new Uint8Array(0);
  #size = 0;
  /** A stretch of the input that is still to be copied. Neighbouring spans make one copy. */
  #from: number;
  #to: number;
  /** The bytes from this index on are not given out yet. */
  #heldFrom = Infinity;

  constructor(input: Units) {
    this.#input = input;
    this.#from = this.#to = input.start;
  }

  copy(from: number, to: number): void {
    if (from !== this.#to) {
      this.#settle();
      this.#from = from;
      this.differs = true;
    }
    this.#to = to;
  }

  /** Copies from `from` to the end of the last patch, and gives that offset. */
  copyPatched(from: number, patches: readonly Patch[]): number {
    this.copy(from, from);
    this.#settle();
    const { width } = this.#input;
    const original = this.#input.bytesOf(from, this.#from = this.#to = patches.at(-1)!.to);
    // One copy is made further on, and moved up piece by piece. A view of the input for each piece would cost more.
    const room = patches.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const own = this.#reserve(room + original.length);
    const shift = this.#size + room - from * width;
    own.set(original, this.#size + room);
    for (const patch of patches) {
      own.copyWithin(this.#size, from * width + shift, patch.from * width + shift);
      this.#size += (patch.from - from) * width;
      this.#append(patch.bytes);
      from = patch.to;
    }
    this.differs = true;
    return from;
  }

  add(span: Span, encoding: OutputEncoding): void {
    const { source, from, to } = span;
    if (from === to) return;
    if (source === this.#input) return this.copy(from, to);
    if (source instanceof Units) return this.#addCopy(source.bytesOf(from, to));
    this.#settle();
    this.differs = true;
    if (this.#input.width === 2 || !this.#addAscii(span)) this.#append(encoding.encode(textOf(span)));
  }

  addBytes(bytes: Uint8Array): void {
    this.#settle();
    this.#append(bytes);
    this.differs = true;
  }

  /** Keeps back the last unit, and all that follows it, until `release`. */
  hold(): void {
    this.#settle();
    this.#heldFrom = this.#size - this.#input.width;
  }

  release(): void {
    this.#heldFrom = Infinity;
  }

  /** Call this before the input drops any units. */
  take(): Uint8Array {
    this.#settle();
    const length = Math.min(this.#size, this.#heldFrom);
    const taken = this.#bytes.slice(0, length);
    if (length > 0) this.#bytes.copyWithin(0, length, this.#size);
    this.#size -= length;
    this.#heldFrom -= length;
    return taken;
  }

  /** Takes units that were copied out of the input while they waited. They leave no gap if they come in their turn. */
  #addCopy(bytes: Uint8Array): void {
    this.#settle();
    this.#append(bytes);
    this.#from = this.#to += bytes.length / this.#input.width;
  }

  #settle(): void {
    if (this.#from < this.#to) this.#append(this.#input.bytesOf(this.#from, this.#to));
    this.#from = this.#to;
  }

  #append(bytes: Uint8Array): void {
    const { length } = bytes;
    const own = this.#reserve(length);
    if (length > 16) own.set(bytes, this.#size);
    else for (let index = 0; index < length; index++) own[this.#size + index] = bytes[index];
    this.#size += length;
  }

  /** A call of the encoder costs more than a short loop. Gives false, and adds nothing, for any other text. */
  #addAscii({ source: { text }, from, to }: Span): boolean {
    const bytes = this.#reserve(to - from);
    let size = this.#size;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7e) return false;
      bytes[size++] = code;
    }
    this.#size = size;
    return true;
  }

  #reserve(count: number): Uint8Array {
    if (this.#size + count > this.#bytes.length) this.#bytes = resized(this.#bytes, 2 * (this.#size + count));
    return this.#bytes;
  }
}
