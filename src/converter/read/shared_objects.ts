/**
 * Lets an object be planned once, however many fields use it. The machine gives each branch of a choice a record
 * of its own, so such a field is read as a choice with one branch, and all those choices have the same branch.
 */

import type { Chooser, RoleInParent } from "../kinds/kind.ts";
import type { Composite, Resolved } from "../schema/definition.ts";
import { isLarge } from "../schema/resolve.ts";

const ONLY_BRANCH = { textIndex: -1, ofName: () => 0, chosen: (_index: number, result: unknown) => result } as Partial<
  Chooser
> as Chooser;

/** By the parts of an object, that object with no modifiers; and by a field's definition, its choice. */
const made = /* @__PURE__ */ new WeakMap<object, Resolved>();

/** What to read in place of a part of an `x.document`. Undefined if the part is best planned where it stands. */
export function sharedFormOf(part: Resolved, role: RoleInParent["role"], isCrowded: boolean): Resolved | undefined {
  const isWorthIt = isCrowded ? part.shape === "object" : isLarge(part);
  // A choice picks its branch by a name, which `.` and `text()` need not have.
  const path = part.selector?.expression;
  if (!isWorthIt || (path && (path.type !== "path" || path.steps.at(-1)?.test.type !== "name"))) return undefined;
  const { parts, strict, split, plan, selector, effects } = part as Composite;
  if (strict) return undefined;
  if (!made.has(parts)) made.set(parts, { ...part as Composite, selector: undefined, effects: [], ignoresNil: false });
  const definition = made.get(parts)!;
  if (selector === undefined && role !== "field") {
    return effects.length === 0 && !(part as Composite).ignoresNil ? definition : undefined;
  }
  if (!made.has(part)) {
    const choice = { shape: "choice", name: "object", decider: undefined, chooser: () => ONLY_BRANCH } as const;
    made.set(part, { ...choice, parts: [{ role: "content", definition }], split, plan, selector, effects });
  }
  return made.get(part);
}
