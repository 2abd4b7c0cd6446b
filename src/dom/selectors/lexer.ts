/** The tokens of CSS Syntax that selectors use. */

import { quote } from "../../syntax/fault.ts";

const ESCAPE = /\\(?:([\da-f]{1,6})[\t\n ]?|([^])|$)/giu;
const IDENT =
  /(?:--|-?(?:[a-z_\x80-\uFFFF]|\\(?:[\da-f]{1,6}[\t\n ]?|[^\n]|$)))(?:[\w\x80-\uFFFF-]|\\(?:[\da-f]{1,6}[\t\n ]?|[^\n]|$))*/iy;
/** The end is optional, so that a string without one cannot make the engine backtrack. */
const STRING = /(["'])((?:\\(?:[\da-f]{1,6}[\t\n ]?|[^])|(?!\1)[^\\\n])*)(\1|\\?$)?/iy;
const COMMENTS = /(?:\/\*[^]*?(?:\*\/|$))*/y;
const SPACE = /[\t\n ]+/y;

export class Lexer {
  readonly #text: string;
  index = 0;

  constructor(text: string) {
    this.#text = text.replace(/\r\n?|\f/g, "\n").replaceAll("\0", "\uFFFD");
  }

  /** The next character, or `""` at the end. */
  peek(): string {
    this.#skipComments();
    return this.#text.charAt(this.index);
  }

  eat(text: string): boolean {
    this.#skipComments();
    if (!this.#text.startsWith(text, this.index)) return false;
    this.index += text.length;
    return true;
  }

  /** Takes what a sticky expression matches. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    this.#skipComments();
    pattern.lastIndex = this.index;
    const match = pattern.exec(this.#text) ?? undefined;
    if (match) this.index = pattern.lastIndex;
    return match;
  }

  /** Takes white space, and tells whether there was any. */
  space(): boolean {
    let found = false;
    while (this.match(SPACE)) found = true;
    return found;
  }

  ident(): string | undefined {
    const match = this.match(IDENT);
    return match && unescaped(match[0]);
  }

  string(): string | undefined {
    const match = this.match(STRING);
    if (match && match[3] === undefined) this.expected("the end of the string");
    return match && unescaped(match[2]);
  }

  /** The end of the text closes whatever is open. */
  close(bracket: string): void {
    this.space();
    if (!this.eat(bracket) && this.peek() !== "") this.expected(`"${bracket}"`);
  }

  /** Passes over the rest of an item of a list, brackets and strings included. */
  skipItem(): void {
    const closers: string[] = [];
    for (let next; (next = this.peek()) !== "" && (closers.length > 0 || !",)".includes(next));) {
      if (this.match(IDENT) ?? this.match(STRING)) continue;
      if (next === closers.at(-1)) closers.pop();
      else if ("([{".includes(next)) closers.push(")]}"["([{".indexOf(next)]);
      this.index++;
    }
  }

  expected(what: string): never {
    this.fail(`expected ${what}`);
  }

  fail(reason: string): never {
    throw new DOMException(
      `Cannot use the selector ${quote(this.#text)}: ${reason} (position ${this.index})`,
      "SyntaxError",
    );
  }

  #skipComments(): void {
    if (this.#text[this.index] !== "/") return;
    COMMENTS.lastIndex = this.index;
    COMMENTS.test(this.#text);
    this.index = COMMENTS.lastIndex;
  }
}

function unescaped(text: string): string {
  return text.replace(ESCAPE, (_, digits?: string, character = "\uFFFD") => {
    if (digits === undefined) return character === "\n" ? "" : character;
    const code = parseInt(digits, 16);
    return code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? "\uFFFD" : String.fromCodePoint(code);
  });
}
