/** Splits a selector into the part that can be followed tag by tag, and the rest, which needs a tree. */

import { type Expression, isSearch, isStay, type NameTest, type Step } from "../xpath/ast.ts";
import { isPositional, levelOf, lookaheadOf, OUTSIDE, readsOnlyTag } from "../xpath/reads.ts";
import { branchesOf, nameTest, path, step } from "../xpath/expressions.ts";

/** A step to an element. */
export interface Move {
  /** To a descendant, not only a child. */
  readonly deep: boolean;
  readonly test: NameTest;
  /** These read only the element's start tag and its position among its siblings. */
  readonly predicates: readonly Expression[];
}

/** The nodes that a path ends in, relative to its last element. With `deep`, those of its descendants too. */
export type Ending =
  | { readonly type: "element" }
  | { readonly type: "text"; readonly deep: boolean }
  | { readonly type: "attribute"; readonly deep: boolean; readonly test: NameTest };

/** One operand of a union. */
export interface Branch {
  readonly anchor: "root" | "context" | "item";
  readonly moves: readonly Move[];
  /** Predicates of the last move that count its siblings, and are decided only after the element: see `sieve.ts`. */
  readonly latePredicates?: readonly Expression[];
  /** The steps after the last move. */
  readonly tail: readonly Step[];
  /** What `tail` selects, if that can be found without a tree. */
  readonly ending: Ending | undefined;
}

export const ANY_DESCENDANT: Move = { deep: true, test: /* @__PURE__ */ nameTest("*"), predicates: [] };

/**
 * Splits each operand of a union. Undefined if an operand is not a path that can be followed tag by tag. Only a caller
 * that has a `Sieve` may allow late predicates; for any other, their step is left in the tail.
 */
export function split(expression: Expression, allowsLate = false): Branch[] | undefined {
  const branches: Branch[] = [];
  for (const branch of branchesOf(expression)) {
    if (branch.type !== "path") return undefined;
    const { start, steps } = branch;
    if (typeof start !== "string" && start.type !== "variable") return undefined;
    const anchor = typeof start === "string" ? start : "item";
    branches.push(splitSteps(anchor, steps.filter((each) => !isStay(each)), allowsLate));
  }
  return branches;
}

function splitSteps(anchor: Branch["anchor"], steps: readonly Step[], allowsLate: boolean): Branch {
  const moves: Move[] = [];
  let next = 0;
  for (let index = 0; index < steps.length; index++) {
    if (isSearch(steps[index])) continue;
    const { axis, test, predicates } = steps[index];
    if ((axis !== "child" && axis !== "descendant") || test.type !== "name") break;
    // On the descendant axis a position is counted from the context, not among siblings.
    const cut = predicates.findIndex((each) => !readsOnlyTag(each) || (axis !== "child" && isPositional(each)));
    const later = cut < 0 ? [] : predicates.slice(cut);
    const rest = steps.slice(index + 1);
    const isLate = later.some(isPositional);
    if (isLate && !(allowsLate && axis === "child" && needsOwnTreeOnly(later, rest))) break;
    moves.push({
      deep: index > next || axis === "descendant",
      test,
      predicates: predicates.slice(0, cut < 0 ? undefined : cut),
    });
    next = index + 1;
    if (isLate) return { anchor, moves, latePredicates: later, tail: rest, ending: undefined };
    if (later.length > 0) return { anchor, moves, tail: [filtering(later), ...rest], ending: undefined };
  }
  const tail = steps.slice(next);
  return { anchor, moves, tail, ending: endingOf(tail) };
}

function filtering(predicates: readonly Expression[]): Step {
  return step("self", { type: "node" }, ...predicates);
}

/** Whether an element's tree, and a count of a few siblings after it, are enough for its predicates and later steps. */
function needsOwnTreeOnly(predicates: readonly Expression[], rest: readonly Step[]): boolean {
  return predicates.every((each) => lookaheadOf(each) < Infinity) &&
    levelOf(path("context", filtering(predicates), ...rest), 0, OUTSIDE) >= 0;
}

function endingOf(tail: readonly Step[]): Ending | undefined {
  if (tail.length === 0) return { type: "element" };
  const { axis, test, predicates } = tail[tail.length - 1];
  if (predicates.length > 0 || !tail.slice(0, -1).every(isSearch)) return undefined;
  const deep = tail.length > 1 || axis === "descendant";
  if (axis === "attribute") return test.type === "name" ? { type: "attribute", deep, test } : undefined;
  return test.type === "text" && (axis === "child" || axis === "descendant") ? { type: "text", deep } : undefined;
}

/** Splits `a//@id` or `a//text()` in two, for `a` and its descendants, so that each ends at the node's parent. */
export function byOwner(branch: Branch): Branch[] {
  const { moves, tail, ending } = branch;
  if (ending === undefined || ending.type === "element" || !ending.deep) return [branch];
  const last = step(ending.type === "text" ? "child" : "attribute", tail[tail.length - 1].test);
  const own = { ...branch, tail: [last], ending: { ...ending, deep: false } };
  return [own, { ...own, moves: [...moves, ANY_DESCENDANT] }];
}

export function tailOf(branch: Branch): Expression {
  return path("context", filtering([]), ...branch.tail);
}
