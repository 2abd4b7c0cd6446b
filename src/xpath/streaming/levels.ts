/** Works out whether an expression stays inside one element, so that a tree of that element is enough for it. */

import { type Axis, type Expression, isCallOf, operandsOf, type Path } from "../ast.ts";

/** A level is how far below that element a node is at least. This one is for a node that may be anywhere. */
export const OUTSIDE = -Infinity;

/**
 * The level of the nodes that `expression` selects, or of its context if it gives no nodes. `item` is the level of the
 * variables. `isKept` tells the paths that lead outside, but to something that the caller keeps at hand.
 */
export function levelWithin(
  expression: Expression,
  level: number,
  item: number,
  isKept?: (path: Path) => boolean,
): number {
  const levelOf = (part: Expression, at: number) => levelWithin(part, at, item, isKept);
  const passes = (predicates: readonly Expression[], at: number) =>
    predicates.every((predicate) => levelOf(predicate, at) >= 0) ? at : OUTSIDE;
  switch (expression.type) {
    case "variable":
      return item;
    case "path": {
      if (isKept?.(expression)) return 0;
      const { start, steps } = expression;
      let at = start === "root" ? OUTSIDE : start === "context" ? level : levelOf(start, level);
      for (const { axis, predicates } of steps) at = passes(predicates, move(at, axis));
      return at;
    }
    case "filter":
      return passes(expression.predicates, levelOf(expression.operand, level));
    default: {
      const lowest = Math.min(...operandsOf(expression).map((operand) => levelOf(operand, level)));
      return isCallOf(expression, "id") ? OUTSIDE : expression.type === "union" ? lowest : Math.min(lowest, level);
    }
  }
}

function move(level: number, axis: Axis): number {
  switch (axis) {
    case "child":
    case "descendant":
    case "attribute":
    case "namespace":
      return level + 1;
    case "self":
    case "descendant-or-self":
      return level;
    case "parent":
      return level > 0 ? level - 1 : OUTSIDE;
    case "following-sibling":
    case "preceding-sibling":
      return level > 0 ? level : OUTSIDE;
    default:
      return OUTSIDE;
  }
}
