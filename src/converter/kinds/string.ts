/** `x.string()`: text, exactly as it stands. */

import { expected, type Invalid, join, wrongType } from "../issues.ts";
import type { XmlStringOptions } from "../schema/options.ts";
import { checkRange } from "../values/range.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

export function stringKind(options: XmlStringOptions = {}): ScalarKind {
  const isFree = options.min === undefined && options.max === undefined && options.pattern === undefined;
  const checked = (text: string) => isFree ? text : check(text, options) ?? text;
  return scalarKind("string", {
    read: checked,
    write: (value) => typeof value === "string" ? checked(value) : wrongType("a string", value),
    isEmpty: () => false,
    whenAbsent: isFree ? "" : undefined,
    isVerbatim: isFree,
  });
}

function check(text: string, options: XmlStringOptions): Invalid | undefined {
  const fault = checkRange(text.length, options, "The length");
  // Unlike test(), search() keeps no state in a pattern with the flag g or y.
  if (options.pattern === undefined || text.search(options.pattern) >= 0) return fault;
  return join(fault, expected("invalid_pattern", `text that matches the pattern ${options.pattern}`, text));
}
