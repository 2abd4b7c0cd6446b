/** The character classes of XML 1.0 (fifth edition), sections 2.2 and 2.3. */

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const SLASH = 0x2f;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;
export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;

/**
 * `text.charCodeAt(index)` for hot loops. V8 has a dozen forms of string, and a call that has met more than four of them
 * looks the method up for each character from then on. A bound function needs no look-up, and unlike a wrapper it lets
 * each caller be optimised by itself.
 */
export const codeAt: (text: string, index: number) => number =
  /* @__PURE__ */ (() => Function.prototype.call.bind(String.prototype.charCodeAt))();

/** The insides of character classes, for regular expressions with the `u` flag. Neither has the colon. */
export const NAME_START = "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D" +
  "\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";
export const NAME_REST = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F-\\u2040`;

/** The source of a regular expression (with the `u` flag) for a name that has no colon. */
const NC_NAME_PATTERN = `[${NAME_START}][${NAME_REST}]*`;

const NC_NAME = /* @__PURE__ */ new RegExp(`^${NC_NAME_PATTERN}$`, "u");
const STARTS_NAME = /* @__PURE__ */ new RegExp(`[:${NAME_START}]`, "uy");
const NAME_CHARS = /* @__PURE__ */ new RegExp(`[${NAME_REST}:]{0,4096}`, "uy");
const SUSPECT = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD]/g;

/** NCName ::= Name - (Char* ':' Char*) */
export function isNcName(text: string): boolean {
  // On a very long name, the one expression would overflow the matcher's stack.
  if (text.length > 4096) return !text.includes(":") && startsName(text, 0) && skipNameChars(text, 0) === text.length;
  return NC_NAME.test(text);
}

/** QName ::= (NCName ':')? NCName */
export function isQName(text: string): boolean {
  const colon = text.indexOf(":");
  return colon < 0 ? isNcName(text) : isNcName(text.slice(0, colon)) && isNcName(text.slice(colon + 1));
}

/** Whether a NameStartChar stands at `index`. */
export function startsName(text: string, index: number): boolean {
  STARTS_NAME.lastIndex = index;
  return STARTS_NAME.test(text);
}

/** The end of the run of NameChar that starts at `index`. */
export function skipNameChars(text: string, index: number): number {
  // In bounded steps: an open repeat of a Unicode class overflows the matcher's stack on a very long name.
  for (;;) {
    NAME_CHARS.lastIndex = index;
    if (!NAME_CHARS.test(text)) return index;
    const end = NAME_CHARS.lastIndex;
    if (end - index < 4096) return end;
    index = end;
  }
}

/** S ::= (#x20 | #x9 | #xD | #xA)+ */
export function isSpace(code: number): boolean {
  return code === SPACE || code === LF || code === TAB || code === CR;
}

/** The index of the first character at or after `index` that is not white space. */
export function skipSpace(text: string, index: number): number {
  while (index < text.length && isSpace(text.charCodeAt(index))) index++;
  return index;
}

/** Whether the text is empty or only XML white space. */
export function isBlank(text: string): boolean {
  return skipSpace(text, 0) === text.length;
}

/** Takes XML's white space off both ends, and leaves any other, such as a no-break space. */
export function trimSpace(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  const start = end === 0 ? 0 : skipSpace(text, 0);
  return start === 0 && end === text.length ? text : text.slice(start, end);
}

/** Char ::= #x9 | #xA | #xD | [#x20-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF] */
export function isChar(codePoint: number): boolean {
  if (codePoint < SPACE) return isSpace(codePoint);
  return codePoint < 0xd800 || (codePoint >= 0xe000 && codePoint <= 0xfffd) ||
    (codePoint >= 0x10000 && codePoint <= 0x10ffff);
}

/** U+0001 to U+001F. XML 1.1 allows these as references, and `invalidCharacters: "keep"` allows them in any form. */
export function isControl(codePoint: number): boolean {
  return codePoint > 0 && codePoint < SPACE;
}

/** The index of the first code unit at or after `from` that XML forbids (a lone surrogate too), or -1. */
export function indexOfForbidden(text: string, from = 0, keepsControls = false): number {
  SUSPECT.lastIndex = from;
  while (SUSPECT.test(text)) {
    const index = SUSPECT.lastIndex - 1;
    const codePoint = text.codePointAt(index)!;
    if (codePoint > 0xffff) SUSPECT.lastIndex++;
    else if (!keepsControls || !isControl(codePoint)) return index;
  }
  return -1;
}

/** A code point as messages show it: `U+00A0`. */
export function formatCodePoint(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;
}
