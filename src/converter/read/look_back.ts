/**
 * Lets the items of a stream read from their ancestors, as with `../@id`. Such a path is called a look-back. It is
 * taken out of the item's field and becomes a field of its own, which is read once from the ancestor. A variable takes
 * its place in the item's expression.
 */

import { type Expression, isCallOf, type Variable } from "../../xpath/ast.ts";
import { readsOf } from "../../xpath/reads.ts";
import { type AncestorPath, ancestorPathOf, depthAfter, hasOneNodeAtMost } from "../selectors/ancestor_paths.ts";
import { mapParts } from "../selectors/selector.ts";
import type { Field } from "./field.ts";

export interface LookBack {
  /** The index among the look-backs of the plan. */
  readonly index: number;
  readonly variable: Variable;
  readonly path: AncestorPath;
  /** What is read from the ancestor. */
  readonly field: Field;
  /** True if the value is used inside a larger expression, and false if it is the whole of an item's field. */
  readonly isOperand: boolean;
  /** Names the item's field in messages. */
  readonly label: string;
}

/** Gives the values of the look-backs for one item. */
export interface AncestorValues {
  resultOf(lookBack: LookBack): unknown;
}

const PREFIX = "ancestor ";

export function lookBackVariable(index: number): Variable {
  return { type: "variable", name: PREFIX + index, position: 0 };
}

export function looksBack(expression: Expression | undefined): boolean {
  return expression !== undefined && readsOf(expression).variables.some(({ name }) => name.startsWith(PREFIX));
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
