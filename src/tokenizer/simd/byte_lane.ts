/**
 * Reads UTF-8 without decoding it, for as long as the kernel can do so alone. At anything else the bytes that are left
 * go back to the decoder, and the reader goes on with text. Decoding is most of the work where few values are wanted.
 */
import { GREATER, LESS } from "../../syntax/chars.ts";
import type { XmlPosition } from "../../syntax/errors.ts";
import { concat } from "../input/encoding/decoder.ts";
import type { Feed } from "../input/feed.ts";
import type { State } from "../state.ts";
import { ByteWindow } from "./byte_window.ts";
import { laneControl } from "./kernel.ts";
import { warmKernel } from "./lane.ts";
import { INPUT_CAPACITY, PAUSED, RAN_OUT } from "./layout.ts";

/** Fewer bytes are read as text before they could be set up. */
const FEWEST_BYTES = 1024;
/** An unfinished token that is longer, in characters, is not encoded again. */
const LONGEST_TAKEN_OVER = 32 << 10;
/** A stay of fewer bytes has not paid for entering and leaving, and the next one is put off for ever longer. */
const WORTHWHILE_STAY = 256 << 10;
const LONGEST_PAUSE = 8 << 20;
/** A stay starts with a window of this size, so that little is lost if it is cut short. Each next one is larger. */
const FIRST_WINDOW = 4 << 10;
/** What was saved earlier makes up for only so much that is lost later. */
const GREATEST_GAIN = 64 << 10;
/** How often an unfinished token may be read in vain. The backlog of text has a way to avoid that. */
const MOST_REREADINGS = 8;

export class ByteLane {
  /** The lane holds the input that follows the reader's text. */
  isActive = false;
  readonly #state: State;
  readonly #feed: Feed;
  #window: ByteWindow | undefined = undefined;
  /** The next bytes are not for the kernel. */
  #mustExit = false;
  /** The bytes of the unfinished token that were read in vain. */
  #reread = 0;
  /** What decoding single values has saved, in bytes. It is a loss where many short ones are wanted that are not ASCII. */
  #gain = 0;
  /** The bytes read since entering. */
  #stay = 0;
  #pause = 0;
  /** The offset in the input before which the lane is not entered. */
  #resumeAt = 0;
  /** The last place that was asked for, from which the next one is counted. */
  #counted: { index: number; position: XmlPosition } | undefined = undefined;

  constructor(state: State, feed: Feed) {
    this.#state = state;
    this.#feed = feed;
  }

  /** Whether the lane can take over between two windows of text. */
  get mayEnter(): boolean {
    const { depth, attributeRules, expansion, warnings, offset, index, tape } = this.#state;
    const waiting = this.#feed.undecodedLength;
    if (waiting < (laneControl.eager ? 1 : FEWEST_BYTES) || offset + index < this.#resumeAt) return false;
    if (depth === 0 || attributeRules !== undefined || expansion !== undefined || warnings?.isWaiting) return false;
    // UTF-8 cannot hold a lone surrogate.
    if (tape.text.length - index > LONGEST_TAKEN_OVER || /\p{Cs}/u.test(tape.text.slice(index))) return false;
    const kernel = warmKernel(tape.table, waiting);
    return (this.#window ??= kernel && new ByteWindow(kernel)) !== undefined;
  }

  /** Takes over, with the start of a token that the text has not finished. */
  enter(unfinished: string): void {
    this.isActive = true;
    this.#stay = this.#reread = 0;
    this.#gain = laneControl.eager ? GREATEST_GAIN : 0;
    this.#mustExit = !this.#window!.append(concat(new TextEncoder().encode(unfinished), this.#feed.takeHeld()));
  }

  /** Adds bytes until they are worth a scan, and puts them under the tape. Gives false if it has run out of them. */
  open(): boolean {
    const window = this.#window!;
    while (!this.#mustExit && this.#feed.undecodedLength > 0) {
      const had = window.end;
      const size = Math.min(this.#state.settings.windowSize, FIRST_WINDOW + 2 * (this.#stay + had), window.room);
      const bytes = this.#feed.takeUndecoded(Math.min(size, INPUT_CAPACITY / 4));
      this.#mustExit = bytes.length === 0 || !window.append(bytes);
      if (this.#mustExit || !this.#mayEnd(0, had)) continue;
      this.#state.tape.useBytes(window);
      return true;
    }
    return false;
  }

  /** Whether the lane can keep its bytes until another chunk comes. */
  get canWait(): boolean {
    return !this.#mustExit && this.#feed.needsChunk;
  }

  /** Adds tokens to the tape. Gives false if the window has no more. */
  fill(): boolean {
    const state = this.#state;
    const window = this.#window!;
    const outcome = window.resident().scan(state, state.index + state.settings.windowSize);
    if (outcome === PAUSED) return true;
    // The kernel also hands over a token that is merely cut short.
    this.#mustExit = outcome !== RAN_OUT && this.#mayEnd(state.index, state.index);
    return false;
  }

  /** Leaves behind what the tape has had. Gives at least its last `units`. */
  close(units: number): string {
    const state = this.#state;
    const window = this.#window!;
    const { index } = state;
    const last = window.textBefore(index, units);
    this.#stay += index;
    this.#reread = index === 0 ? this.#reread + window.end : 0;
    if (this.#reread > MOST_REREADINGS * window.end) this.#mustExit = true;
    this.#gain = Math.min(this.#gain + index - window.effort, GREATEST_GAIN);
    if (this.#gain < 0) {
      this.#mustExit = true;
      this.#stay = 0;
      this.#pause = Math.max(this.#pause, WORTHWHILE_STAY / 4);
    }
    window.drop(index);
    state.tape.text = "";
    state.index = 0;
    this.#counted = undefined;
    return last;
  }

  /** Gives the bytes that are left, for the decoder. */
  exit(): Uint8Array {
    const bytes = this.#window!.takeAll();
    const paid = this.#stay >= WORTHWHILE_STAY || laneControl.eager;
    this.#pause = paid ? 0 : Math.min(4 * this.#pause + FEWEST_BYTES, LONGEST_PAUSE);
    this.#resumeAt = this.#state.offset + 1 + this.#pause;
    this.isActive = false;
    return bytes;
  }

  /** The length in UTF-16 of the input that the lane holds. */
  get units(): number {
    return this.isActive ? this.#window!.measure(0, this.#window!.end).units : 0;
  }

  /** The place of the byte at `index` in the window, which starts at `origin`. */
  positionAt(index: number, origin: XmlPosition): XmlPosition {
    const known = this.#counted !== undefined && this.#counted.index <= index ? this.#counted : undefined;
    const { line, column, offset } = known?.position ?? origin;
    const { breaks, units, lastLine } = this.#window!.measure(known?.index ?? 0, index);
    const position = { line: line + breaks, column: lastLine + (breaks === 0 ? column : 1), offset: offset + units };
    this.#counted = { index, position };
    return { ...position };
  }

  /** Whether the token at `start` has a byte from `from` on that could end it. */
  #mayEnd(start: number, from: number): boolean {
    const window = this.#window!;
    return window.includes(window.byteAt(start) === LESS ? GREATER : LESS, from);
  }
}
