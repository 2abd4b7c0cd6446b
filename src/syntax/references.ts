/** References that need no declaration, and the normalising of white space. */
import { HASH, isChar, SEMICOLON } from "./chars.ts";
import { TextBuilder } from "./text_builder.ts";

/** What a reference stands for and where it ends. */
export interface Reference {
  codePoint: number;
  end: number;
}

/** One result object is reused, since ordinary text is full of references. Read it before the next call. */
const found: Reference = { codePoint: 0, end: 0 };

/** CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';', whatever number it gives */
export function characterReference(text: string, start: number): Reference | undefined {
  const hex = start + 2 < text.length && text.charCodeAt(start + 2) === 0x78;
  const first = start + (hex ? 3 : 2);
  let codePoint = 0;
  for (let index = first; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const letter = code | 0x20;
    if (code >= 0x30 && code <= 0x39) codePoint = codePoint * (hex ? 16 : 10) + code - 0x30;
    else if (hex && letter >= 0x61 && letter <= 0x66) codePoint = codePoint * 16 + letter - 0x57;
    else return code === SEMICOLON && index > first ? report(codePoint, index + 1) : undefined;
    if (codePoint > 0x110000) codePoint = 0x110000;
  }
  return undefined;
}

/** A predefined entity or a legal character reference, at the `&` that stands at `start`. */
export function simpleReference(text: string, start: number): Reference | undefined {
  if (start + 3 >= text.length) return undefined;
  switch (text.charCodeAt(start + 1)) {
    case 0x6c:
      return predefined(text, start, "&lt;", 0x3c);
    case 0x67:
      return predefined(text, start, "&gt;", 0x3e);
    case 0x61:
      return predefined(text, start, "&amp;", 0x26) ?? predefined(text, start, "&apos;", 0x27);
    case 0x71:
      return predefined(text, start, "&quot;", 0x22);
    case HASH: {
      const reference = characterReference(text, start);
      return reference !== undefined && isChar(reference.codePoint) ? reference : undefined;
    }
    default:
      return undefined;
  }
}

function predefined(text: string, start: number, spelling: string, codePoint: number): Reference | undefined {
  const end = start + spelling.length;
  if (end > text.length) return undefined;
  for (let i = 2; i < spelling.length; i++) {
    if (text.charCodeAt(start + i) !== spelling.charCodeAt(i)) return undefined;
  }
  return report(codePoint, end);
}

function report(codePoint: number, end: number): Reference {
  found.codePoint = codePoint;
  found.end = end;
  return found;
}

export function characterOf(codePoint: number): string {
  return codePoint <= 0xffff ? String.fromCharCode(codePoint) : String.fromCodePoint(codePoint);
}

/** Decodes text that is known to hold only simple references. */
export function decodeSimple(text: string): string {
  const long = text.length > 4096 ? new TextBuilder() : undefined;
  let decoded = "";
  let from = 0;
  for (let at = text.indexOf("&"); at >= 0; at = text.indexOf("&", from)) {
    const { codePoint, end } = simpleReference(text, at)!;
    const piece = text.slice(from, at) + characterOf(codePoint);
    if (long === undefined) decoded += piece;
    else long.add(piece);
    from = end;
  }
  return (long === undefined ? decoded : long.take()) + text.slice(from);
}

/** Section 2.11: CRLF and a lone CR become LF. */
export function normaliseLineEnds(text: string): string {
  return text.includes("\r") ? replaceAll(text, /\r\n?/g, "\n") : text;
}

/** Section 3.3.3: each tab and line end in an attribute value becomes a space. */
export function normaliseSpaces(text: string): string {
  return replaceAll(text, /[\t\n\r]/g, " ");
}

/** Section 3.3.3: a value of any declared type but CDATA loses its outer and repeated spaces. */
export function normaliseTokens(value: string): string {
  return value.includes(" ") ? replaceAll(value, / {2,}/g, " ").replace(/^ | $/g, "") : value;
}

/** `String.replace` holds about 35 bytes for each match, so longer texts are replaced by hand. */
const LONGEST_REPLACED = 1 << 16;

export function replaceAll(text: string, pattern: RegExp, replacement: string): string {
  if (text.length <= LONGEST_REPLACED) return text.replace(pattern, replacement);
  const replaced = new TextBuilder();
  let from = 0;
  for (let match; (match = pattern.exec(text)) !== null; from = pattern.lastIndex) {
    replaced.add(text.slice(from, match.index) + replacement);
  }
  return replaced.take() + text.slice(from);
}

const SPACES = /[ \t\r\n]+/g;
const UNTIDY_SPACE = /^ | $| {2}|[\t\r\n]/;

/** Makes each run of white space one space, and takes it off both ends. */
export function collapseSpace(text: string): string {
  if (!UNTIDY_SPACE.test(text)) return text;
  const spaced = replaceAll(text, SPACES, " ");
  return spaced.slice(spaced.startsWith(" ") ? 1 : 0, spaced.endsWith(" ") ? -1 : undefined);
}
