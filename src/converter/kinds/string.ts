/** `x.string()`: text, exactly as it stands. */

import { expected, type Invalid, join, wrongType } from "../issues.ts";
import { checkRange, type Range } from "../values/range.ts";
import type { ScalarRules } from "./rules.ts";

export interface StringKind extends Range {
  readonly kind: "string";
  readonly pattern?: RegExp;
}

export const string: ScalarRules<StringKind> = {
  shape: "scalar",
  codec(kind) {
    const isFree = kind.min === undefined && kind.max === undefined && kind.pattern === undefined;
    const checked = (text: string) => isFree ? text : check(text, kind) ?? text;
    return {
      read: checked,
      write: (value) => typeof value === "string" ? checked(value) : wrongType("a string", value),
      isEmpty: () => false,
      whenAbsent: isFree ? "" : undefined,
      isVerbatim: isFree,
    };
  },
};

function check(text: string, kind: StringKind): Invalid | undefined {
  const fault = checkRange(text.length, kind, "The length");
  // Unlike test(), search() keeps no state in a pattern with the flag g or y.
  if (kind.pattern === undefined || text.search(kind.pattern) >= 0) return fault;
  return join(fault, expected("invalid_pattern", `text that matches the pattern ${kind.pattern}`, text));
}
