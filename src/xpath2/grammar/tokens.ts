/** The tokens of XPath 2.0 (appendix A.2). No word is reserved: the parser knows a keyword by where it stands. */

import { skipSpace, startsName } from "../../syntax/chars.ts";
import { XPathError } from "../../xpath/error.ts";
import { endOfNameTest, matches, type Token, unexpectedCharacter } from "../../xpath/lexer.ts";

const BAD_SYNTAX = "XPST0003";
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const PUNCTUATION = /::|\.\.|\/\/|!=|<[=<]|>[=>]|[()[\].@,$?/|+\-=<>]/y;
const COMMENT_MARK = /\(:|:\)/g;

/** A cursor over the tokens of an expression. */
export class Tokens {
  readonly source: string;
  /** The end of the expression has the text `""`. */
  token: Token;
  /** Where the token before this one ends. */
  end = 0;

  constructor(source: string) {
    this.source = source;
    this.token = this.#read(0);
  }

  /** The text of the token after this one. */
  get following(): string {
    return this.#read(this.token.position + this.token.text.length).text;
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  advance(): Token {
    const { token } = this;
    this.token = this.#read(this.end = token.position + token.text.length);
    return token;
  }

  take<T extends string>(...allowed: T[]): T | undefined {
    return allowed.includes(this.token.text as T) ? this.advance().text as T : undefined;
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.unexpected(`"${text}"`);
  }

  /** Takes a name that has no wildcard. */
  name(expected: string): string {
    if (!this.atName() || this.token.text.includes("*")) throw this.unexpected(expected);
    return this.advance().text;
  }

  atName(): boolean {
    const { type } = this.token;
    return type === "name" || type === "callee" || type === "axis";
  }

  /** Takes a string literal, and gives its value. */
  string(): string {
    const { text } = this.advance();
    return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
  }

  unexpected(expected: string): XPathError {
    const { type, text } = this.token;
    const found = type === "end" ? "the end of the expression" : type === "string" ? "a string" : `"${text}"`;
    return this.error(`Expected ${expected}, found ${found}`);
  }

  error(reason: string, code = BAD_SYNTAX, position = this.token.position): XPathError {
    return new XPathError(reason, this.source, position, code);
  }

  #read(from: number): Token {
    const { source } = this;
    const position = this.#skipIgnored(from);
    const token = (type: Token["type"], end: number): Token => ({ type, text: source.slice(position, end), position });
    if (position === source.length) return token("end", position);
    if (source[position] === '"' || source[position] === "'") return token("string", this.#endOfString(position));
    if (matches(NUMBER, source, position)) {
      const end = NUMBER.lastIndex;
      if (source[end] === ":" || !startsName(source, end)) return token("number", end);
      throw this.error("A number and a name must have a space between them", BAD_SYNTAX, end);
    }
    if (source.startsWith("||", position)) throw this.error(`"||" is XPath 3: use concat()`, BAD_SYNTAX, position);
    if (matches(PUNCTUATION, source, position)) return token("punctuation", PUNCTUATION.lastIndex);
    const end = endOfNameTest(source, position);
    if (end === position) throw unexpectedCharacter(source, position, BAD_SYNTAX);
    if (source[position] === "*" || source[end - 1] === "*") return token("name", end);
    const after = this.#skipIgnored(end);
    return token(source[after] === "(" ? "callee" : source.startsWith("::", after) ? "axis" : "name", end);
  }

  /** Skips white space and comments, which nest. */
  #skipIgnored(from: number): number {
    const { source } = this;
    let index = skipSpace(source, from);
    while (source.startsWith("(:", index)) {
      COMMENT_MARK.lastIndex = index + 2;
      for (let depth = 1; depth > 0;) {
        const mark = COMMENT_MARK.exec(source);
        if (mark === null) throw this.error("This comment has no end", BAD_SYNTAX, index);
        depth += mark[0] === "(:" ? 1 : -1;
      }
      index = skipSpace(source, COMMENT_MARK.lastIndex);
    }
    return index;
  }

  /** A quote that is written twice stands for itself. */
  #endOfString(position: number): number {
    const { source } = this;
    let end = position;
    do {
      end = source.indexOf(source[position], end + 1) + 1;
      if (end === 0) throw this.error("This string has no closing quote", BAD_SYNTAX, position);
    } while (source[end] === source[position]);
    return end;
  }
}
