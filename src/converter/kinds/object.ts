/** `x.object()`: fields that are read from one node. */

import { printable } from "../../syntax/fault.ts";
import { type Invalid, invalid, join, wrongType } from "../issues.ts";
import type { Composite, Definition } from "../schema/definition.ts";
import { isLarge, resolve } from "../schema/resolve.ts";
import { ObjectAssembler } from "../values/object_assembler.ts";
import { isRecord } from "../values/objects.ts";
import type { Collector } from "../write/collector.ts";
import type { PlannedElement } from "../write/element.ts";
import { planSingle } from "../write/lists.ts";
import type { Planner } from "../write/planner.ts";
import { cannotPlace, type WriteScope } from "../write/scope.ts";
import type { AssembledKind } from "./kind.ts";

export type Fields = readonly (readonly [key: string, definition: Definition])[];

export function objectKind(fields: Fields, strict?: boolean): AssembledKind {
  return {
    shape: "object",
    name: "object",
    parts: fields.map(([key, definition]) => ({ role: "field", key, definition })),
    strict,
    implied: (_object, _role, inDocument) => inDocument ? undefined : "context",
    assembler: () => new ObjectAssembler(fields.map(([key]) => key)),
    split: (value) => isRecord(value) ? value : wrongType("an object", value),
    plan: planObject,
  };
}

/**
 * Gives the object's element, unless the object is written by a layout of its own. `otherKeys` are those that the data
 * may have beside the fields.
 */
export function planObject(
  planner: Planner,
  object: Composite,
  collector: Collector,
  scope: WriteScope,
  otherKeys: readonly string[] = [],
): PlannedElement | void {
  if (scope.enclosing.includes(object)) return planSingle(planner, object, collector, scope);
  const { layout, keys } = scope;
  const destination = planner.dialect.destinationOf(object, scope);
  if (planner.isCrowded && destination.steps.length > 0 && isLarge(object)) {
    return planSingle(planner, object, collector, scope);
  }
  if (destination.attribute !== undefined) throw cannotPlace(scope, "an object cannot be an attribute");
  if (destination.onlyText) throw cannotPlace(scope, "an object cannot be a text node");
  const element = planner.elementAt(destination, object, scope);
  element.showFor(collector.slot);
  planner.allowNil(collector, element, scope);
  const inner = {
    ...scope,
    element,
    atTop: scope.atTop && object.selector === undefined,
    absolute: planner.dialect.absoluteInObject(object, element, scope),
    enclosing: [...scope.enclosing, object],
    nesting: scope.nesting + 1,
  };
  const fields = object.parts.filter(({ role }) => role === "field");
  collector.parts = fields.map(({ definition, role, key }) => ({
    key: key!,
    collector: planner.value(resolve(definition, key), { ...inner, role, key, keys: [...keys, key!] }),
  }));
  planner.guardAbsence(collector, element, scope);
  const message = "A field that is null would make this object's whole element nil; give null for the object instead";
  planner.guard(collector, scope, "invalid_value", message, {
    isNeeded: () => element.nilSlot !== undefined,
    // A nil element is still read as an object if it has an attribute of one of the object's own fields.
    fails: (slots) =>
      slots[element.nilSlot!] !== undefined && slots[collector.slot] !== undefined &&
      !element.attributes.some((each) =>
        slots[each.slot] !== undefined && each.slot !== element.nilSlot && keys.every((key, i) => key === each.keys[i])
      ),
  });
  if (object.strict) layout.strictObjects.push({ element, keys, from: collector.slot, to: layout.size });
  if (object.strict || planner.dialect.exact) {
    const known = new Set([...fields.map(({ key }) => key), ...otherKeys]);
    collector.collectMore = (data) =>
      Object.keys(data).filter((key) => !known.has(key)).reduce<Invalid | undefined>(
        (faults, key) => join(faults, invalid("unknown_key", `The schema has no field "${printable(key)}"`), key),
        undefined,
      );
  }
  return element;
}
