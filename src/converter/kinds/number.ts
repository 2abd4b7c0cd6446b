/** `x.number()`: a double. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, type Invalid, invalid, join, wrongType } from "../issues.ts";
import { formatFloat, formatNumber, parseNumber } from "../values/numbers.ts";
import type { XmlNumberOptions } from "../schema/options.ts";
import { checkRange } from "../values/range.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

export function numberKind(options: XmlNumberOptions = {}): ScalarKind {
  const { fixed, float } = options;
  const isFree = options.min === undefined && options.max === undefined && options.int !== true;
  const readNumber = (value: number) => isFree ? value : check(value, options) ?? value;
  return scalarKind("number", {
    read(text) {
      const value = parseNumber(trimSpace(text), float);
      return typeof value === "number" ? readNumber(value) : value;
    },
    write(value) {
      if (typeof value !== "number") return wrongType("a number", value);
      if (float && fixed === undefined) return check(value, options) ?? formatFloat(value);
      if (Number.isNaN(value)) return invalid("invalid_number", "NaN cannot be written");
      const fault = isFree ? undefined : check(value, options);
      if (fault !== undefined || fixed === undefined || !Number.isFinite(value)) return fault ?? formatNumber(value);
      const text = withDecimals(formatNumber(value), fixed);
      // Rounding may have taken the value out of its range.
      return check(Number(text), options) ?? text;
    },
    readNumber,
    readComputed: (value) => readNumber(Number(value)),
    whenAbsent: isFree ? NaN : undefined,
  });
}

function check(value: number, options: XmlNumberOptions): Invalid | undefined {
  const fault = checkRange(value, options, "The value");
  return !options.int || Number.isInteger(value) ? fault : join(fault, expected("not_integer", "an integer", value));
}

/** Rounds the decimal digits, half away from zero. `toFixed` rounds the binary value, which turns 1.005 into 1.00. */
function withDecimals(decimal: string, count: number): string {
  const [whole, fraction = ""] = decimal.replace("-", "").split(".");
  let digits = whole + fraction.slice(0, count).padEnd(count, "0");
  if (fraction.charAt(count) >= "5") digits = String(BigInt(digits) + 1n).padStart(count + 1, "0");
  const sign = decimal.startsWith("-") && /[1-9]/.test(digits) ? "-" : "";
  return sign + (count === 0 ? digits : `${digits.slice(0, -count)}.${digits.slice(-count)}`);
}
