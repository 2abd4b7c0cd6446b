/** Numbers and their spellings. */

import { numberToString, shortDecimal } from "../../xpath/values.ts";
import { expected, type Invalid, invalid, show } from "../issues.ts";

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const PARTS = /^[+-]?(\d*)\.?(\d*)(?:[eE](.+))?$/;
/** No double has more digits before its point. */
const MOST_ZEROS = 308;

/** Reads text that has no white space around it. With `rounds`, no number is too large or too exact. */
export function parseNumber(text: string, rounds = false): number | Invalid {
  const short = shortDecimal(text, 0, text.length);
  if (!Number.isNaN(short)) return short;
  if (text === "INF" || text === "+INF") return Infinity;
  if (text === "-INF") return -Infinity;
  if (text === "NaN") return NaN;
  if (!DECIMAL.test(text)) return expected("invalid_number", "a number", text);
  const value = Number(text);
  if (rounds || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  const digits = integerDigits(text);
  // The double must be written with these very digits. So 1e21 written out in full reads back, but an integer that
  // would be rounded, such as 9007199254740993, does not.
  if (digits !== undefined && numberToString(Math.abs(value)) !== digits) {
    return invalid("unsafe_integer", `The integer ${show(text)} is too large to be exact: read it with x.bigint()`);
  }
  return Number.isFinite(value) ? value : invalid("invalid_number", `The number ${show(text)} is too large to hold`);
}

/**
 * The digits of text that spells out an integer. Undefined for a fraction, and for a measurement such as
 * `1.9890999999999999e30`, whose last digits nobody meant exactly.
 */
function integerDigits(text: string): string | undefined {
  const [, whole, fraction, exponent] = PARTS.exec(text)!;
  const shift = Number(exponent ?? 0);
  if (shift > fraction.length && (fraction !== "" || shift > MOST_ZEROS)) return undefined;
  const digits = (whole + fraction).padEnd(whole.length + shift, "0");
  const units = whole.length + shift;
  return /[1-9]/.test(digits.slice(units)) ? undefined : digits.slice(0, units).replace(/^0+/, "");
}

/** `""`, `".01"` and so on, up to `".99"`. */
const HUNDREDTHS = /* @__PURE__ */ Array.from({ length: 100 }, (_, i) => String(i / 100).slice(1));

/** Any double, as XML Schema spells it. */
export function formatFloat(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "INF");
}

/** A plain decimal, never with an exponent. */
export function formatNumber(value: number): string {
  // The general search for the shortest digits takes five times as long, and most numbers are counts or amounts.
  if (value >= 0 && value < 2e7) {
    const hundredths = Math.round(value * 100) | 0;
    if (hundredths / 100 === value) return (hundredths / 100 | 0) + HUNDREDTHS[hundredths % 100];
  }
  return Number.isFinite(value) ? numberToString(value) : value > 0 ? "INF" : "-INF";
}
