/** What both editors say of an edit that matches nothing. */

import { describeNearMisses, NearMissFinder, warningOf } from "../paths/near_misses.ts";
import { WatchedXPath } from "../select/near_misses.ts";
import { advised, word } from "../syntax/advice.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { type Edit, PARSED } from "./edit.ts";
import { XmlEditError } from "./error.ts";

export function nearMissFinder(xpath: string, { options, scope }: Edit, reader: TapeReader): NearMissFinder {
  return new NearMissFinder(new WatchedXPath(options[PARSED] ?? xpath, scope.xpathNamespaces).paths, reader);
}

/** Throws or, for an optional edit, tells `onWarning` of near misses. The finder must have read the document. */
export function tellOfNoMatch(
  xpath: string,
  edit: Edit,
  finder: NearMissFinder,
  onWarning: XmlReadOptions["onWarning"],
): void {
  const misses = finder.misses.map(([, miss]) => miss);
  if (!edit.options.optional) {
    throw noMatch(`Nothing matches ${xpath}${misses.length > 0 ? `: ${describeNearMisses(misses)}` : ""}`);
  }
  for (const miss of misses) onWarning?.(warningOf(miss, xpath));
}

export function noMatch(cause: string): XmlEditError {
  const message = [cause, { before: "; ", option: "optional", after: " accepts this" }];
  return advised(new XmlEditError("no_match", word(message)), message);
}
