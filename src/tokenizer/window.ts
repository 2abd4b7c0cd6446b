/** The stretch of decoded text that is being tokenized, and where it lies in the input. */
import type { XmlPosition } from "../syntax/errors.ts";
import { tokenTooLong } from "../syntax/fault.ts";
import { Backlog } from "./input/backlog.ts";
import { Lines, type ResumePoint } from "./lines.ts";
import { Lane } from "./simd/lane.ts";
import { INPUT_CAPACITY } from "./simd/layout.ts";
import type { State } from "./state.ts";

/**
 * `positionLater` counts at once in a window longer than this. Each answer that is put off counts the lines anew, which
 * in a long window could add up to quadratic time.
 */
const LONGEST_RECOUNT = 256 << 10;

/** The text itself is the tape's `text`. While the byte lane holds the input, it is empty. */
export class TextWindow {
  /** The window, be it text or bytes, has tokens that are not read yet. */
  hasTokens = false;
  /** The backlog holds the rest of the window. */
  isWaiting = false;
  /** Where the tape starts in the window. */
  floor = 0;
  /** The length of the input so far, without what the byte lane holds. */
  received = 0;
  /** What is added to each offset that is reported. */
  shift = 0;
  lines: Lines = new Lines();
  readonly backlog: Backlog = new Backlog();
  /** Hands the bytes of the text to the kernel. Undefined if the options rule the kernel out. */
  readonly lane: Lane | undefined;
  readonly #state: State;

  constructor(state: State) {
    this.#state = state;
    // The kernel does not check `maxTokenLength`, so it is used only if every token that fits in its input is within
    // that limit.
    this.lane = state.settings.simd && state.settings.maxTokenLength > INPUT_CAPACITY ? new Lane() : undefined;
  }

  /** Takes the text that comes next, and the bytes that it was decoded from if the kernel can use them. */
  add(text: string, bytes: Uint8Array | undefined): void {
    const { maxTokenLength } = this.#state.settings;
    this.received += text.length;
    this.#dropRead();
    if (!this.backlog.add(text, maxTokenLength)) return;
    if (this.backlog.hopeless) throw tokenTooLong(maxTokenLength, 0);
    this.useBacklog(bytes, text.length);
  }

  useBacklog(bytes?: Uint8Array, units = 0): void {
    this.lane?.offer(bytes, units);
    this.#state.tape.text = this.backlog.take();
    this.lines.windowGrew();
    this.isWaiting = false;
    this.hasTokens = true;
  }

  /** Gives the text that is not read yet, and leaves the window empty. */
  takeRest(): string {
    const { tape } = this.#state;
    this.#dropRead();
    const rest = tape.text;
    this.received = this.#state.offset;
    this.backlog.begin(tape.text = "", false);
    return rest;
  }

  /** Moves the empty window on to `position`, past input that was read as bytes and ended in the text `last`. */
  skipTo(position: XmlPosition, last: string): void {
    this.lines = Lines.from({ ...position, before: this.lines.lastCharacters(last, last.length) });
    this.received = this.#state.offset = position.offset - this.shift;
  }

  /** Makes all later positions count as if the next token stood at `point`. */
  countFrom(point: ResumePoint): void {
    this.#dropRead();
    this.lines = Lines.from(point);
    this.shift = point.offset - this.#state.offset;
  }

  /** Where the window starts, if it is empty. */
  get origin(): XmlPosition {
    return this.lines.positionAt("", 0, this.#state.offset + this.shift, 0);
  }

  positionAt(index: number): XmlPosition {
    return this.lines.positionAt(this.#state.tape.text, index, this.#state.offset + this.shift, this.floor);
  }

  /** Gives a function that works out the place of `index`, or undefined if that must not be put off. */
  positionLater(index: number): (() => XmlPosition) | undefined {
    const { text } = this.#state.tape;
    if (text.length > LONGEST_RECOUNT) return undefined;
    const lines = this.lines.snapshot();
    const offset = this.#state.offset + this.shift;
    return () => lines.positionAt(text, index, offset, 0);
  }

  /** Drops the text that has been read, and puts the rest in the backlog. */
  #dropRead(): void {
    if (this.isWaiting) return;
    const state = this.#state;
    const { tape, index: read } = state;
    if (read > 0) {
      this.lines.moveOn(tape.text, read, this.lane?.breaks);
      tape.text = tape.text.slice(read);
      state.offset += read;
      state.index = this.floor = 0;
    }
    this.backlog.begin(tape.text, read === 0);
    this.isWaiting = true;
  }
}
