/** Tells `onWarning` of the names in `arrays` and `raw` that nearly match. */
import { Automaton } from "../paths/automaton.ts";
import { type NearMiss, nearMissWarner, warningOf, WatchedPaths } from "../paths/near_misses.ts";
import type { Consumer } from "../reading/read_all.ts";
import type { XmlWarning } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import type { Rules } from "./rules.ts";

const watched = /* @__PURE__ */ new WeakMap<Rules, WatchedPaths>();

/** Undefined if there are no rules, or nobody listens. */
export function warnerFor(rules: Rules | undefined, reader: TapeReader): Consumer<void> | undefined {
  if (rules === undefined || reader.settings.onWarning === undefined) return undefined;
  if (!watched.has(rules)) {
    const automaton = new Automaton<unknown, unknown>(() => undefined);
    watched.set(rules, new WatchedPaths(automaton, automaton.stateOf([rules.looseRoot])));
  }
  return nearMissWarner(watched.get(rules)!, reader, toWarning);
}

/** One set of rules may serve documents with other roots, and `<items/>` is an empty list, not a misspelt `item`. */
function toWarning(miss: NearMiss): XmlWarning | undefined {
  const [wanted, found] = [miss.wanted, miss.found].map(({ qname }) => qname.slice(qname.indexOf(":") + 1));
  if (!miss.isAlike || miss.found.isAttribute || found === `${wanted}s`) return undefined;
  return warningOf(miss, `${miss.path} of the option arrays or raw`);
}
