/** `x.decimal()`: a decimal number that stays a string, so that no digit of it changes. */

import { compareDecimals, parseDecimal } from "../../datatypes/decimal.ts";
import { cannotUse } from "../../syntax/advice.ts";
import { trimSpace } from "../../syntax/chars.ts";
import { numberToString, shortDecimal } from "../../xpath/values.ts";
import { expected, type Invalid, invalid, wrongType } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

const DIGITS = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

/** The constraints of a decimal schema. */
export interface DecimalLimits {
  /** The least value. */
  readonly min?: string;
  /** The greatest value. */
  readonly max?: string;
  /** The most digits in all, and after the point. Zeros that do not change the value do not count. */
  readonly digits?: readonly [total: number, fraction: number];
}

export function decimalKind(limits?: DecimalLimits): ScalarKind {
  const check = limits && checkerOf(limits);
  const checked = (text: string) =>
    DIGITS.test(text) ? check?.(text) ?? text : expected("invalid_decimal", "a decimal such as 12.50", text);
  return scalarKind("decimal", {
    read: (text) => checked(trimSpace(text)),
    readComputed: (value) => typeof value === "number" ? checked(numberToString(withoutNoise(value))) : undefined,
    write: (value) => typeof value === "string" ? checked(value) : wrongType('a decimal string such as "12.50"', value),
  });
}

function checkerOf({ min, max, digits: [total, after] = [Infinity, Infinity] }: DecimalLimits) {
  const [least, most] = [min, max].map((limit) => {
    if (limit === undefined || DIGITS.test(limit)) return limit === undefined ? limit : parseDecimal(limit);
    throw cannotUse(`${limit} as a limit`, 'it must be a decimal such as "12.50"');
  });
  const [low, high] = [Number(min ?? -Infinity), Number(max ?? Infinity)];
  return (text: string): Invalid | undefined => {
    // Most amounts are plainly within their limits, and need not be taken apart.
    const point = text.indexOf(".");
    const isShort = text.length <= total && (point < 0 || text.length - point <= after + 1);
    const near = shortDecimal(text, 0, text.length);
    if (isShort && near > low && near < high) return undefined;
    const value = parseDecimal(text)!;
    if (least && compareDecimals(value, least) < 0) {
      return invalid("too_small", `The value ${text} is less than minimum ${min}`);
    }
    if (most && compareDecimals(value, most) > 0) {
      return invalid("too_big", `The value ${text} is greater than maximum ${max}`);
    }
    if (value.fraction.length > after) {
      return expected("too_many_digits", `at most ${after} digits after the point`, text);
    }
    if (value.whole.length + value.fraction.length <= total) return undefined;
    return expected("too_many_digits", `at most ${total} digits`, text);
  };
}

/** XPath computes in binary, where 0.1 + 0.2 is 0.30000000000000004. Only 15 digits of that mean anything. */
function withoutNoise(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}
