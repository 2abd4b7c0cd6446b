/** `x.decimal()`: a decimal number that stays a string, so that no digit of it changes. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, type Invalid, wrongType } from "../issues.ts";
import type { ScalarRules } from "./rules.ts";

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

export const decimal: ScalarRules<{ readonly kind: "decimal" }> = {
  shape: "scalar",
  codec: () => ({
    read: (text) => checked(trimSpace(text)),
    write: (value) => typeof value === "string" ? checked(value) : wrongType('a decimal string such as "12.50"', value),
  }),
};

function checked(text: string): string | Invalid {
  return DECIMAL.test(text) ? text : expected("invalid_decimal", "a decimal such as 12.50", text);
}
