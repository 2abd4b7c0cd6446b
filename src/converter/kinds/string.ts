/** `x.string()`: text, exactly as it stands. */

import { countCharacters } from "../../datatypes/lexical.ts";
import { collapseSpace, normaliseSpaces } from "../../syntax/references.ts";
import { expected, type Invalid, join, wrongType } from "../issues.ts";
import type { XmlStringOptions } from "../schema/options.ts";
import { checkRange, type Range } from "../values/range.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

export function stringKind(options: XmlStringOptions = {}): ScalarKind {
  const { min, max, pattern, characters, whiteSpace } = options;
  const isFree = (min ?? max ?? pattern ?? characters) === undefined;
  const checked = (given: string) => {
    const text = whiteSpace === undefined
      ? given
      : whiteSpace === "collapse"
      ? collapseSpace(given)
      : normaliseSpaces(given);
    return isFree ? text : check(text, options) ?? text;
  };
  return scalarKind("string", {
    read: checked,
    write: (value) => typeof value === "string" ? checked(value) : wrongType("a string", value),
    isEmpty: () => false,
    whenAbsent: isFree ? "" : undefined,
    isVerbatim: isFree && whiteSpace === undefined,
  });
}

function check(text: string, options: XmlStringOptions): Invalid | undefined {
  const fault = checkRange(text.length, options, "The length") ?? checkCharacters(text, options.characters);
  // Unlike test(), search() keeps no state in a pattern with the flag g or y.
  if (options.pattern === undefined || text.search(options.pattern) >= 0) return fault;
  return join(fault, expected("invalid_pattern", `text that matches the pattern ${options.pattern}`, text));
}

/** A character is one or two UTF-16 units, so most texts need not be counted. */
function checkCharacters(text: string, range: Range | undefined): Invalid | undefined {
  if (range === undefined || (text.length <= range.max! && text.length >= 2 * range.min! - 1)) return undefined;
  return checkRange(countCharacters(text), range, "The length");
}
