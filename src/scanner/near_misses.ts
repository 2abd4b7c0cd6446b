/** Tells `onWarning` of the paths of a scan that nearly match. */
import { nearMissWarner, WatchedPaths } from "../paths/near_misses.ts";
import type { Consumer } from "../reading/read_all.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import type { Plan } from "./plan.ts";

const watched = /* @__PURE__ */ new WeakMap<Plan, WatchedPaths>();

/** Undefined if nobody listens, or if `unknownElement` may lead to a path by a way that its steps do not show. */
export function warnerFor(plan: Plan, reader: TapeReader): Consumer<void> | undefined {
  if (reader.settings.onWarning === undefined) return undefined;
  const start = plan.start.path;
  let hasFallback = false;
  start.nodes[0].forEachReached(({ value }) => hasFallback ||= value.events.unknownElement !== undefined);
  if (hasFallback) return undefined;
  if (!watched.has(plan)) watched.set(plan, new WatchedPaths(plan.automaton, start));
  return nearMissWarner(watched.get(plan)!, reader);
}
