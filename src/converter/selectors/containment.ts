/** Works out whether selectors stay inside one element, so that a tree of that element is enough for them. */

import { levelOf, OUTSIDE } from "../../xpath/reads.ts";
import type { Field } from "../read/field.ts";

/**
 * The first field inside `container` whose selector leaves the element. A level is the least depth of a node below that
 * element. The container's own nodes are at `level`, and the innermost array item is at `item`.
 */
export function firstFieldLeaving(container: Field, level: number, item: number): Field | undefined {
  const seen = new Map<Field, [level: number, item: number][]>();
  const inside = ({ shape, parts }: Field, level: number, item: number): Field | undefined => {
    for (const part of parts) {
      const leaving = visit(part, level, shape === "array" ? level : item);
      if (leaving !== undefined) return leaving;
    }
    return undefined;
  };
  const visit = (field: Field, level: number, item: number): Field | undefined => {
    const earlier = seen.get(field) ?? [];
    // A field that stays inside from one level also does from any deeper one. This ends the walk of a recursive schema.
    if (earlier.some(([low, lowItem]) => low <= level && lowItem <= item)) return undefined;
    seen.set(field, [...earlier, [level, item]]);
    if (field.lookBack !== undefined) return inside(field.lookBack.field, 0, OUTSIDE);
    const expression = field.confined ?? field.expression;
    const at = expression === undefined ? level : levelOf(expression, level, item);
    return at < 0 ? field : inside(field, at, item);
  };
  return inside(container, level, item);
}
