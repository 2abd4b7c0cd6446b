/** Tests for data whose output would be read back as something else. Only an `x.document` runs them. */

import type { Collector } from "./collector.ts";
import { anyFilled, type AttributePart, type PlannedElement } from "./element.ts";
import type { WriteScope } from "./scope.ts";

/**
 * Refuses to leave out an optional value if its element is written anyway, as for another field's attribute, since the
 * value would then be read back as present.
 */
export function guardAbsence(
  collector: Collector,
  element: Pick<PlannedElement, "triggers">,
  { layout, keys }: WriteScope,
): void {
  if (!collector.isOptional) return;
  const { slot, xpath } = collector;
  const isAbsent = (slots: readonly unknown[]) =>
    slots[slot] === undefined && (collector.nilSlot === undefined || slots[collector.nilSlot] === undefined);
  layout.guards.push({
    isNeeded: () => element.triggers.length !== 1 || element.triggers[0] !== slot,
    fails: (slots) => isAbsent(slots) && anyFilled(element.triggers, slots),
    keys,
    xpath,
    code: "missing",
    message: "Expected a value: left out here, it would not be read back as absent; nullable() can mark it with null",
  });
}

/**
 * Refuses data in which a `null` field makes the element of this object nil. Unless the object also writes an attribute
 * of its own, the whole object would be read back as absent.
 */
export function guardNil({ slot, xpath }: Collector, element: PlannedElement, { layout, keys }: WriteScope): void {
  const isOwn = (attribute: AttributePart) =>
    attribute.slot !== element.nilSlot && keys.every((key, i) => key === attribute.keys[i]);
  layout.guards.push({
    isNeeded: () => element.nilSlot !== undefined,
    fails: (slots) =>
      slots[element.nilSlot!] !== undefined && slots[slot] !== undefined &&
      !element.attributes.some((each) => slots[each.slot] !== undefined && isOwn(each)),
    keys,
    xpath,
    code: "invalid_value",
    message: "A field that is null would make this object's whole element nil; give null for the object instead",
  });
}

/**
 * Refuses `null` in a branch of a nullable choice, since any nil element is read back as `null` for the whole choice.
 */
export function guardNilBranch({ xpath }: Collector, element: PlannedElement, { layout, keys }: WriteScope): void {
  layout.guards.push({
    isNeeded: () => element.nilSlot !== undefined,
    fails: (slots) => slots[element.nilSlot!] !== undefined,
    keys,
    xpath,
    code: "invalid_value",
    message: "A branch that is null would be read back as null for the whole choice",
  });
}
