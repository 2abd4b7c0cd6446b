/**
 * A window that stays UTF-8: the kernel checks it, and only the values that are asked for are decoded. Its bytes are
 * in the kernel's memory, and are copied out only if another reader needs that.
 */
import { NO_BYTES } from "../input/encoding/decoder.ts";
import { decodeValid, lastBoundary } from "../input/encoding/utf8.ts";
import type { Kernel, Stretch, Tenant } from "./kernel.ts";
import { INPUT_CAPACITY, NOT_ASCII, REFUSED } from "./layout.ts";

/** A shorter unfinished token is checked again, so that the findings about what came before it can be forgotten. */
const LONGEST_RECHECKED = 1024;

export class ByteWindow implements Tenant {
  /** The length of the whole characters. */
  end = 0;
  /** The number of values that were decoded one by one, since bytes were last added. */
  decodes = 0;
  readonly #kernel: Kernel;
  /** The kernel's input, or a copy of it. */
  #bytes = NO_BYTES;
  /** The start of a character that follows `end`. */
  #partial = NO_BYTES;
  #checked = 0;
  #findings = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** How many bytes can be added. */
  get room(): number {
    return INPUT_CAPACITY - this.end - this.#partial.length;
  }

  /** Adds bytes. Gives false if they are not valid, or hold a character that XML forbids. */
  append(more: Uint8Array): boolean {
    const kernel = this.resident();
    const { input } = kernel;
    const length = this.end + this.#partial.length + more.length;
    if (this.#partial.length > 0) input.set(this.#partial, this.end);
    input.set(more, length - more.length);
    this.end = lastBoundary(input, length);
    this.#partial = this.end === length ? NO_BYTES : input.slice(this.end, length);
    this.#findings |= kernel.acceptBytes(this.#checked, this.end);
    this.#checked = this.end;
    this.decodes = 0;
    return (this.#findings & REFUSED) === 0;
  }

  /** Leaves the first `length` bytes behind. Only `append` and `takeAll` may follow. */
  drop(length: number): void {
    this.#bytes.copyWithin(0, length, this.end);
    this.#checked = this.end -= length;
    if (this.end <= LONGEST_RECHECKED) this.#checked = this.#findings = 0;
  }

  /** Gives all bytes, and starts afresh. */
  takeAll(): Uint8Array {
    const all = new Uint8Array(this.end + this.#partial.length);
    all.set(this.#bytes.subarray(0, this.end));
    all.set(this.#partial, this.end);
    this.#partial = NO_BYTES;
    this.end = this.#checked = this.#findings = 0;
    return all;
  }

  byteAt(offset: number): number {
    return this.#bytes[offset];
  }

  includes(byte: number, from: number): boolean {
    return this.resident().occurs(byte, from);
  }

  measure(from: number, to: number): Stretch {
    return this.resident().measure(from, to, this.#findings);
  }

  decode(from: number, to: number): string {
    this.decodes++;
    return decodeValid(this.#bytes.subarray(from, to));
  }

  /** At least the last `units` before `end`, or all. */
  textBefore(end: number, units: number): string {
    let from = Math.max(0, end - 3 * units);
    while (from > 0 && (this.#bytes[from] & 0xc0) === 0x80) from--;
    return decodeValid(this.#bytes.subarray(from, end));
  }

  /** A character for each byte: itself if it is ASCII, or else U+007F. Engines decode that many times faster. */
  asAscii(): string {
    return decodeValid(
      this.#findings & NOT_ASCII ? this.resident().standIns(this.end) : this.#bytes.subarray(0, this.end),
    );
  }

  /** The kernel, with these bytes as its input. */
  resident(): Kernel {
    const kernel = this.#kernel;
    if (this.#bytes === kernel.input) return kernel;
    kernel.admit(this);
    kernel.input.set(this.#bytes.subarray(0, this.end));
    kernel.acceptBytes(this.end, this.end);
    this.#bytes = kernel.input;
    return kernel;
  }

  moveOut(): void {
    this.#bytes = this.#bytes.slice(0, this.end);
  }
}
