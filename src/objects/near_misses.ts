/** Tells `onWarning` of the names in `arrays` and `raw` that nearly match. */
import { Automaton } from "../paths/automaton.ts";
import { type NearMiss, nearMissWarner, warningOf, WatchedPaths } from "../paths/near_misses.ts";
import type { Collector } from "../reading/batches.ts";
import type { Consumer } from "../reading/read_all.ts";
import { advised, word } from "../syntax/advice.ts";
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

/** The collector, with `warnerFor` reading each tape after it. */
export function withMisspeltRules(collector: Collector, rules: Rules | undefined, reader: TapeReader): Collector {
  const warner = warnerFor(rules, reader);
  return warner === undefined ? collector : {
    readTape(items) {
      collector.readTape(items);
      warner.readTape();
    },
    finish(items) {
      collector.finish?.(items);
      warner.finish!();
    },
  };
}

/** One set of rules may serve documents with other roots, and `<items/>` is an empty list, not a misspelt `item`. */
function toWarning(miss: NearMiss): XmlWarning | undefined {
  const [wanted, found] = [miss.wanted, miss.found].map(({ qname }) => qname.slice(qname.indexOf(":") + 1));
  if (!miss.isAlike || miss.found.isAttribute || found === `${wanted}s`) return undefined;
  const warning = warningOf(miss, "");
  const message = [miss.path, " of ", { option: "arrays" }, " or ", { option: "raw", bare: true }, warning.message];
  return advised({ ...warning, message: word(message) }, message);
}
