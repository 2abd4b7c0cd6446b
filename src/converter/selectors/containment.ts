/** Works out whether selectors stay inside one element, so that a tree of that element is enough for them. */

import type { Expression } from "../../xpath/ast.ts";
import { levelWithin, OUTSIDE } from "../../xpath/streaming/levels.ts";
import { readsAncestorTags } from "../read/machine/ancestors.ts";
import type { Field } from "../read/field.ts";

export { OUTSIDE };

/** The level of an expression's nodes, where the start tags of ancestors are at hand. `item` is the item's level. */
export function levelOf(expression: Expression, level: number, item: number): number {
  return levelWithin(expression, level, item, readsAncestorTags);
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
