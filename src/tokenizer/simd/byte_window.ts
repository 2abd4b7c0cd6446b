/**
 * A window that stays UTF-8: the kernel checks it, and only the values that are asked for are decoded. Its bytes are in
 * the kernel's memory, and are copied out only if another reader needs that memory.
 */
import { NO_BYTES } from "../input/encoding/decoder.ts";
import { decodeShort, LONGEST_SHORT } from "../input/encoding/short_utf8.ts";
import { decodeValid, lastBoundary } from "../input/encoding/utf8.ts";
import { laneControl } from "./control.ts";
import type { Kernel, Stretch, Tenant } from "./kernel.ts";
import { INPUT_CAPACITY, LONGEST_KERNEL_VALUE, NOT_ASCII, REFUSED } from "./layout.ts";

/**
 * If `drop` leaves at most this many bytes, they are checked again, so that the findings about the dropped bytes can be
 * forgotten.
 */
const LONGEST_RECHECKED = 1024;
const SHORTEST_UNESCAPED = 256;
/**
 * What decoding one value adds to `effort`: at least SHORT_EFFORT, and at most CALL_EFFORT, which is the cost of a call
 * of the engine's decoder.
 */
const SHORT_EFFORT = 96;
const CALL_EFFORT = 320;
/** `asAscii` is this many times as fast as decoding the window. */
const ASCII_ADVANTAGE = 4;
/**
 * Once decoding single values has cost more than `asAscii` would have, this many windows use `asAscii` from the start.
 */
const TEXT_TURNS = 32;
const BYTES_OF_A_LONG_TOKEN = 64;

export class ByteWindow implements Tenant {
  /** The kernel's input, or a copy of it. */
  utf8: Uint8Array = NO_BYTES;
  /** The number of bytes in the window, not counting an unfinished character at its end. */
  end = 0;
  /**
   * The time spent on decoding single values since bytes were last added. It is counted as the number of bytes that
   * decoding a whole window would get through in that time.
   */
  effort = 0;
  /** The part of that which `asAscii` would have spared. */
  #asciiEffort = 0;
  readonly #kernel: Kernel;
  /** The start of a character that follows `end`. */
  #partial = NO_BYTES;
  #checked = 0;
  #findings = 0;
  #textTurns = 0;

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
    this.effort = this.#asciiEffort = 0;
    return (this.#findings & REFUSED) === 0;
  }

  /** Leaves the first `length` bytes behind. Only `append` and `takeAll` may follow. */
  drop(length: number): void {
    this.utf8.copyWithin(0, length, this.end);
    this.#checked = this.end -= length;
    if (this.end <= LONGEST_RECHECKED) this.#checked = this.#findings = 0;
  }

  /** Gives all bytes, and starts afresh. */
  takeAll(): Uint8Array {
    const all = new Uint8Array(this.end + this.#partial.length);
    all.set(this.utf8.subarray(0, this.end));
    all.set(this.#partial, this.end);
    this.#partial = NO_BYTES;
    this.end = this.#checked = this.#findings = 0;
    return all;
  }

  includes(byte: number, from: number): boolean {
    return this.resident().occurs(byte, from);
  }

  measure(from: number, to: number): Stretch {
    return this.resident().measure(from, to, this.#findings);
  }

  decode(from: number, to: number, isAscii: boolean): string {
    const length = to - from;
    const effort = Math.min(SHORT_EFFORT + 2 * length, CALL_EFFORT);
    this.effort += effort;
    if (isAscii) this.#asciiEffort += effort;
    if (length <= LONGEST_SHORT) return decodeShort(this.utf8, from, to);
    return this.resident().slice(from, to, isAscii || length > LONGEST_KERNEL_VALUE);
  }

  /**
   * Whether to use `unescape` for a value of this length. The value must fit, and be long enough for the kernel to be
   * quicker than joining the pieces between its references.
   */
  unescapes(length: number): boolean {
    return length >= (laneControl.eager ? 0 : SHORTEST_UNESCAPED) && length <= LONGEST_KERNEL_VALUE;
  }

  unescape(from: number, to: number, isAscii: boolean, isAttribute: boolean, decodes: boolean): string {
    this.effort += CALL_EFFORT;
    return this.resident().unescape(from, to, isAscii, isAttribute, decodes);
  }

  /** Decodes at least the last `units` UTF-16 units before `end`, or all of them if there are fewer. */
  textBefore(end: number, units: number): string {
    let from = Math.max(0, end - 3 * units);
    while (from > 0 && (this.utf8[from] & 0xc0) === 0x80) from--;
    return decodeValid(this.utf8.subarray(from, end));
  }

  /**
   * Whether `asAscii` is likely to cost less than decoding the values one by one. `tokens` is the number of tokens on
   * the tape.
   */
  isWorthText(tokens: number): boolean {
    if (this.#asciiEffort * ASCII_ADVANTAGE > this.end) this.#textTurns = TEXT_TURNS;
    if (this.#textTurns === 0) return tokens * BYTES_OF_A_LONG_TOKEN > this.end;
    this.#textTurns--;
    return true;
  }

  /**
   * The window as text with one character for each byte, where U+007F stands in for each byte that is not ASCII.
   * Engines decode pure ASCII many times faster than other UTF-8.
   */
  asAscii(): string {
    if (this.#findings & NOT_ASCII) return this.resident().standIns(this.end);
    return decodeValid(this.utf8.subarray(0, this.end));
  }

  /** Gives the kernel, after loading this window's bytes into it again if another input has replaced them. */
  resident(): Kernel {
    const kernel = this.#kernel;
    if (this.utf8 === kernel.input) return kernel;
    kernel.admit(this);
    kernel.input.set(this.utf8.subarray(0, this.end));
    kernel.acceptBytes(this.end, this.end);
    this.utf8 = kernel.input;
    return kernel;
  }

  moveOut(): void {
    this.utf8 = this.utf8.slice(0, this.end);
  }
}
