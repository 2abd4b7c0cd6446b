/**
 * An expression's value just as XPath gives it. No method of `x` makes this kind: it is for the command-line tool, and
 * for the values that streamed items read from their ancestors (`read/look_back.ts`).
 */

import { wrongType } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

export const ANY: ScalarKind = /* @__PURE__ */ scalarKind("any", {
  read: (text) => text,
  write: (value) => typeof value === "string" ? value : wrongType("a string", value),
  isEmpty: () => false,
  readComputed: (value) => value,
  isVerbatim: true,
  ignoresNil: true,
});
