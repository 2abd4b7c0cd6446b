/** Forms of a path that mean the same, and cost less when they are evaluated from node after node. */

import { type Comparison, type Expression, isSearch, isStay, keyOf, type Path, type Step } from "./ast.ts";
import { equalityOf } from "./lookup.ts";
import { mayBePositional, readsOf } from "./reads.ts";

const UPWARD = ["parent", "ancestor", "ancestor-or-self"];
const SIDEWAYS = ["following-sibling", "preceding-sibling", "following", "preceding"];

export function relativePath(steps: readonly Step[]): Path {
  return { type: "path", start: "context", steps, position: 0 };
}

/**
 * Steps that lead to one ancestor, if the expression reads nothing of its context but through that ancestor: for
 * `concat(../../a, ../../b)` they are `../..`
 */
export function anchorOf(expression: Expression): Step[] | undefined {
  const { language, paths } = readsOf(expression);
  if (language) return undefined;
  const [first, ...others] = paths.filter(({ path }) => path.start === "context").map(({ path }) => climbOf(path));
  const differs = first.findIndex((step, index) => others.some((other) => keyOf(other[index]) !== keyOf(step)));
  const common = differs < 0 ? first : first.slice(0, differs);
  if (common.length === 0) return undefined;
  // The nearest ancestor that passes a test decides which others do.
  const nearest: Expression = { type: "number", value: 1, position: 0 };
  return common.map((step) => step.axis === "parent" ? step : { ...step, predicates: [nearest] });
}

/** The upward steps that a path starts with, as far as they start from one node and no predicate has a say. */
function climbOf({ steps }: Path): Step[] {
  const climb: Step[] = [];
  for (const step of steps.filter((step) => !isStay(step))) {
    if (!UPWARD.includes(step.axis)) break;
    climb.push({ ...step, predicates: [] });
    if (step.axis !== "parent" || step.predicates.length > 0) break;
  }
  return climb;
}

/**
 * Parts a path that goes up further than its anchor and then into children, such as `ancestor::node()/title`. The way
 * down from each ancestor can then be remembered.
 */
export function upThenDown(path: Path): [up: Path, down: Path] | undefined {
  const { start, steps } = path;
  const turn = steps.findIndex((step) => !UPWARD.includes(step.axis) && !isStay(step));
  if (start !== "context" || turn <= 0 || steps[turn].axis !== "child") return undefined;
  const [up, down] = [steps.slice(0, turn), steps.slice(turn)];
  if (
    up.every(({ axis, predicates }) => axis !== "ancestor" && axis !== "ancestor-or-self" && predicates.length === 0)
  ) {
    return undefined;
  }
  if (!down.every(({ axis }) => axis === "child" || axis === "attribute")) return undefined;
  return [relativePath(up), relativePath(down)];
}

/** Parts `/r/g/a[@id = $v]` before the step that an index serves, so that the way there is shared for every `$v`. */
export function beforeLookup(path: Path): [before: Path, rest: Step[]] | undefined {
  const { start, steps } = path;
  const at = steps.findIndex((step) => equalityOf(step) !== undefined);
  if (typeof start !== "string" || at < 1 || isSearch(steps[at - 1])) return undefined;
  return [{ ...path, steps: steps.slice(0, at) }, steps.slice(at)];
}

/**
 * Turns `following-sibling::a/v` into `following-sibling::a[v]` and `v`. The first has a node just if the path has one,
 * and its search stops at the nearest.
 */
export function sidewaysThenDown(path: Path): [sideways: Path, down: Path] | undefined {
  const { steps } = path;
  const at = steps.findLastIndex(({ axis }) => SIDEWAYS.includes(axis));
  if (at < 0 || at === steps.length - 1) return undefined;
  const down = relativePath(steps.slice(at + 1));
  if (!down.steps.every(({ axis }) => !UPWARD.includes(axis))) return undefined;
  return [withPredicate({ ...path, steps: steps.slice(0, at + 1) }, down), down];
}

/**
 * Given the parts from `sidewaysThenDown`, the path that finds the first node of the whole from the first node of
 * `sideways`. On `following` and `preceding` that node may hold others of the step, whose own nodes come sooner.
 */
export function firstFromHolder({ start, steps }: Path, down: Path): Path | undefined {
  const last = steps[steps.length - 1];
  if (last.axis.endsWith("-sibling")) return start === "context" && steps.length === 1 ? down : undefined;
  if (last.predicates.some(mayBePositional)) return undefined;
  return relativePath([{ ...last, axis: "descendant-or-self" }, ...down.steps]);
}

/** The sides of `@k = preceding-sibling::p/@k`: `@k`, the step `preceding-sibling::p`, and `@k` from there. */
export interface SidewaysEquality {
  readonly wanted: Expression;
  readonly sideways: Step;
  readonly down: Path;
}

export function sidewaysEquality({ operator, left, right }: Comparison): SidewaysEquality | undefined {
  for (const [path, wanted] of operator === "=" ? [[right, left], [left, right]] : []) {
    if (path.type !== "path" || path.start !== "context") continue;
    const [sideways, ...rest] = path.steps.filter((step) => !isStay(step));
    if (!SIDEWAYS.includes(sideways?.axis) || sideways.predicates.some(mayBePositional)) continue;
    const down = relativePath(rest);
    if (readsOf(down).fromContext.visited >= 0) return { wanted, sideways, down };
  }
  return undefined;
}

/**
 * Turns `following::a/v = 1` into `following::a/v[. = 1]`, which has a node just if the comparison holds. That is not so
 * where the other side is a boolean, so it is given too.
 */
export function comparisonAsPath(comparison: Comparison): [path: Path, other: Expression] | undefined {
  for (const [side, opposite] of [["left", "right"], ["right", "left"]] as const) {
    const [path, other] = [comparison[side], comparison[opposite]];
    if (path.type !== "path" || !path.steps.some(({ axis }) => SIDEWAYS.includes(axis))) continue;
    if (other.type !== "string" && other.type !== "number" && other.type !== "variable") continue;
    return [withPredicate(path, { ...comparison, [side]: relativePath([]) }), other];
  }
  return undefined;
}

function withPredicate(path: Path, predicate: Expression): Path {
  const last = path.steps[path.steps.length - 1];
  return { ...path, steps: path.steps.with(-1, { ...last, predicates: [...last.predicates, predicate] }) };
}
