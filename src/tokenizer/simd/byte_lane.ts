/**
 * Reads UTF-8 without decoding it, because decoding is most of the work where few values are wanted. This lasts for as
 * long as the kernel can take every token. Then the remaining bytes go back to the decoder, and the reader goes on with
 * text. The time from entering the lane to leaving it is called a stay.
 */
import { GREATER, LESS } from "../../syntax/chars.ts";
import type { XmlPosition } from "../../syntax/errors.ts";
import { concat, type Decoded } from "../input/encoding/decoder.ts";
import type { Feed } from "../input/feed.ts";
import { EXCERPT } from "../lines.ts";
import type { State } from "../state.ts";
import type { TextWindow } from "../window.ts";
import { ByteWindow } from "./byte_window.ts";
import { laneControl } from "./control.ts";
import { warmKernel } from "./lane.ts";
import { INPUT_CAPACITY, PAUSED, RAN_OUT } from "./layout.ts";

/** With fewer bytes than this, reading them as text is quicker than setting up the lane. */
const FEWEST_BYTES = 1024;
/**
 * Entering the lane means encoding the unfinished token again, which is not done for one of more characters than this.
 */
const LONGEST_TAKEN_OVER = 32 << 10;
/**
 * A stay of fewer bytes does not pay for entering and leaving. After each such stay, the next one is put off for
 * longer.
 */
const WORTHWHILE_STAY = 256 << 10;
const LONGEST_PAUSE = 8 << 20;
/** A stay starts with a window of this size, so that little is lost if it is cut short. Each next one is larger. */
const FIRST_WINDOW = 4 << 10;
/** The cap on `#gain`, so that early savings cannot make up for a long run of losses later. */
const GREATEST_GAIN = 64 << 10;
/**
 * How often an unfinished token may be read in vain before the lane exits. With text, `Backlog` avoids such rereading.
 */
const MOST_REREADINGS = 8;

export class ByteLane {
  /** The lane holds the input that follows the reader's text. */
  #isActive = false;
  readonly #state: State;
  readonly #size: number;
  readonly #feed: Feed;
  readonly #text: TextWindow;
  readonly #onExit: (rest: Decoded) => void;
  #window: ByteWindow | undefined = undefined;
  /** The next bytes are not for the kernel. */
  #mustExit = false;
  /** The bytes of the unfinished token that were read in vain. */
  #reread = 0;
  /**
   * The work saved by decoding single values instead of whole windows, counted in bytes. It turns negative where many
   * short values are wanted that are not ASCII.
   */
  #gain = 0;
  /** The bytes read since entering. */
  #stay = 0;
  #pause = 0;
  /** The offset in the input before which the lane is not entered. */
  #resumeAt = 0;
  /** The last place that was asked for, from which the next one is counted. */
  #counted: { index: number; position: XmlPosition } | undefined = undefined;

  /** `onExit` takes the input that the lane still held. */
  constructor(state: State, feed: Feed, text: TextWindow, onExit: (rest: Decoded) => void) {
    this.#state = state;
    this.#size = state.settings.byteWindow ?? state.settings.windowSize;
    this.#feed = feed;
    this.#text = text;
    this.#onExit = onExit;
  }

