/** `x.object()`: fields that are read from one node. */

import { printable } from "../../syntax/fault.ts";
import { type Invalid, invalid, join, wrongType } from "../issues.ts";
import type { Composite, Definition } from "../schema/definition.ts";
import { resolve } from "../schema/resolve.ts";
import { ObjectAssembler } from "../values/object_assembler.ts";
import { isRecord } from "../values/objects.ts";
import type { Collector } from "../write/collector.ts";
import { planSingle } from "../write/lists.ts";
import type { Planner } from "../write/planner.ts";
import { cannotPlace, type WriteScope } from "../write/scope.ts";
import type { Kind } from "./kind.ts";

export function objectKind(fields: readonly (readonly [key: string, definition: Definition])[], strict = false): Kind {
  return {
    shape: "object",
    name: "object",
    parts: fields.map(([key, definition]) => ({ role: "field", key, definition })),
    strict,
    implied: (_object, _role, inDocument) => inDocument ? undefined : "context",
    assembler: () => new ObjectAssembler(fields.map(([key]) => key)),
    split: (value) => isRecord(value) ? value : wrongType("an object", value),
    plan,
  };
}

function plan(planner: Planner, object: Composite, collector: Collector, scope: WriteScope): void {
  if (scope.enclosing.includes(object)) return planSingle(planner, object, collector, scope);
  const { layout, keys } = scope;
  const destination = planner.dialect.destinationOf(object, scope);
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
  collector.parts = object.parts.map(({ definition, role, key }) => ({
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
  if (!object.strict) return;
  layout.strictObjects.push({ element, keys, from: collector.slot, to: layout.size });
  const known = new Set(object.parts.map(({ key }) => key));
  collector.collectMore = (data) =>
    Object.keys(data).filter((key) => !known.has(key)).reduce<Invalid | undefined>(
      (faults, key) => join(faults, invalid("unknown_key", `The schema has no field "${printable(key)}"`), key),
      undefined,
    );
}
