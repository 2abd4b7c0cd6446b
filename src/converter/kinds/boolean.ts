/** `x.boolean()`: the four spellings of XML Schema. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, wrongType } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

export const BOOLEAN: ScalarKind = /* @__PURE__ */ scalarKind("boolean", {
  read(written) {
    const text = trimSpace(written);
    if (text === "true" || text === "1") return true;
    return text === "false" || text === "0" ? false : expected("invalid_boolean", "true, false, 1 or 0", text);
  },
  write: (value) => typeof value === "boolean" ? String(value) : wrongType("a boolean", value),
});