  /**
   * Takes one step towards the next window to tokenize, and enters or exits the lane where that pays. Gives false if
   * the step must be taken with decoded text, or if a chunk is needed. Unless it `mayRead` more input, the lane exits.
   */
  advance(mayRead: boolean): boolean {
    if (this.#state.tape.bytes !== undefined) this.#close();
    else if (!this.#isActive) {
      if (!mayRead || this.#text.backlog.hasNews || !this.#mayEnter()) return false;
      this.#enter(this.#text.takeRest());
    }
    if (mayRead && this.#open()) this.#text.hasTokens = true;
    else if (mayRead && !this.#mustExit && this.#feed.needsChunk) return false;
    else this.#exit();
    return true;
  }

  /** Whether the lane can take over between two windows of text. */
  #mayEnter(): boolean {
    const { depth, attributeRules, expansion, warnings, offset, index, tape } = this.#state;
    const waiting = this.#feed.undecodedLength;
    if (waiting < (laneControl.eager ? 1 : FEWEST_BYTES) || offset + index < this.#resumeAt) return false;
    if (depth === 0 || attributeRules !== undefined || expansion !== undefined || warnings?.isWaiting) return false;
    // UTF-8 cannot hold a lone surrogate.
    if (tape.text.length - index > LONGEST_TAKEN_OVER || /[\uD800-\uDFFF]/u.test(tape.text.slice(index))) return false;
    const kernel = warmKernel(tape.table, waiting);
    return (this.#window ??= kernel && new ByteWindow(kernel)) !== undefined;
  }

  /** Takes over, with the start of a token that the text has not finished. */
  #enter(unfinished: string): void {
    this.#isActive = true;
    this.#stay = this.#reread = 0;
    this.#gain = laneControl.eager ? GREATEST_GAIN : 0;
    this.#mustExit = !this.#window!.append(concat(new TextEncoder().encode(unfinished), this.#feed.takeHeld()));
  }

  /**
   * Adds bytes to the window until they may complete a token, and then makes it the tape's window. Gives false if the
   * bytes run out first, or if the lane must exit.
   */
  #open(): boolean {
    const window = this.#window!;
    while (!this.#mustExit && this.#feed.undecodedLength > 0) {
      const had = window.end;
      const size = Math.min(this.#size, FIRST_WINDOW + 2 * (this.#stay + had), window.room);
      const bytes = this.#feed.takeUndecoded(Math.min(size, INPUT_CAPACITY / 4));
      this.#mustExit = bytes.length === 0 || !window.append(bytes);
      if (this.#mustExit || !this.#mayEnd(0, had)) continue;
      this.#state.tape.useBytes(window);
      return true;
    }
    return false;
  }

  /** Adds tokens to the tape. */
  fill(): void {
    const state = this.#state;
    const window = this.#window!;
    const outcome = window.resident().scan(state, state.index + this.#size);
    if (outcome === PAUSED) return;
    // The kernel may also hand over a token that is merely cut short. So the lane exits only if the window may hold the
    // token's end.
    this.#mustExit = outcome !== RAN_OUT && this.#mayEnd(state.index, state.index);
    this.#text.hasTokens = false;
  }

  /** Drops the bytes that have been tokenized. */
  #close(): void {
    const state = this.#state;
    const window = this.#window!;
    const { index } = state;
    this.#text.skipTo(this.positionAt(index), window.textBefore(index, EXCERPT));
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
  }

  /** Hands the bytes that are left back to the decoder. */
  #exit(): void {
    const bytes = this.#window!.takeAll();
    const paid = this.#stay >= WORTHWHILE_STAY || laneControl.eager;
    this.#pause = paid ? 0 : Math.min(4 * this.#pause + FEWEST_BYTES, LONGEST_PAUSE);
    this.#resumeAt = this.#state.offset + 1 + this.#pause;
    this.#isActive = false;
    this.#onExit(this.#feed.decode(bytes));
  }

  /** The length in UTF-16 of the input that the lane holds. */
  get units(): number {
    return this.#isActive ? this.#window!.measure(0, this.#window!.end).units : 0;
  }

  /** The place of the byte at `index` in the window. */
  positionAt(index: number): XmlPosition {
    const known = this.#counted !== undefined && this.#counted.index <= index ? this.#counted : undefined;
    const { line, column, offset } = known?.position ?? this.#text.origin;
    const { breaks, units, lastLine } = this.#window!.measure(known?.index ?? 0, index);
    const position = { line: line + breaks, column: lastLine + (breaks === 0 ? column : 1), offset: offset + units };
    this.#counted = { index, position };
    return { ...position };
  }

  /** Whether the window, from the index `from` on, holds a byte that could end the token at `start`. */
  #mayEnd(start: number, from: number): boolean {
    const window = this.#window!;
    return window.includes(window.utf8[start] === LESS ? GREATER : LESS, from);
  }
}
