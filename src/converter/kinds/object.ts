/** `x.object()`: fields that are read from one node. */

import { printable } from "../../syntax/fault.ts";
import { type Invalid, invalid, join, wrongType } from "../issues.ts";
import type { Composite } from "../schema/definition.ts";
import type { XmlObjectOptions } from "../schema/options.ts";
import { isLarge, resolve } from "../schema/resolve.ts";
import { ObjectAssembler } from "../values/object_assembler.ts";
import { isRecord } from "../values/objects.ts";
import type { Collector } from "../write/collector.ts";
import { planSingle } from "../write/lists.ts";
import type { Planner } from "../write/planner.ts";
import { cannotPlace, type WriteScope } from "../write/scope.ts";
import type { Kind, Part } from "./kind.ts";
import { type Extra, type Fields, orderOfChildren, ownType, TYPE_KEY } from "./object_extras.ts";

export function objectKind(fields: Fields, { strict, keepOrder, type }: XmlObjectOptions = {}): Kind {
  const extras = [...keepOrder ? [orderOfChildren(fields)] : [], ...type === undefined ? [] : [ownType(type)]];
  return {
    shape: "object",
    name: "object",
    parts: [
      ...fields.map(([key, definition]): Part => ({ role: "field", key, definition })),
      ...extras.map(({ definition }): Part => ({ role: "content", definition })),
    ],
    strict,
    implied: (_object, _role, inDocument) => inDocument ? undefined : "context",
    assembler() {
      const plain = new ObjectAssembler(fields.map(([key]) => key));
      return extras.length === 0 ? plain : {
        sound(results) {
          let object = plain.sound(results);
          for (let i = 0; i < extras.length; i++) object = extras[i].add(object, results[fields.length + i]);
          return object;
        },
        faulty: (results) => plain.faulty(results),
      };
    },
    split: (value) => isRecord(value) ? value : wrongType("an object", value),
    plan: (planner, object, collector, scope) => plan(planner, object, collector, scope, extras),
  };
}

function plan(
  planner: Planner,
  object: Composite,
  collector: Collector,
  scope: WriteScope,
  extras: readonly Extra[],
): void {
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
  const steps = extras.map((extra) => extra.plan(element, layout.size++, scope));
  if (object.strict) layout.strictObjects.push({ element, keys, from: collector.slot, to: layout.size });
  if (object.strict || planner.isExact) {
    const known = new Set([...fields.map(({ key }) => key), element.typeSlot && TYPE_KEY]);
    steps.push((data) =>
      Object.keys(data).filter((key) => !known.has(key)).reduce<Invalid | undefined>(
        (faults, key) => join(faults, invalid("unknown_key", `The schema has no field "${printable(key)}"`), key),
        undefined,
      )
    );
  }
  if (steps.length === 0) return;
  collector.collectMore = (data, slots) =>
    steps.reduce<Invalid | undefined>((fault, step) => fault ?? step(data, slots), undefined);
}
