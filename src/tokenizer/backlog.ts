/** Collects the windows that an unfinished token spans, and says when reading it again is worth the time. */

export interface TokenKind {
  readonly opening: string;
  readonly terminator: string;
  readonly name: string;
}

const KINDS: readonly TokenKind[] = [
  { opening: "<!--", terminator: "-->", name: "a comment" },
  { opening: "<![CDATA[", terminator: "]]>", name: "a CDATA section" },
  { opening: "<!DOCTYPE", terminator: ">", name: "the DOCTYPE" },
  { opening: "<?", terminator: "?>", name: "a declaration or processing instruction" },
  { opening: "<", terminator: ">", name: "a tag" },
  { opening: "", terminator: "<", name: "text" },
];

export function kindOfToken(start: string): TokenKind {
  return KINDS.find(({ opening }) => start.startsWith(opening))!;
}

/** A shorter start may not yet show what kind of token it is. */
const TELLING_LENGTH = 16;
/** Characters that may be read again for free. Beyond them, the tries are spaced so that their sum stays linear. */
const FREE_REREADING = 1 << 20;
/** A longer token that is over the limit is not joined only to look for another fault in it. */
const LONGEST_DOOMED = 32 << 20;

export class Backlog {
  /** The token has passed its limit with no end in sight. */
  hopeless = false;
  #parts: string[] = [];
  #length = 0;
  /** Short windows are joined as they come: a list of millions would outweigh its text. */
  #loose = 0;
  #terminator = "";
  #tail = "";
  #mayBeComplete = false;
  #reread = 0;

  /** Some window has not been shown to the tokenizer. */
  get hasNews(): boolean {
    return this.#parts.length > 1;
  }

  /** Starts with what the tokenizer left of its window; `again` if it left the same token last time. */
  begin(rest: string, again: boolean): void {
    this.#reread = again ? this.#reread + rest.length : 0;
    this.#parts = [rest];
    this.#length = rest.length;
    this.#loose = 0;
    this.#mayBeComplete = rest.length < TELLING_LENGTH;
    if (this.#mayBeComplete) return;
    this.#terminator = kindOfToken(rest).terminator;
    this.#tail = rest.slice(-2);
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
    if (this.#length <= maxTokenLength) return this.#mayBeComplete && this.#reread <= FREE_REREADING + 2 * this.#length;
    this.hopeless = !this.#mayBeComplete && maxTokenLength > LONGEST_DOOMED;
    return true;
  }

  /** The token's start with all that followed, as one flat string. */
  take(): string {
    const parts = this.#parts;
    this.#parts = [];
    return parts.length === 2 && parts[0] === "" ? parts[1] : parts.join("");
  }
}
