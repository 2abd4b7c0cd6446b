/** XPath's rules for strings and numbers (sections 4.2 and 4.4). */

const DECIMAL = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const SURROGATE = /[\uD800-\uDFFF]/;

/** A decimal with an optional minus sign and white space around it; anything else is NaN. */
export function stringToNumber(text: string): number {
  const short = shortDecimal(text, 0, text.length);
  if (!Number.isNaN(short)) return short;
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** `stringToNumber`, or a function that gives the same and also notes what it was given, and whether to compare by `<`. */
export type ToNumber = (text: string, isForOrder?: boolean) => number;

/**
 * A decimal of up to 15 digits, read in place from a string or from UTF-8; NaN for anything else. The digits and the
 * power of ten are both exact as doubles, so the one division rounds as `Number()` does, in a fraction of its time.
 */
export function shortDecimal(text: string | Uint8Array, from: number, to: number): number {
  const isText = typeof text === "string";
  const negative = from < to && (isText ? text.charCodeAt(from) : text[from]) === MINUS;
  if (negative) from++;
  if (to - from > 15 || from === to) return NaN;
  let digits = 0;
  let point = -1;
  for (let i = from; i < to; i++) {
    const digit = (isText ? text.charCodeAt(i) : text[i]) - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === POINT - ZERO && point < 0 && to - from > 1) point = i;
    else return NaN;
  }
  const value = point < 0 ? digits : digits / POWERS_OF_TEN[to - point - 1];
  return negative ? -value : value;
}

/** The shortest digits that tell the number from every other, and never an exponent. */
export function numberToString(value: number): string {
  const text = String(value);
  const at = text.indexOf("e");
  if (at < 0) return text;
  const sign = value < 0 ? "-" : "";
  const digits = text.slice(sign.length, at).replace(".", "");
  const exponent = Number(text.slice(at + 1));
  return exponent > 0 ? sign + digits.padEnd(exponent + 1, "0") : `${sign}0.${"0".repeat(-exponent - 1)}${digits}`;
}

/** The length in characters: a surrogate pair is one. */
export function stringLength(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let length = 0;
  for (let index = 0; index < text.length; index = skipCharacters(text, index, 1)) length++;
  return length;
}

/** The characters whose positions, from 1, are at least `round(start)` and less than that plus `round(length)`. */
export function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const from = Math.max(first, 1) - 1;
  const to = length === undefined ? Infinity : first + Math.round(length) - 1;
  if (!(from < to)) return "";
  if (!SURROGATE.test(text)) return text.slice(from, to);
  const index = skipCharacters(text, 0, from);
  return text.slice(index, skipCharacters(text, index, to - from));
}

function skipCharacters(text: string, index: number, count: number): number {
  for (; count > 0 && index < text.length; count--) index += text.codePointAt(index)! > 0xffff ? 2 : 1;
  return index;
}

export function substringBefore(text: string, mark: string): string {
  return text.slice(0, Math.max(text.indexOf(mark), 0));
}

export function substringAfter(text: string, mark: string): string {
  const index = text.indexOf(mark);
  return index < 0 ? "" : text.slice(index + mark.length);
}

/** A function that replaces each character of `from` with the one at its place in `to`, or with nothing. */
export function translator(from: string, to: string): (text: string) => string {
  const replacements = Array.from(to);
  const table = new Map<string, string>();
  Array.from(from).forEach((character, index) => {
    if (!table.has(character)) table.set(character, replacements[index] ?? "");
  });
  return (text) => {
    let result = "";
    for (const character of text) result += table.get(character) ?? character;
    return result;
  };
}

/** Whether `language` is `wanted` or a sublanguage of it, in any case. */
export function isLanguage(language: string | undefined, wanted: string): boolean {
  return language !== undefined && `${language.toLowerCase()}-`.startsWith(`${wanted.toLowerCase()}-`);
}
