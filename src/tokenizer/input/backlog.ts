/** Collects the windows that an unfinished token spans, and says when reading it again is worth the time. */
import { EndWatch, type QuotingToken } from "./end_watch.ts";

export interface TokenKind {
  readonly opening: RegExp;
  readonly terminator: string;
  readonly name: string;
  /** Set where the terminator may also stand inside the token. */
  readonly quoting?: QuotingToken;
}

const KINDS: readonly TokenKind[] = [
  { opening: /^(?!<)/, terminator: "<", name: "text" },
  { opening: /^<!--/, terminator: "-->", name: "a comment" },
  { opening: /^<!\[CDATA\[/, terminator: "]]>", name: "a CDATA section" },
  { opening: /^<!DOCTYPE/, terminator: ">", name: "the DOCTYPE", quoting: "doctype" },
  { opening: /^<\?xml[ \t\r\n]/, terminator: ">", name: "the XML declaration", quoting: "declaration" },
  { opening: /^<\?/, terminator: "?>", name: "a processing instruction" },
  { opening: /^</, terminator: ">", name: "a tag", quoting: "tag" },
];

export function kindOfToken(start: string): TokenKind {
  return KINDS.find(({ opening }) => opening.test(start))!;
}

/** With fewer characters than this, the start of a token may not yet show what kind of token it is. */
const TELLING_LENGTH = 16;
/**
 * An unfinished tag is read again whenever a ">" arrives, although that may stand in an attribute value. Once this many
 * characters have been read in vain, an `EndWatch` looks for the tag's true end instead.
 */
const FREE_REREADING = 1 << 20;
/**
 * A fault, such as a missing quote, can hide a token's end from its `EndWatch`. So up to this length, a watched token
 * is also read again each time that its length has doubled.
 */
const LONGEST_SUSPECT = 1 << 20;
/**
 * A token that passes `maxTokenLength` is normally joined and read once more, in case it holds another fault. If the
 * limit is above this length and no end is in sight, the token is refused without being joined.
 */
const LONGEST_DOOMED = 32 << 20;

export class Backlog {
  /** The token has passed its limit with no end in sight. */
  hopeless = false;
  #parts: string[] = [];
  #length = 0;
  /**
   * The number of short windows in a row at the end of `#parts`. They are joined in groups as they come, since a list
   * of millions of them would take more memory than their text.
   */
  #loose = 0;
  #terminator = "";
  #tail = "";
  #mayBeComplete = false;
  #reread = 0;
  #lengthAtLastTry = 0;
  #watch: EndWatch | undefined = undefined;
  /** The token went on past the end that `#watch` found. That can happen with a faulty DOCTYPE that `lenient` skips. */
  #misled = false;

  /** Some window has not been shown to the tokenizer. */
  get hasNews(): boolean {
    return this.#parts.length > 1;
  }

  /**
   * Starts with the `rest` of the window, which the tokenizer could not finish. `again` is true if it stopped at the
   * same token last time.
   */
  begin(rest: string, again: boolean): void {
    this.#reread = again ? this.#reread + rest.length : 0;
    if (!again) this.#watch = undefined;
    this.#misled = this.#watch?.ended === true;
    this.#parts = [rest];
    this.#length = this.#lengthAtLastTry = rest.length;
    this.#loose = 0;
    this.#mayBeComplete = rest.length < TELLING_LENGTH;
    if (this.#mayBeComplete) return;
    const { terminator, quoting } = kindOfToken(rest);
    this.#terminator = terminator;
    this.#tail = rest.slice(-2);
    if (this.#watch !== undefined || quoting === undefined) return;
    // A DOCTYPE is watched from the start, because it expands entities, so even a short one can be slow to read again.
    if (quoting === "doctype" || this.#reread > FREE_REREADING) (this.#watch = new EndWatch(quoting)).see(rest);
  }

  /** Adds a window, and tells whether to try the token again. */
  add(window: string, maxTokenLength: number): boolean {
    const parts = this.#parts;
    parts.push(window);
    this.#length += window.length;
    this.#loose = window.length < 256 ? this.#loose + 1 : 0;
    if (this.#loose === 1024) {
      parts.push(parts.splice(-1024).join(""));
      this.#loose = 0;
    }
    if (!this.#mayBeComplete) {
      const terminator = this.#terminator;
      const seam = terminator.length > 1 ? this.#tail + window.slice(0, 2) : "";
      this.#mayBeComplete = window.includes(terminator) || seam.includes(terminator);
      this.#tail = window.length > 1 ? window.slice(-2) : seam.slice(-2);
    }
    this.#watch?.see(window);
    const mayEnd = this.#misled ? this.#length >= 2 * this.#lengthAtLastTry : this.#watch?.ended ?? this.#mayBeComplete;
    if (this.#length > maxTokenLength) {
      this.hopeless = !mayEnd && maxTokenLength > LONGEST_DOOMED;
      return true;
    }
    return mayEnd ||
      (this.#mayBeComplete && this.#length >= 2 * this.#lengthAtLastTry && this.#length <= LONGEST_SUSPECT);
  }

  /** The token's start with all that followed, as one flat string. */
  take(): string {
    const parts = this.#parts;
    this.#parts = [];
    return parts.length === 2 && parts[0] === "" ? parts[1] : parts.join("");
  }
}
