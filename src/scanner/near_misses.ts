/** Tells `onWarning` of the paths of a scan that nearly match. */
import { nearMissWarner, WatchedPaths } from "../paths/near_misses.ts";
import type { PathNode } from "../paths/node.ts";
import type { Consumer } from "../reading/read_all.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import type { NodeHandlers } from "./handlers.ts";
import type { Plan } from "./plan.ts";

const watched = /* @__PURE__ */ new WeakMap<Plan, WatchedPaths>();

/** Undefined if nobody listens, or if `unknownElement` may lead to a path by a way that its steps do not show. */
export function warnerFor(plan: Plan, reader: TapeReader): Consumer<void> | undefined {
  if (reader.settings.onWarning === undefined) return undefined;
  let paths = watched.get(plan);
  if (paths === undefined) watched.set(plan, paths = new WatchedPaths(plan.automaton, plan.start.path));
  const hasFallback = ({ value }: PathNode<unknown>) => (value as NodeHandlers).events.unknownElement;
  if (paths.steps.some(({ from, target }) => hasFallback(from) || hasFallback(target))) return undefined;
  return nearMissWarner(paths, reader);
}
