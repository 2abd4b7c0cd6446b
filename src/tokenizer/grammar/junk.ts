/**
 * Under `lenient`, skips the junk that follows the root element: padding, a server's warning, a stray bracket. A second
 * document must never be skipped, so the junk is searched, window by window, for signs of another document.
 */
import { advised, word } from "../../syntax/advice.ts";
import { XmlSyntaxError } from "../../syntax/errors.ts";
import { Fault, LimitFault, quote } from "../../syntax/fault.ts";
import type { XmlWarning } from "../options.ts";
import type { State } from "../state.ts";
import { CLASSES, IN_NAME } from "./classes.ts";
import { trySequence } from "./sequence.ts";

/**
 * Matches a character that counts as text. Padding and byte-order marks do not count, even after they were replaced
 * with U+FFFD, because they also occur between two documents.
 */
const TEXT = /[^\0-\x20\uFEFF\uFFFD-\uFFFF]/;
const PROLOG = /^<(\?xml[ \t\r\n]|!doctype)/i;
/** The elements of HTML that a server's message leaves open. */
const VOID_ELEMENT = /^(br|hr)$/i;
const LONGEST_OPENING = "<![CDATA[".length;

/** Whether a fault that the tokenizer has thrown is the start of something that may be skipped. */
export function mayBeJunk({ settings, depth, root }: State, fault: unknown): fault is Fault {
  if (!settings.lenient || settings.fragment || settings.sequence) return false;
  return fault instanceof Fault && !(fault instanceof LimitFault) && depth === 0 && root !== undefined;
}

export class Junk {
  readonly #root: string;
  readonly #error: XmlSyntaxError;
  readonly #own: (error: XmlSyntaxError) => Error;
  /** The last few characters of the previous window, which are kept until enough follows to recognise any markup. */
  #rest = "";
  /** The string that will end the current markup, such as `-->`. It is `""` in text. */
  #closer = "";
  /** Inside a start tag, the last character seen, which tells `<a/>` from `<a>`. Otherwise undefined. */
  #lastInTag: string | undefined = undefined;
  #depth = 0;
  #hasElement = false;
  /** `#hasText`: text was seen outside all elements. `#hasTextBetween`: a start tag was seen after such text. */
  #hasText = false;
  #hasTextBetween = false;

  /** `error` is what a strict reader would throw for the junk. `own` marks an error as coming from the reader. */
  constructor(root: string, error: XmlSyntaxError, own: (error: XmlSyntaxError) => Error) {
    this.#root = root;
    this.#error = error;
    this.#own = own;
  }

  /** Skips the window from `start` on, and gives the window's length. Throws at a sign of a second document. */
  skip(window: string, start: number, final: boolean): number {
    const text = this.#rest + window.slice(start);
    const reach = Math.max(LONGEST_OPENING, this.#root.length + 3);
    const end = final ? text.length : text.length - reach;
    let at = 0;
    while (at < end) at += this.#step(text, at, reach);
    this.#rest = text.slice(at);
    return window.length;
  }

  /**
   * Called at the end of the input. Throws if the junk has elements and no text came before or between them, since they
   * may be more of the data. Otherwise warns that the junk was skipped.
   */
  end(onWarning: ((warning: XmlWarning) => unknown) | undefined): void {
    this.skip("", 0, true);
    if (this.#hasElement && !this.#hasTextBetween) this.#refuse("another element");
    const { code, line, column } = this.#error;
    onWarning?.({ code, message: "What follows the root element is not part of it, and is skipped", line, column });
  }

  /** Gives the number of characters that it has dealt with. */
  #step(text: string, at: number, reach: number): number {
    const character = text[at];
    if (character === "<") return this.#markup(text.slice(at, at + reach));
    if (this.#closer === "") this.#hasText ||= this.#depth === 0 && TEXT.test(character);
    else if (text.startsWith(this.#closer, at)) return this.#close();
    else if (this.#lastInTag !== undefined) this.#lastInTag = character;
    return 1;
  }

  #markup(opening: string): number {
    if (PROLOG.test(opening)) this.#refuse(opening[1] === "?" ? "an XML declaration" : "a DOCTYPE");
    const isEnd = opening[1] === "/";
    const name = nameAt(opening, isEnd ? 2 : 1);
    if (name === this.#root) this.#refuse(`another tag ${quote(name)}`);
    if (this.#closer !== "") return 1;
    if (opening.startsWith("<!--")) this.#closer = "-->";
    else if (opening.startsWith("<![CDATA[")) this.#closer = "]]>";
    else if (opening[1] === "?") this.#closer = "?>";
    else if (name !== "") this.#tag(name, isEnd);
    return 1;
  }

  #tag(name: string, isEnd: boolean): void {
    this.#closer = ">";
    if (!isEnd) {
      this.#hasElement = true;
      this.#hasTextBetween ||= this.#hasText;
    }
    if (VOID_ELEMENT.test(name)) return;
    if (isEnd) this.#depth = Math.max(0, this.#depth - 1);
    else this.#lastInTag = "<";
  }

  #close(): number {
    const { length } = this.#closer;
    if (this.#lastInTag !== undefined && this.#lastInTag !== "/") this.#depth++;
    this.#closer = "";
    this.#lastInTag = undefined;
    return length;
  }

  #refuse(what: string): never {
    const error = this.#error;
    if (error.code !== "text_outside_root") throw this.#own(error);
    const cause = `What follows the root element holds ${what}, so it is not skipped`;
    const reason = [cause, trySequence("; if a second document starts there, ", " reads it")];
    throw this.#own(advised(new XmlSyntaxError(error.code, word(reason), error, error.excerpt), reason));
  }
}

function nameAt(text: string, start: number): string {
  let end = start;
  while (end < text.length && CLASSES[text.charCodeAt(end)] & IN_NAME && text[end] !== "\uFFFD") end++;
  return text.slice(start, end);
}
