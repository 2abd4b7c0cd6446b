/** Rewrites paths into equivalent forms that cost less when they are evaluated from many context nodes. */

import { type Comparison, type Expression, isAtom, isSearch, isStay, keyOf, type Path, type Step } from "./ast.ts";
import { equalityOf } from "./lookup.ts";
import { isSteady, mayBePositional, readsOf } from "./reads.ts";

const UPWARD = ["parent", "ancestor", "ancestor-or-self"];
const SIDEWAYS = ["following-sibling", "preceding-sibling", "following", "preceding"];

export function relativePath(steps: readonly Step[]): Path {
  return { type: "path", start: "context", steps, position: 0 };
}

/**
 * The steps to the expression's anchor: an ancestor through which all of its relative paths go, so that context nodes
 * with the same anchor give the same value. For `concat(../../a, ../../b)` the steps are `../..`
 */
export function anchorOf(expression: Expression): Step[] | undefined {
  const { language, paths } = readsOf(expression);
  if (language) return undefined;
  const [first, ...others] = paths.filter(({ path }) => path.start === "context").map(({ path }) => climbOf(path));
  const differs = first.findIndex((step, index) => others.some((other) => keyOf(other[index]) !== keyOf(step)));
  const common = differs < 0 ? first : first.slice(0, differs);
  if (common.length === 0) return undefined;
  // Context nodes with the same nearest matching ancestor have the same further ones, so the nearest is the anchor.
  const nearest: Expression = { type: "number", value: 1, position: 0 };
  return common.map((step) => step.axis === "parent" ? step : { ...step, predicates: [nearest] });
}

/**
 * The upward steps that a path starts with, without their predicates. They end at the first step that has predicates or
 * may select several nodes.
 */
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
 * Splits a path such as `ancestor::node()/title` into its upward and downward steps, so that the downward result can be
 * cached for each ancestor. A plain `../title` is not split, since caching by `anchorOf` covers it.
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

/** Splits `/r/g/a[@id = $v]` before the step that an index can serve, so that `/r/g` is cached for every `$v`. */
export function beforeLookup(path: Path): [before: Path, rest: Step[]] | undefined {
  const { start, steps } = path;
  const at = steps.findIndex((step) => equalityOf(step) !== undefined);
  if (typeof start !== "string" || at < 1 || isSearch(steps[at - 1])) return undefined;
  return [{ ...path, steps: steps.slice(0, at) }, steps.slice(at)];
}

/**
 * Splits `following-sibling::a/v` into `following-sibling::a[v]` and `v`. The first part selects a node if and only if
 * the whole path does, and its search can stop at the nearest match.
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
 * Takes the two parts from `sidewaysThenDown`. Gives a path that leads from the first node of the sideways part to the
 * first node of the whole path, or undefined if there is none. For `following::a/v`, `v` alone would be wrong: the
 * first `a` may contain another `a` whose `v` comes earlier than its own.
 */
export function firstFromHolder({ start, steps }: Path, down: Path): Path | undefined {
  const last = steps[steps.length - 1];
  if (last.axis.endsWith("-sibling")) return start === "context" && steps.length === 1 ? down : undefined;
  if (last.predicates.some(mayBePositional)) return undefined;
  return relativePath([{ ...last, axis: "descendant-or-self" }, ...down.steps]);
}

/**
 * The parts of `@id = preceding-sibling::p/@k`: `wanted` is `@id`, `sideways` is `preceding-sibling::p`, `down` is
 * `@k`.
 */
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
    if (readsOf(down).fromContext.visited >= 0 && isSteady(path)) return { wanted, sideways, down };
  }
  return undefined;
}

/**
 * Turns `following::a/v = 1` into `following::a/v[. = 1]`, which selects a node if and only if the comparison is true.
 * That does not hold if the other side is a boolean, so the other side is returned for the caller to check.
 */
export function comparisonAsPath(comparison: Comparison): [path: Path, other: Expression] | undefined {
  for (const [side, opposite] of [["left", "right"], ["right", "left"]] as const) {
    const [path, other] = [comparison[side], comparison[opposite]];
    if (path.type !== "path" || !path.steps.some(({ axis }) => SIDEWAYS.includes(axis))) continue;
    if (!isAtom(other)) continue;
    return [withPredicate(path, { ...comparison, [side]: relativePath([]) }), other];
  }
  return undefined;
}

function withPredicate(path: Path, predicate: Expression): Path {
  const last = path.steps[path.steps.length - 1];
  return { ...path, steps: path.steps.with(-1, { ...last, predicates: [...last.predicates, predicate] }) };
}
