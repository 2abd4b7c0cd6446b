/** Functions on strings (Functions and Operators, section 7). */

import { isChar, trimSpace } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { Recent } from "../../syntax/recent.ts";
import { detach } from "../../syntax/text_builder.ts";
import { collapseSpace } from "../../syntax/references.ts";
import { stringLength, substring, substringAfter, substringBefore, translator } from "../../xpath/values.ts";
import { CODEPOINT_COLLATION } from "../expressions/arguments.ts";
import type { Definition, Library } from "../expressions/calls.ts";
import { compareTexts } from "../values/compare.ts";
import { fail } from "../values/failure.ts";
import { checkLength } from "../values/sequences.ts";
import { regexOf } from "./regex.ts";

const TWO_TEXTS = "text text collation=";

export const STRING_FUNCTIONS: Library = {
  "string": ["printed=.", "string", (text: string) => text],
  "concat": [
    "printed printed printed...",
    "string",
    (...texts: string[]) => texts.reduce((whole, text) => whole + text),
  ],
  "string-join": ["string* string", "string", (texts: string[], separator: string) => texts.join(separator)],
  "substring": ["text double double=", "string", substring],
  "string-length": ["text=.", "count", stringLength],
  "normalize-space": ["text=.", "string", collapseSpace],
  "normalize-unicode": ["text string=", "string", normalizeUnicode],
  "upper-case": ["text", "string", (text: string) => text.toUpperCase()],
  "lower-case": ["text", "string", (text: string) => text.toLowerCase()],
  "translate": ["text string string", "string", translate],
  "contains": [TWO_TEXTS, "boolean", (text: string, part: string) => text.includes(part)],
  "starts-with": [TWO_TEXTS, "boolean", (text: string, part: string) => text.startsWith(part)],
  "ends-with": [TWO_TEXTS, "boolean", (text: string, part: string) => text.endsWith(part)],
  "substring-before": [TWO_TEXTS, "string", substringBefore],
  "substring-after": [TWO_TEXTS, "string", substringAfter],
  "compare": ["string! string! collation=", "integer", (a: string, b: string) => BigInt(compareTexts(a, b))],
  "codepoint-equal": ["string! string!", "boolean", (a: string, b: string) => a === b],
  "codepoints-to-string": ["integer*", "string", (codes: bigint[]) => codes.map(character).join("")],
  "string-to-codepoints": ["text", "integer*", codePoints],
  "default-collation": ["", "string", () => CODEPOINT_COLLATION],
  "matches": [
    "text string string=",
    "boolean",
    (text: string, pattern: string, flags?: string) => regexOf(pattern, flags).matches(text),
  ],
  "replace": [
    "text string string string=",
    "string",
    (text: string, pattern: string, replacement: string, flags?: string) =>
      regexOf(pattern, flags).replace(text, replacement),
  ],
  "tokenize": [
    "text string string=",
    "string*",
    (text: string, pattern: string, flags?: string) => regexOf(pattern, flags).split(text),
  ],
};

/** `contains()` for one text that is a list of codes between spaces, where a search would take as long as the list. */
export function containsInList(): Definition {
  let codes: Set<string> | undefined;
  return [TWO_TEXTS, "boolean", (list: string, part: string) => {
    if (part[0] !== " " || part.indexOf(" ", 1) !== part.length - 1) return list.includes(part);
    return (codes ??= new Set(list.split(" ").slice(1, -1))).has(part.slice(1, -1));
  }];
}

function normalizeUnicode(text: string, written = "NFC"): string {
  const form = trimSpace(written).toUpperCase();
  if (form === "") return text;
  return /^NFK?[CD]$/.test(form) ? text.normalize(form) : fail("FOCH0003", `The form ${quote(written)} is not known`);
}

const translators = /* @__PURE__ */ new Recent<{ to: string; apply: (text: string) => string }>(16);

/** The alphabets are nearly always the same from one node to the next. */
function translate(text: string, from: string, to: string): string {
  // Each character of `from` needs at most two units of `to`, and the cache counts only the length of its keys.
  if (to.length > 2 * from.length) to = to.slice(0, 2 * from.length);
  let known = translators.get(from);
  if (known?.to !== to) {
    known = translators.add(detach(from), { to: detach(to), apply: translator(detach(from), detach(to)) });
  }
  return known.apply(text);
}

function character(code: bigint): string {
  return isChar(Number(code)) ? String.fromCodePoint(Number(code)) : fail("FOCH0001", `${code} is no character of XML`);
}

function codePoints(text: string): bigint[] {
  checkLength(text.length);
  return Array.from(text, (each) => BigInt(each.codePointAt(0)!));
}
