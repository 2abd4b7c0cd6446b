/** Works out whether selectors stay inside one element, so that a tree of that element is enough for them. */

import { type Axis, type Expression, isCallOf, operandsOf } from "../../xpath/ast.ts";
import { readsAncestorTags } from "../read/machine/ancestors.ts";
import type { Field } from "../read/field.ts";

/** A level is how far below that element a node is at least. This one is for a node that may be anywhere. */
export const OUTSIDE = -Infinity;

/** The level of the nodes that `expression` selects, or of its context if it gives no nodes. `item` is the item's. */
export function levelOf(expression: Expression, level: number, item: number): number {
  const passes = (predicates: readonly Expression[], at: number) =>
    predicates.every((predicate) => levelOf(predicate, at, item) >= 0) ? at : OUTSIDE;
  switch (expression.type) {
    case "variable":
      return item;
    case "path": {
      if (readsAncestorTags(expression)) return 0;
      const { start, steps } = expression;
      let at = start === "root" ? OUTSIDE : start === "context" ? level : levelOf(start, level, item);
      for (const { axis, predicates } of steps) at = passes(predicates, move(at, axis));
      return at;
    }
    case "filter":
      return passes(expression.predicates, levelOf(expression.operand, level, item));
    default: {
      const lowest = Math.min(...operandsOf(expression).map((operand) => levelOf(operand, level, item)));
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

/** The first field inside an object or array that leaves the element, if the container's own nodes are at `level`. */
export function leaverIn(container: Field, level: number, item: number): Field | undefined {
  const seen = new Map<Field, [level: number, item: number][]>();
  const inside = ({ item: each, fields }: Field, level: number, item: number): Field | undefined => {
    if (each !== undefined) return visit(each, level, level);
    for (const field of fields) {
      const leaver = visit(field, level, item);
      if (leaver !== undefined) return leaver;
    }
    return undefined;
  };
  const visit = (field: Field, level: number, item: number): Field | undefined => {
    const earlier = seen.get(field) ?? [];
    // What stays inside from one level does so from any deeper one, which ends the walk round a recursive schema.
    if (earlier.some(([low, lowItem]) => low <= level && lowItem <= item)) return undefined;
    seen.set(field, [...earlier, [level, item]]);
    const at = field.expression === undefined ? level : levelOf(field.expression, level, item);
    return at < 0 ? field : inside(field, at, item);
  };
  return inside(container, level, item);
}
