/** The tokens of XPath 1.0, section 3.7. */

import { formatCodePoint, skipNameChars, skipSpace, startsName } from "../syntax/chars.ts";
import { XPathError } from "./error.ts";

export type TokenType =
  /** One of `( ) [ ] . .. @ , ::` */
  | "punctuation"
  | "operator"
  /** A name test, wildcards included. */
  | "name"
  /** A name before `(`: a function or a node type. */
  | "callee"
  /** A name before `::`. */
  | "axis"
  | "variable"
  | "string"
  | "number"
  | "end";

export interface Token {
  readonly type: TokenType;
  /** As written, with its quotes or `$`. */
  readonly text: string;
  readonly position: number;
}

const NUMBER = /\d+(?:\.\d*)?|\.\d+/y;
const PUNCTUATION = /::|\.\.|[()[\].@,]/y;
const OPERATOR = /\/\/|!=|<=|>=|[/|+\-=<>]/y;
const OPERATOR_NAME = /^(?:and|or|mod|div|\*)$/;
const BEFORE_OPERAND = /^(?:@|::|\(|\[|,)$/;

/** The token after `previous`, or the first one. */
export function nextToken(source: string, previous?: Token): Token {
  const position = skipSpace(source, previous ? previous.position + previous.text.length : 0);
  const token = (type: TokenType, end: number): Token => ({ type, text: source.slice(position, end), position });
  if (position === source.length) return token("end", position);

  const first = source[position];
  if (first === '"' || first === "'") return token("string", endOfLiteral(source, position));
  if (first === "$") return token("variable", endOfVariable(source, position));
  if (matches(NUMBER, source, position)) return token("number", NUMBER.lastIndex);
  if (matches(PUNCTUATION, source, position)) return token("punctuation", PUNCTUATION.lastIndex);
  if (matches(OPERATOR, source, position)) return token("operator", OPERATOR.lastIndex);

  const end = endOfNameTest(source, position);
  if (end === position) throw unexpectedCharacter(source, position);
  const name = source.slice(position, end);
  if (previous && endsOperand(previous) && OPERATOR_NAME.test(name)) return token("operator", end);
  if (name.includes("*")) return token("name", end);
  const after = skipSpace(source, end);
  return token(source[after] === "(" ? "callee" : source.startsWith("::", after) ? "axis" : "name", end);
}

export function matches(pattern: RegExp, source: string, position: number): boolean {
  pattern.lastIndex = position;
  return pattern.test(source);
}

/** After such a token, `*` multiplies and `div` divides; elsewhere they are name tests. */
function endsOperand(token: Token): boolean {
  return token.type !== "operator" && !BEFORE_OPERAND.test(token.text);
}

/** Literal ::= '"' [^"]* '"' | "'" [^']* "'" */
function endOfLiteral(source: string, position: number): number {
  const close = source.indexOf(source[position], position + 1);
  if (close < 0) throw new XPathError("This string has no closing quote", source, position);
  return close + 1;
}

/** VariableReference ::= '$' QName */
function endOfVariable(source: string, position: number): number {
  const end = endOfNameTest(source, position + 1);
  if (end === position + 1 || source.slice(position, end).includes("*")) {
    throw new XPathError(`Expected a variable's name right after "$"`, source, position + 1);
  }
  return end;
}

/** NameTest ::= '*' | NCName ':' '*' | '*' ':' NCName | QName. The third is taken from XPath 2.0. */
export function endOfNameTest(source: string, position: number): number {
  const isAnyPrefix = source[position] === "*";
  const end = isAnyPrefix ? position + 1 : endOfNcName(source, position);
  if (end === position || source[end] !== ":") return end;
  if (source[end + 1] === "*" && !isAnyPrefix) return end + 2;
  const endOfLocal = endOfNcName(source, end + 1);
  return endOfLocal > end + 1 ? endOfLocal : end;
}

function endOfNcName(source: string, position: number): number {
  if (!startsName(source, position)) return position;
  const end = skipNameChars(source, position);
  const colon = source.slice(position, end).indexOf(":");
  return colon < 0 ? end : position + colon;
}

export function unexpectedCharacter(source: string, position: number, errorCode?: string): XPathError {
  const code = source.codePointAt(position)!;
  const shown = code > 0x20 && code < 0x7f ? `"${source[position]}"` : formatCodePoint(code);
  return new XPathError(`Unexpected character ${shown}`, source, position, errorCode);
}
