/** `x.number()`: a double. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, type Invalid, invalid, join, wrongType } from "../issues.ts";
import { formatNumber, parseNumber } from "../values/numbers.ts";
import { checkRange, type Range } from "../values/range.ts";
import type { ScalarRules } from "./rules.ts";

export interface NumberKind extends Range {
  readonly kind: "number";
  readonly int?: boolean;
  /** The number of decimals to write. */
  readonly fixed?: number;
}

export const number: ScalarRules<NumberKind> = {
  shape: "scalar",
  codec(kind) {
    const { fixed } = kind;
    const isFree = kind.min === undefined && kind.max === undefined && kind.int !== true;
    const readNumber = (value: number) => isFree ? value : check(value, kind) ?? value;
    return {
      read(text) {
        const value = parseNumber(trimSpace(text));
        return typeof value === "number" ? readNumber(value) : value;
      },
      write(value) {
        if (typeof value !== "number") return wrongType("a number", value);
        if (Number.isNaN(value)) return invalid("invalid_number", "NaN cannot be written");
        const fault = isFree ? undefined : check(value, kind);
        if (fault !== undefined || fixed === undefined || !Number.isFinite(value)) return fault ?? formatNumber(value);
        const text = withDecimals(formatNumber(value), fixed);
        // Rounding may have taken the value out of its range.
        return check(Number(text), kind) ?? text;
      },
      readNumber,
      readComputed: (value) => readNumber(Number(value)),
      whenAbsent: isFree ? NaN : undefined,
    };
  },
};

function check(value: number, kind: NumberKind): Invalid | undefined {
  const fault = checkRange(value, kind, "The value");
  return !kind.int || Number.isInteger(value) ? fault : join(fault, expected("not_integer", "an integer", value));
}

/** Rounds the decimal digits, half away from zero. `toFixed` rounds the binary value, which turns 1.005 into 1.00. */
function withDecimals(decimal: string, count: number): string {
  const [whole, fraction = ""] = decimal.replace("-", "").split(".");
  let digits = whole + fraction.slice(0, count).padEnd(count, "0");
  if (fraction.charAt(count) >= "5") digits = String(BigInt(digits) + 1n).padStart(count + 1, "0");
  const sign = decimal.startsWith("-") && /[1-9]/.test(digits) ? "-" : "";
  return sign + (count === 0 ? digits : `${digits.slice(0, -count)}.${digits.slice(-count)}`);
}
