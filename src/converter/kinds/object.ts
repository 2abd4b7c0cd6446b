/** `x.object()`: fields that are read from one node. */

import { printable } from "../../syntax/fault.ts";
import { isQName } from "../../syntax/chars.ts";
import { nameTest } from "../../xpath/expressions.ts";
import { type Invalid, invalid, join, wrongType } from "../issues.ts";
import { type Composite, type Definition, definitionFor } from "../schema/definition.ts";
import { isLarge, resolve } from "../schema/resolve.ts";
import { ObjectAssembler } from "../values/object_assembler.ts";
import { isRecord } from "../values/objects.ts";
import type { Collector } from "../write/collector.ts";
import { planSingle } from "../write/lists.ts";
import type { Planner } from "../write/planner.ts";
import { cannotPlace, type WriteScope } from "../write/scope.ts";
import { arrayKind } from "./array.ts";
import type { Assembler, Kind, Part } from "./kind.ts";
import { stringKind } from "./string.ts";

type Fields = readonly (readonly [key: string, definition: Definition])[];

export function objectKind(fields: Fields, strict = false, keepOrder = false): Kind {
  const keys = fields.map(([key]) => key);
  const parts = fields.map(([key, definition]): Part => ({ role: "field", key, definition }));
  const order = keepOrder ? orderOf(fields) : undefined;
  return {
    shape: "object",
    name: "object",
    parts: order ? [...parts, order.part] : parts,
    strict,
    implied: (_object, _role, inDocument) => inDocument ? undefined : "context",
    assembler: () => order?.assembler ?? new ObjectAssembler(keys),
    split: (value) => isRecord(value) ? value : wrongType("an object", value),
    plan,
  };
}

/** One more part, which reads the names of the children, and an assembler that puts the keys in that order. */
function orderOf(fields: Fields): { part: Part; assembler: Assembler } {
  const children = fields.map(([key, { selector }]) => [selector?.source ?? key, key]).filter(([name]) =>
    isQName(name)
  );
  const keyOf = new Map(children.map(([name, key]) => [nameTest(name).localName, key]));
  const names = arrayKind(definitionFor(stringKind(), "local-name()"));
  const plain = new ObjectAssembler(fields.map(([key]) => key));
  return {
    part: { role: "content", definition: definitionFor(names, children.map(([name]) => name).join("|") || "*[0]") },
    assembler: {
      sound(results) {
        const object = plain.sound(results);
        const first = (results.at(-1) as string[]).map((name) => [keyOf.get(name)]);
        return { ...Object.fromEntries(first), ...object };
      },
      faulty: (results) => plain.faulty(results),
    },
  };
}

function plan(planner: Planner, object: Composite, collector: Collector, scope: WriteScope): void {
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
  if (fields.length < object.parts.length) {
    if (new Set(element.content.map((part) => part.keys[keys.length])).size < element.content.length) {
      throw cannotPlace(scope, "with keepOrder, each field must be one child or one list");
    }
    const { slot } = element.order = { slot: layout.size++, depth: keys.length };
    const own = fields.map(({ key }) => key);
    // A default is written even if the data lacks its key.
    collector.collectMore = (data, slots) =>
      void (slots[slot] = [...new Set([...Object.keys(data), ...own])].reverse());
  }
  if (!object.strict) return;
  const { collectMore } = collector;
  layout.strictObjects.push({ element, keys, from: collector.slot, to: layout.size });
  const known = new Set(object.parts.map(({ key }) => key));
  collector.collectMore = (data, slots, streamed) =>
    collectMore?.(data, slots, streamed) ??
      Object.keys(data).filter((key) => !known.has(key)).reduce<Invalid | undefined>(
        (faults, key) => join(faults, invalid("unknown_key", `The schema has no field "${printable(key)}"`), key),
        undefined,
      );
}
