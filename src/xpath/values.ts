/** XPath's rules for strings and numbers (sections 4.2 and 4.4). */

const DECIMAL = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;
const WITH_EXPONENT = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)[eE][-+]?\d+\s*$/;
const EXACT_DIGITS = 15;
const SPACES = /[ \t\r\n]+/g;
const UNTIDY_SPACE = /^ | $| {2}|[\t\r\n]/;
const SURROGATE = /[\uD800-\uDFFF]/;

/** A decimal with an optional minus sign and white space around it; anything else is NaN. */
export function stringToNumber(text: string): number {
  return text.length <= EXACT_DIGITS ? shortNumber(text) : anyNumber(text);
}

function anyNumber(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  if (exponentListener !== undefined && WITH_EXPONENT.test(text)) exponentListener(text);
  return NaN;
}

let exponentListener: ((text: string) => void) | undefined;

/** Lets the command-line tool warn of text such as `2.5E3`, which is a number to most programs but NaN to XPath. */
export function onExponent(listener: (text: string) => void): void {
  exponentListener = listener;
}

/**
 * A fast path for up to 15 characters. The digits as an integer and their power of ten are both exact doubles, so one
 * division gives the correctly rounded result, in a fraction of the time that `Number` takes.
 */
function shortNumber(text: string): number {
  let digits = 0;
  let scale = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x30 && code <= 0x39) {
      digits = digits * 10 + (code - 0x30);
      scale *= 10;
    } else if (code === 0x2e && scale === 0 && index > 0) scale = 1;
    else return anyNumber(text);
  }
  return text === "" ? NaN : digits / (scale || 1);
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

/** Only XML's four white space characters count, so `trim` would take too much. */
export function normalizeSpace(text: string): string {
  if (!UNTIDY_SPACE.test(text)) return text;
  const spaced = text.replace(SPACES, " ");
  return spaced.slice(spaced.startsWith(" ") ? 1 : 0, spaced.endsWith(" ") ? -1 : undefined);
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
