/** Predicates (XPath 1.0, section 2.4). */

import type { Tree } from "../tree/tree.ts";
import { type Expression, isCallOf, operandsOf } from "./ast.ts";
import { mirrored } from "./compare.ts";
import { asBoolean, type Evaluate, type Operand } from "./operand.ts";
import { NodeList, type Nodes, UNLIMITED } from "./order.ts";
import { isPositional, readsOf } from "./reads.ts";

export interface Predicate {
  readonly passes: Evaluate<boolean>;
  /** It depends on a node's position or on the number of nodes. */
  readonly positional: boolean;
  /** No node after this position can pass or affect the result, so the walk may stop there: 3 for `[3]`. */
  readonly limit: number;
  /** The first node passes, and no other. */
  readonly first: boolean;
  /** The last node passes, and no other. */
  readonly last: boolean;
  /** The one position that passes, if that does not depend on the node: `[$n]` or `[last() - 1]`. */
  readonly only: Evaluate<number> | undefined;
}

/** The value of an expression that is a number known at compile time. */
export type ConstantOf = (expression: Expression) => number | undefined;

export function compilePredicate(expression: Expression, operand: Operand, constantOf: ConstantOf): Predicate {
  if (operand.type === "number") {
    const { evaluate } = operand;
    const { node, position } = readsOf(expression);
    return {
      passes: (tree, node, position, size) => evaluate(tree, node, position, size) === position,
      positional: true,
      limit: asLimit(constantOf(expression)),
      first: constantOf(expression) === 1,
      last: isCallOf(expression, "last"),
      only: node || position ? undefined : evaluate,
    };
  }
  const sides = expression.type === "comparison" && expression.operator === "=" ? operandsOf(expression) : [];
  return {
    passes: asBoolean(operand),
    positional: isPositional(expression),
    limit: asLimit(readsOf(expression).size ? undefined : greatestPosition(expression, constantOf)),
    first: false,
    last: sides.some((side) => isCallOf(side, "position")) && sides.some((side) => isCallOf(side, "last")),
    only: undefined,
  };
}

function asLimit(position = UNLIMITED): number {
  return position >= 1 ? Math.floor(Math.min(position, UNLIMITED)) : 1;
}

/** Reads a bound from `position() = 2`, `3 > position()` and the like. */
export function greatestPosition(expression: Expression, constantOf: ConstantOf): number | undefined {
  if (expression.type === "and") {
    return expression.operands.map((each) => greatestPosition(each, constantOf)).find((bound) => bound !== undefined);
  }
  if (expression.type !== "comparison") return undefined;
  const { left, right } = expression;
  const flipped = isCallOf(right, "position");
  if (!flipped && !isCallOf(left, "position")) return undefined;
  const operator = flipped ? mirrored(expression.operator) : expression.operator;
  const bound = constantOf(flipped ? left : right);
  if (operator === "<" && bound !== undefined) return Math.ceil(bound) - 1;
  return operator === "=" || operator === "<=" ? bound : undefined;
}

/** Applies each predicate in turn to nodes that stand in the order of their positions. */
export function applyPredicates(predicates: readonly Predicate[], tree: Tree, nodes: Nodes): Nodes {
  for (const { passes, limit, first, last, only } of predicates) {
    const size = nodes.length;
    if (size === 0) break;
    if (first || last) {
      if (size > 1) nodes = [nodes[first ? 0 : size - 1]];
      continue;
    }
    if (only !== undefined) {
      const node: number | undefined = nodes[only(tree, nodes[0], 1, size) - 1];
      nodes = node === undefined ? [] : [node];
      continue;
    }
    const passed = new NodeList();
    for (let position = 1, end = Math.min(size, limit); position <= end; position++) {
      if (passes(tree, nodes[position - 1], position, size)) passed.push(nodes[position - 1]);
    }
    nodes = passed.take();
  }
  return nodes;
}
