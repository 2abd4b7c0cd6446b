/** `x.bigint()`: an integer of any size. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, type Invalid, invalid, wrongType } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

const INTEGER = /^[+-]?\d+$/;
/** Converting digits takes more than linear time in some engines, and others stop at about a million bits. */
const MAX_DIGITS = 300_000;

export const BIGINT: ScalarKind = /* @__PURE__ */ scalarKind("bigint", {
  read(written) {
    const text = trimSpace(written);
    return INTEGER.test(text) ? checkLength(text) ?? BigInt(text) : expected("invalid_bigint", "an integer", text);
  },
  write(value) {
    if (typeof value !== "bigint") return wrongType("a bigint", value);
    const text = String(value);
    return checkLength(text) ?? text;
  },
  readComputed: (value) =>
    Number.isInteger(value) && !Number.isSafeInteger(value)
      ? invalid("unsafe_integer", "XPath's arithmetic is not exact for an integer this large")
      : undefined,
});

function checkLength(text: string): Invalid | undefined {
  return text.length > MAX_DIGITS ? expected("invalid_bigint", `at most ${MAX_DIGITS} digits`, text) : undefined;
}
