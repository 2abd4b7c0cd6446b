/**
 * Finds the end of a token in which ">" may also stand between quotes, without reading the token. It is exact for as
 * long as the token is well-formed, and keeps its place from one window to the next.
 */
import * as chars from "../../syntax/chars.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { APOSTROPHE, CLOSE_BRACKET, GREATER, LESS, OPEN_BRACKET, QUOTE } = chars;

export type QuotingToken = "tag" | "declaration" | "doctype";

/** `<!--`, `-->`, `<?` and `?>`, packed with one byte for each character. */
const COMMENT_OPEN = 0x3c212d2d;
const COMMENT_CLOSE = 0x2d2d3e;
const INSTRUCTION_OPEN = 0x3c3f;
const INSTRUCTION_CLOSE = 0x3f3e;

export class EndWatch {
  /** The token has ended, or is sure to be refused. */
  ended = false;
  readonly #token: QuotingToken;
  /** The last four characters, packed in the same way as the constants above. */
  #recent = 0;
  /** What ends the literal, comment or instruction that is open; 0 for none. */
  #closer = 0;
  #inSubset = false;

  constructor(token: QuotingToken) {
    this.#token = token;
  }

  see(text: string): void {
    const isTag = this.#token === "tag";
    let recent = this.#recent;
    let closer = this.#closer;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      recent = recent << 8 | (code < 0x80 ? code : 0);
      if (closer !== 0) {
        const last = closer > 0xffff ? recent & 0xffffff : closer > 0xff ? recent & 0xffff : code;
        if (last === closer) closer = 0;
        else if (code === LESS && isTag) this.ended = true;
      } else if (code === QUOTE || code === APOSTROPHE) closer = code;
      else if (!this.#inSubset) {
        if (code === GREATER) this.ended = true;
        else if (code === OPEN_BRACKET && this.#token === "doctype") this.#inSubset = true;
      } else if (code === CLOSE_BRACKET) this.#inSubset = false;
      else if (recent === COMMENT_OPEN || (recent & 0xffff) === INSTRUCTION_OPEN) {
        closer = recent === COMMENT_OPEN ? COMMENT_CLOSE : INSTRUCTION_CLOSE;
        recent = 0;
      }
    }
    this.#recent = recent;
    this.#closer = closer;
  }
}
