/**
 * Lets the items of a stream read from their ancestors, as with `../@id`. Such a path is called a look-back. It is
 * taken out of the item's field and becomes a field of its own, which is read once from the ancestor. A variable takes
 * its place in the item's expression.
 */

import type { Expression, Variable } from "../../xpath/ast.ts";
import { readsOf } from "../../xpath/reads.ts";
import type { AncestorPath } from "../../select/ancestor_paths.ts";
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
