/** `x.decimal()`: a decimal number that stays a string, so that no digit of it changes. */

import { trimSpace } from "../../syntax/chars.ts";
import { numberToString } from "../../xpath/values.ts";
import { expected, type Invalid, wrongType } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

const DIGITS = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

export const DECIMAL: ScalarKind = /* @__PURE__ */ scalarKind("decimal", {
  read: (text) => checked(trimSpace(text)),
  readComputed: (value) => typeof value === "number" ? checked(numberToString(withoutNoise(value))) : undefined,
  write: (value) => typeof value === "string" ? checked(value) : wrongType('a decimal string such as "12.50"', value),
});

function checked(text: string): string | Invalid {
  return DIGITS.test(text) ? text : expected("invalid_decimal", "a decimal such as 12.50", text);
}

/** XPath computes in binary, where 0.1 + 0.2 is 0.30000000000000004. Only 15 digits of that mean anything. */
function withoutNoise(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}
