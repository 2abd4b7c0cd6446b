/** One reader's use of the SIMD kernel: what it has loaded, and when the kernel is worth entering. */
import { type InternedNames, sharedNames } from "../interned_names.ts";
import type { State } from "../state.ts";
import { TAPE_FULL } from "../tape.ts";
import { laneControl, prefersUtf16 } from "./control.ts";
import { type Kernel, kernelFor } from "./kernel.ts";
import { INPUT_CAPACITY, LONGEST_KERNEL_VALUE, PAUSED, RAN_OUT } from "./layout.ts";

/** Compiling the kernel takes as long as reading this much without it, so a process first reads this much. */
const WARM_UP = 32 << 10;
/** If less than this is left of a window, the productions read it in less time than loading it would take. */
const SHORTEST_LOAD = 192;
const SHORTEST_DECODED = 512;
/** How much text is encoded at a time where its bytes are not at hand. */
const SLICE = 64 << 10;
/** A scan that stays below both of these, in words of tape and in characters read, has cost more than it saved. */
const WORTHWHILE_WORDS = 4 * 8;
const WORTHWHILE_LENGTH = 128;
const LONGEST_PAUSE = 256 << 10;

let offered = 0;

/** The kernel, once the process has read enough for it, counting the `coming` bytes. */
export function warmKernel(table: InternedNames, coming: number): Kernel | undefined {
  if (offered + coming < WARM_UP && !laneControl.eager) return undefined;
  if (!laneControl.eager) offered = WARM_UP;
  return kernelFor(table);
}

/**
 * Decodes a window with the kernel, where that is quicker than the engine's decoder. Gives undefined where it is not,
 * and for bytes that the kernel refuses.
 */
export function decodeInKernel(bytes: Uint8Array): string | undefined {
  const pays = (bytes.length >= SHORTEST_DECODED || laneControl.eager) && bytes.length <= LONGEST_KERNEL_VALUE;
  return pays && prefersUtf16() ? warmKernel(sharedNames(), bytes.length)?.decode(bytes) : undefined;
}

export class Lane {
  /** The offset in the input before which the kernel is not entered. */
  resumeAt = 0;
  /** The number of line ends in the window, if all of it was loaded. */
  breaks: number | undefined = undefined;
  #kernel: Kernel | undefined = undefined;
  /**
   * `#load` is the value of `kernel.loads` after this reader's last load, and differs from it once that input has been
   * replaced. `#end` is the index in the window at which the loaded text ends.
   */
  #load = -1;
  #end = 0;
  /**
   * The UTF-8 from which the window's last `#units` were decoded. It is dropped before the source can reuse its buffer.
   */
  #bytes: Uint8Array | undefined = undefined;
  #units = 0;
  #pause = 0;
  /** The offset in the input before which nothing is loaded. */
  #restUntil = 0;

  /** Tells of a new window, which ends with `units` of text that were decoded from `bytes`. */
  offer(bytes: Uint8Array | undefined, units: number): void {
    this.#load = -1;
    this.breaks = undefined;
    this.#bytes = bytes;
    this.#units = units;
    if (offered < WARM_UP) offered += units;
  }

  /** Forgets the bytes that were offered. Call it before the user's code runs, since that code may overwrite them. */
  withdraw(): void {
    this.#bytes = undefined;
  }

  /** Makes tokens as far as the kernel can. Gives false if the window ends inside the next one. */
  run(state: State, stop: number): boolean {
    const { tape, index: from } = state;
    const { text, end: first } = tape;
    const kernel = this.#kernel ??= warmKernel(tape.table, 0);
    const loaded = kernel !== undefined && this.#load === kernel.loads && from < this.#end;
    if (kernel === undefined || (!loaded && text.length - from < SHORTEST_LOAD && !laneControl.eager)) {
      this.resumeAt = state.offset + text.length;
      return true;
    }
    if (!loaded && state.offset + from < this.#restUntil) {
      this.resumeAt = this.#restUntil;
      return true;
    }
    if (!loaded) this.#loadFrom(kernel, state, SLICE);
    let outcome = kernel.scan(state, stop);
    for (let slice = SLICE; outcome === RAN_OUT && this.#end < text.length; slice *= 4) {
      if (state.index >= stop || tape.end >= TAPE_FULL || slice > 4 * INPUT_CAPACITY) break;
      if (state.offset + state.index < this.#restUntil) break;
      this.#loadFrom(kernel, state, slice);
      outcome = kernel.scan(state, stop);
    }
    if (outcome === RAN_OUT && this.#end === text.length) return state.index === text.length;
    if (tape.end - first >= WORTHWHILE_WORDS || state.index - from >= WORTHWHILE_LENGTH) this.#pause >>= 1;
    else if (outcome !== PAUSED && !laneControl.eager) this.#pause = Math.min(2 * this.#pause + 1, LONGEST_PAUSE);
    if (outcome !== PAUSED) this.resumeAt = state.offset + state.index + 1 + this.#pause;
    return true;
  }

  #loadFrom(kernel: Kernel, { tape: { text }, index, offset }: State, slice: number): void {
    const bytes = this.#bytes;
    const head = text.length - this.#units;
    const whole = bytes !== undefined && head + bytes.length <= INPUT_CAPACITY;
    this.#bytes = undefined;
    if (whole) this.#end = kernel.load(0, text.slice(0, head), bytes, this.#units);
    if (whole && this.#end === text.length) this.breaks = kernel.countBreaks();
    else {
      // The slice must not end between the halves of a surrogate pair.
      const end = index + slice < text.length && (text.charCodeAt(index + slice) & 0xfc00) === 0xdc00 ? 1 : 0;
      this.#end = kernel.load(index, text.slice(index, index + slice + end));
      // Encoding text that is mostly not ASCII takes longer than reading it with the productions, so after such text
      // nothing is loaded for a while.
      const dense = kernel.length > 1.5 * (this.#end - index) && !laneControl.eager;
      if (dense) this.#restUntil = offset + this.#end + LONGEST_PAUSE;
    }
    this.#load = kernel.loads;
  }
}
