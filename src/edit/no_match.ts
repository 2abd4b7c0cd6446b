/** What both editors say of an edit that matches nothing, or that matches though one of its names does not. */

import { describeNearMisses, NearMissFinder, warningOf } from "../paths/near_misses.ts";
import { WatchedXPath } from "../select/near_misses.ts";
import { advised, word } from "../syntax/advice.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { subexpressionsOf } from "../xpath/expressions.ts";
import { parseXPath } from "../xpath/parser.ts";
import { type Edit, PARSED } from "./edit.ts";
import { XmlEditError } from "./error.ts";

export function nearMissFinder(xpath: string, { options, scope }: Edit, reader: TapeReader): NearMissFinder {
  return new NearMissFinder(new WatchedXPath(options[PARSED] ?? xpath, scope.xpathNamespaces).paths, reader);
}

/** Whether a match is no proof that each name is spelt right: `a[not(bb)]` matches every `a`, and `a | bb` half. */
export function mayHideSlip(xpath: string, { options }: Edit): boolean {
  return subexpressionsOf(options[PARSED] ?? parseXPath(xpath)).some(({ type }) => /^(call|or|union)$/.test(type));
}

/** Throws if a match is lacking, or else tells `onWarning` of near misses. The finder must have read the document. */
export function tellOfMisses(
  xpath: string,
  edit: Edit,
  isMatched: boolean,
  finder: NearMissFinder,
  onWarning: XmlReadOptions["onWarning"],
): void {
  const misses = finder.misses.map(([, miss]) => miss);
  if (!isMatched && !edit.options.optional) {
    throw noMatch(`Nothing matches ${xpath}${misses.length > 0 ? `: ${describeNearMisses(misses)}` : ""}`);
  }
  for (const miss of misses) onWarning?.(warningOf(miss, isMatched ? undefined : xpath));
}

export function noMatch(cause: string): XmlEditError {
  const message = [cause, { before: "; ", option: "optional", after: " accepts this" }];
  return advised(new XmlEditError("no_match", word(message)), message);
}
