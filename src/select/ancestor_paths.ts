/** Splits a path that leaves a streamed item into the ancestor that it climbs to, and the steps down from there. */

import {
  type Expression,
  isCallOf,
  isSearch,
  isStay,
  keyOf,
  type NameTest,
  type Path,
  type Step,
} from "../xpath/ast.ts";
import { type Branch, split } from "./branches.ts";
import { holdingOf, levelInTree } from "./holding.ts";
import { branchesOf, isContextNode, mapParts, path, union } from "../xpath/expressions.ts";
import { readsOf } from "../xpath/reads.ts";

/**
 * An ancestor of the element at which an item is matched. `"document"` is for `/`. `"parent"` is for `../..` or
 * `parent::a`: the element that is `levels` up, if it passes the test. `"every"` is for `ancestor::a`, and `"nearest"`
 * is for `ancestor::a[1]`.
 */
export type Ancestor =
  | { readonly type: "document" }
  | { readonly type: "parent"; readonly levels: number; readonly test: NameTest | undefined }
  | { readonly type: "every" | "nearest"; readonly test: NameTest };

export interface AncestorPath {
  readonly ancestor: Ancestor;
  /** From the ancestor. */
  readonly down: Expression;
  readonly branches: readonly Branch[];
}

/**
 * `depth` is how far the context node lies below the element at which the item is matched, if that is always the same.
 * The path may end at the ancestor itself only without `wantsText`, since an ancestor's text includes all of its items.
 */
export function ancestorPathOf(
  expression: Expression,
  depth: number | undefined,
  wantsText = true,
): AncestorPath | undefined {
  const climbs = branchesOf(expression).map((branch) => branch.type === "path" ? climb(branch, depth) : undefined);
  const [first] = climbs;
  if (!first || climbs.some((each) => keyOf(each?.ancestor) !== keyOf(first.ancestor))) return undefined;
  const down = union(climbs.map((each) => path("context", ...each!.rest)));
  const branches = split(down)!;
  const isItself = !wantsText && isContextNode(down) && first.ancestor.type !== "every";
  return isItself || branches.every(staysBelow) ? { ancestor: first.ancestor, down, branches } : undefined;
}

function climb({ start, steps: written }: Path, depth: number | undefined) {
  const steps = written.filter((step) => !isStay(step));
  const to = (ancestor: Ancestor, used: number) => ({ ancestor, rest: steps.slice(used) });
  // In an item, `//name` is far more often a mistake for `.//name` than a request for the document's first `name`.
  if (start === "root") return steps.length === 0 || isSearch(steps[0]) ? undefined : to({ type: "document" }, 0);
  if (start !== "context" || depth === undefined || steps.length === 0) return undefined;
  const [{ axis, test, predicates }] = steps;
  if (axis === "ancestor" && depth === 0 && test.type === "name" && predicates.length <= 1) {
    if (predicates.length === 0) return to({ type: "every", test }, 1);
    return isFirstOnly(predicates[0]) ? to({ type: "nearest", test }, 1) : undefined;
  }
  const isPlainUp = (step?: Step) => step?.axis === "parent" && step.test.type === "node" && !step.predicates.length;
  let ups = 0;
  while (isPlainUp(steps[ups])) ups++;
  const next = steps[ups];
  const named = next?.axis === "parent" && next.test.type === "name" && !next.predicates.length ? next.test : undefined;
  if (named) ups++;
  return ups > depth ? to({ type: "parent", levels: ups - depth, test: named }, ups) : undefined;
}

function isFirstOnly(predicate: Expression): boolean {
  return predicate.type === "number" && predicate.value === 1;
}

function staysBelow(branch: Branch): boolean {
  if (branch.moves.length > 0) return levelInTree(branch) >= 0;
  return branch.ending !== undefined && branch.ending.type !== "element";
}

/** Whether the path ends in an attribute of the element that is `moves` children down from the ancestor. */
export function endsOnTag({ branches }: AncestorPath, moves: number): boolean {
  return branches.every((branch) =>
    branch.ending?.type === "attribute" && !branch.ending.deep && branch.moves.length === moves &&
    branch.moves.every((move) => !move.deep)
  );
}

/** Whether the first node of the path is its only one, as with `../@id`. */
function hasOneNodeAtMost(found: AncestorPath): boolean {
  const [{ ending }, ...others] = found.branches;
  if (others.length > 0 || found.ancestor.type === "every" || !endsOnTag(found, 0)) return false;
  return ending?.type === "attribute" && ending.test.localName !== "*" && ending.test.prefix !== "*";
}

const DEPTH_CHANGES: Partial<Record<Step["axis"], number>> = {
  "self": 0,
  "following-sibling": 0,
  "preceding-sibling": 0,
  "child": 1,
  "attribute": 1,
  "parent": -1,
};

/** The depth at which some steps arrive, if it is always the same. */
function depthAfter(depth: number | undefined, steps: readonly Step[]): number | undefined {
  const sum = steps.reduce((total, { axis }) => total + (DEPTH_CHANGES[axis] ?? NaN), depth ?? NaN);
  return sum >= 0 ? sum : undefined;
}

/** The depth of the nodes that an expression selects, if it is always the same. */
export function depthOfNodes(expression: Expression, depth: number | undefined): number | undefined {
  return common(
    branchesOf(expression).map((each) =>
      each.type === "path" && each.start === "context" ? depthAfter(depth, each.steps) : undefined
    ),
  );
}

/** How far the items of an array lie below the elements at which they are matched, if that is always the same. */
export function depthOfItems(expression: Expression): number | undefined {
  return common(holdingOf(expression).branches.map(({ tail }) => depthAfter(0, tail)));
}

function common(depths: readonly (number | undefined)[]): number | undefined {
  return depths.every((depth) => depth === depths[0]) ? depths[0] : undefined;
}

/**
 * Replaces each path in an expression that climbs out of the item, where only the first node of that path is needed.
 * `depth` is how far the context node lies below the element at which the item is matched.
 */
export function replaceOperands(
  expression: Expression,
  depth: number | undefined,
  replace: (path: AncestorPath) => Expression,
): Expression {
  const inPredicate = (owner: Expression, predicate: Expression, stepCount: number) => {
    const isRelative = owner.type === "path" && owner.start === "context";
    const inner = isRelative ? depthAfter(depth, owner.steps.slice(0, stepCount)) : undefined;
    const found = ancestorPathOf(predicate, inner);
    return found ? replace(found) : replaceOperands(predicate, inner, replace);
  };
  const inOperand = (operand: Expression) => {
    const found = ancestorPathOf(operand, depth);
    return found && needsFirstOnly(expression, operand, found)
      ? replace(found)
      : replaceOperands(operand, depth, replace);
  };
  return mapParts(expression, inOperand, (predicate, stepCount) => inPredicate(expression, predicate, stepCount));
}

/**
 * Whether `owner` needs only the text, or the existence, of the first node of `operand`. That is all that the variable
 * can give: it holds a copy of the text, without the node's name or position.
 */
function needsFirstOnly(owner: Expression, operand: Expression, found: AncestorPath): boolean {
  const { paths } = readsOf(operand);
  const { use } = readsOf(owner).paths.find(({ path }) => path === paths[0].path)!;
  if (use === "first") return true;
  if (use === "every" || isCallOf(owner, "count")) return hasOneNodeAtMost(found);
  return use === "tag" && (owner.type !== "call" || owner.name === "not" || owner.name === "boolean");
}
