/** Lines, columns and excerpts. They are worked out when someone asks, and when a window is left behind. */
import { CR, LF } from "../syntax/chars.ts";
import type { XmlPosition } from "../syntax/errors.ts";

/** How far the counting has come. All four indices are relative to the window. */
interface Count {
  index: number;
  line: number;
  lineStart: number;
  /**
   * The next LF and the next CR, or -1 before the first search. Remembering them means that a window with no such
   * character is searched only once.
   */
  nextLf: number;
  nextCr: number;
}

/** A position from which counting can go on: it has the text before it that an excerpt would show. */
export interface ResumePoint extends XmlPosition {
  readonly before: string;
}

export const EXCERPT = 40;

export class Lines {
  #count: Count = { index: 0, line: 1, lineStart: 0, nextLf: -1, nextCr: -1 };
  /** The count at the start of the tape. Counting starts again from here when an earlier place is asked for. */
  #mark: Count = { ...this.#count };
  /** The last characters before the window. */
  #before = "";

  /** Makes the counter for a window that starts at `place`. */
  static from({ line, column, before }: ResumePoint): Lines {
    const lines = new Lines();
    lines.#count.line = lines.#mark.line = line;
    lines.#count.lineStart = lines.#mark.lineStart = 1 - column;
    lines.#before = before;
    return lines;
  }

  /**
   * The place of `index` in the window `text`, which starts at `offset` in the input. The caller promises never to ask
   * about an index before `floor`.
   */
  positionAt(text: string, index: number, offset: number, floor: number): XmlPosition {
    if (index < this.#count.index || (this.#mark.index < floor && floor < this.#count.index)) {
      this.#count = { ...this.#mark };
    }
    if (this.#mark.index < floor) {
      this.#countTo(text, floor);
      this.#mark = { ...this.#count };
    }
    this.#countTo(text, index);
    return { line: this.#count.line, column: index - this.#count.lineStart + 1, offset: offset + index };
  }

  /** A copy that can still be asked about this window after the original has moved on. */
  snapshot(): Lines {
    const copy = new Lines();
    copy.#count = { ...this.#mark };
    copy.#mark = { ...this.#mark };
    copy.#before = this.#before;
    return copy;
  }

  /**
   * Leaves the window's first `length` characters behind. `breaks` is the number of line ends in the whole window, if
   * the caller knows it.
   */
  moveOn(text: string, length: number, breaks?: number): void {
    if (length < this.#count.index) this.#count = this.#mark;
    if (breaks === undefined || this.#count.index > 0) this.#countTo(text, length);
    else if (breaks > 0) this.#jump(text, length, breaks - countBreaks(text, length));
    const { line, lineStart } = this.#count;
    this.#count = { index: 0, line, lineStart: lineStart - length, nextLf: -1, nextCr: -1 };
    this.#mark = { ...this.#count };
    this.#before = this.lastCharacters(text, length);
  }

  /** Call this when text was appended to the window, before any of the window has been counted. */
  windowGrew(): void {
    this.#count.nextLf =
      this.#count.nextCr =
      this.#mark.nextLf =
      this.#mark.nextCr =
        -1;
  }

  /**
   * The line up to a fault, with a caret under the fault. The rest of the line is left out, because it may not have
   * arrived yet.
   */
  excerpt(text: string, index: number, length: number): string {
    const before = this.lastCharacters(text, index).replace(/^[^]*[\r\n]/, "");
    const at = text.slice(index, index + Math.min(length, EXCERPT)).replace(/[\r\n][^]*/, "");
    if (before + at === "") return "";
    const shown = (before + at).replace(/\t/g, " ").replace(/[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu, "\uFFFD");
    return `  ${shown}\n  ${" ".repeat([...before].length)}^`;
  }

  lastCharacters(text: string, end: number): string {
    return end >= EXCERPT ? text.slice(end - EXCERPT, end) : (this.#before + text.slice(0, end)).slice(-EXCERPT);
  }

  #countTo(text: string, end: number): void {
    const count = this.#count;
    if (end === count.index) return;
    let { line, lineStart, nextCr, nextLf } = count;
    if (nextCr < 0) nextCr = find(text, "\r", 0);
    if (nextLf < 0) nextLf = find(text, "\n", 0);
    const hasCr = nextCr < end || lineStart === count.index;
    for (; nextCr < end; nextCr = find(text, "\r", nextCr + 1)) {
      line++;
      lineStart = nextCr + 1;
    }
    for (; nextLf < end; nextLf = find(text, "\n", nextLf + 1)) {
      if (!hasCr || !this.#followsCr(text, nextLf)) line++;
      if (nextLf >= lineStart) lineStart = nextLf + 1;
    }
    count.index = end;
    count.line = line;
    count.lineStart = lineStart;
    count.nextCr = nextCr;
    count.nextLf = nextLf;
  }

  #jump(text: string, end: number, breaks: number): void {
    if (breaks === 0) return;
    let lineStart = end;
    while (text.charCodeAt(lineStart - 1) !== LF && text.charCodeAt(lineStart - 1) !== CR) lineStart--;
    this.#count.lineStart = lineStart;
    this.#count.line += text.charCodeAt(0) === LF && this.#followsCr(text, 0) ? breaks - 1 : breaks;
  }

  #followsCr(text: string, index: number): boolean {
    return index > 0 ? text.charCodeAt(index - 1) === CR : this.#before.endsWith("\r");
  }
}

function countBreaks(text: string, from: number): number {
  let breaks = 0;
  for (let at = text.indexOf("\n", from); at >= 0; at = text.indexOf("\n", at + 1)) breaks++;
  for (let at = text.indexOf("\r", from); at >= 0; at = text.indexOf("\r", at + 1)) if (text[at + 1] !== "\n") breaks++;
  return breaks;
}

function find(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}
