/**
 * Indents a run of sibling elements at once, by copying from a window of bytes. It takes only elements that end on the
 * tape, in which each element has either children or text, and each start tag has one line.
 */
import { ByteOutput, DECLINED, isBlankIn, windowOf } from "../../../select/copy/output.ts";
import * as chars from "../../../syntax/chars.ts";
import * as tokens from "../../../tokenizer/tape.ts";
import { Piece } from "../../../writer/output.ts";
import { LOOKAHEAD } from "./indenter.ts";
import { mayPreserveSpace, type Prose } from "../prose.ts";
import type { Spacer } from "./spacer.ts";
import { latin1Text } from "./verbatim.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, START, TEXT } = tokens;
const { CR, GREATER, SPACE } = chars;

/** Deeper down, the indents of one tape could take many megabytes. */
const DEEPEST = 64;

export interface Run {
  /** The number of bytes from the start of the first tag to the start of the last. */
  readonly length: number;
  /** Those bytes with their new white space, a character for each. */
  readonly indented: string;
  readonly lastToken: number;
}

export class Runs {
  readonly #spacer: Spacer;
  readonly #prose: Prose;
  readonly #output = new ByteOutput();
  /** The white space before a tag, by depth. */
  readonly #gaps: Uint8Array[] = [];
  readonly #gapPieces: Piece[] = [];
  /** The start tags of this tape whose elements were found unusual, so that none is read many times. */
  readonly #declined = new Set<number>();
  #tape!: tokens.Tape;
  #window: Uint8Array | undefined = undefined;
  /** The window before this index has gone to the output. */
  #copied = 0;
  /** Where the latest tag starts. */
  #lastTag = 0;

  constructor(spacer: Spacer, prose: Prose) {
    this.#spacer = spacer;
    this.#prose = prose;
  }

  begin(tape: tokens.Tape): void {
    this.#tape = tape;
    this.#window = tape.lastStart < LOOKAHEAD ? windowOf(tape) : undefined;
    this.#declined.clear();
    if (this.#spacer.usualGap(0) === undefined) this.#window = undefined;
    while (this.#window !== undefined && this.#gaps.length <= DEEPEST) {
      const gap = this.#spacer.usualGap(this.#gaps.length)!;
      this.#gaps.push(new TextEncoder().encode(gap));
      this.#gapPieces.push(new Piece(gap));
    }
  }

  /** The longest run that starts at the start tag `first`, if there is one. */
  from(first: number, depth: number): Run | undefined {
    // The first token of a window may have been decoded and encoded again, and so differ from the input's bytes.
    if (this.#window === undefined || first === 0 || this.#declined.has(first)) return undefined;
    const tape = this.#tape;
    const output = this.#output;
    const start = this.#copied = tape.startOf(first);
    let lastToken = DECLINED;
    let end = 0;
    let length = output.length = 0;
    for (let token = first; token < tape.end && tape.kind(token) === START; token = this.#afterBlanks(lastToken)) {
      const last = this.#element(token, depth, token > first);
      if (last === DECLINED) break;
      lastToken = last;
      end = this.#lastTag;
      length = output.length + end - this.#copied;
    }
    if (lastToken === DECLINED) return undefined;
    if (end > this.#copied) output.copy(this.#window, this.#copied, end);
    return { length: end - start, indented: latin1Text(output.bytes.subarray(0, length)), lastToken };
  }

  /** Gives the element's END token, or `DECLINED`. */
  #element(tag: number, depth: number, needsGap: boolean): number {
    if (depth >= DEEPEST) return DECLINED;
    if (needsGap) this.#putGap(tag, depth);
    const prose = this.#prose.enter(this.#tape, tag);
    const last = prose === "parent" ? DECLINED : this.#content(tag, depth, prose === "own");
    this.#prose.leave();
    if (last === DECLINED) this.#declined.add(tag);
    return last;
  }

  #content(tag: number, depth: number, isProse: boolean): number {
    const tape = this.#tape;
    const content = tape.after(tag);
    if (content === tape.end || !this.#hasOneLine(tag, content)) return DECLINED;
    let token = content;
    while (token < tape.end && (tape.kind(token) === TEXT || tape.kind(token) === CDATA)) token = tape.next(token);
    if (token === tape.end) return DECLINED;
    if (tape.kind(token) === END) {
      this.#lastTag = tape.startOf(tape.isEmptyTag(token) ? tag : token);
      return token;
    }
    if (isProse) return DECLINED;
    for (let attribute = tape.next(tag); attribute < content; attribute = tape.next(attribute)) {
      if (mayPreserveSpace(tape, attribute)) return DECLINED;
    }
    token = this.#blanksFrom(content);
    while (token < tape.end && tape.kind(token) === START) {
      const last = this.#element(token, depth + 1, true);
      if (last === DECLINED) return DECLINED;
      token = this.#afterBlanks(last);
    }
    if (token === tape.end || tape.kind(token) !== END) return DECLINED;
    this.#putGap(token, depth);
    this.#lastTag = tape.startOf(token);
    return token;
  }

  /** Line breaks inside the values do not count, as they never move. */
  #hasOneLine(tag: number, content: number): boolean {
    const tape = this.#tape;
    const window = this.#window!;
    let at = tape.startOf(tag) + tape.name(tag).qname.length;
    for (let attribute = tape.next(tag); attribute < content; attribute = tape.next(attribute)) {
      const value = tape.startOf(attribute);
      // Between two values there is mostly `" name="`, where only the space needs a look.
      if (value - at === tape.name(attribute).qname.length + 4 && window[at + 1] === SPACE) at = value;
      for (; at < value; at++) if (window[at] <= CR) return false;
      at = tape.endOf(attribute);
    }
    for (let byte; (byte = window[at]) !== GREATER; at++) if (byte <= CR) return false;
    return true;
  }

  #afterBlanks(token: number): number {
    return this.#blanksFrom(this.#tape.next(token));
  }

  /** The first token from this one on that is not text of white space alone. */
  #blanksFrom(token: number): number {
    const tape = this.#tape;
    while (token < tape.end && tape.kind(token) === TEXT && isBlankIn(tape, this.#window!, token)) {
      token = tape.next(token);
    }
    return token;
  }

  /** Replaces the white space before a tag, unless it is right as it is. */
  #putGap(tag: number, depth: number): void {
    const window = this.#window!;
    const gap = this.#gaps[depth];
    const end = this.#tape.startOf(tag);
    let start = end;
    let left = gap.length;
    for (; left > 0 && window[start - 1] === gap[left - 1]; left--) start--;
    if (left === 0 && window[start - 1] > SPACE) return;
    while (window[start - 1] <= SPACE) start--;
    this.#output.copy(window, this.#copied, start);
    this.#output.piece(this.#gapPieces[depth]);
    this.#copied = end;
  }
}
