/** What `xpath` and `xpath2` both do for callers who hold nodes. */

import { hasMethod } from "../tokenizer/input/kinds.ts";

const ANYTHING = /^/;

export function wrongContext(given: unknown, wanted: string): TypeError {
  const advice = hasMethod(given, "then") ? "; it is a promise, so await it first" : "";
  return new TypeError(`Cannot evaluate XPath: the first argument must be ${wanted}${advice}`);
}

/**
 * Engines keep the input of the last regular expression match, which may be a slice that keeps a whole document alive.
 * A match on an empty string releases it.
 */
export function releaseLastMatch(): void {
  ANYTHING.test("");
}
