/** `x.record()`: an object with an entry for each node. It is read and written as an array of entries. */

import { cannotMake } from "../../syntax/advice.ts";
import { setOwn } from "../../syntax/records.ts";
import { Invalid, invalid, join, joinAll, show, wrongType } from "../issues.ts";
import { type Composite, type Definition, definitionFor, isText, type Resolved } from "../schema/definition.ts";
import { itemOf, resolve } from "../schema/resolve.ts";
import { parseSelector } from "../../select/parse.ts";
import { isNameCall } from "../../xpath/expressions.ts";
import { isRecord } from "../values/objects.ts";
import type { Collector } from "../write/collector.ts";
import { namesItsElement, planList, planSingle } from "../write/lists.ts";
import type { Planner } from "../write/planner.ts";
import { cannotPlace, type NewElement, type WriteScope } from "../write/scope.ts";
import { attributeOf, pathOf } from "../write/writer_config.ts";
import type { Kind } from "./kind.ts";
import { stringKind } from "./string.ts";

type Entry = [key: string, value: unknown];

export function recordKind(keyXPath: string, value: Definition): Kind {
  if (typeof keyXPath !== "string") {
    throw cannotMake("a record", 'first comes the XPath of each key, as in x.record("@k", x.string(), "tag")');
  }
  // `min: 0` counts as a constraint, which makes an absent key an issue instead of "".
  const key = { ...stringKind({ min: 0 }), selector: parseSelector(keyXPath), effects: [] };
  return {
    shape: "array",
    name: "record",
    parts: [{ role: "item", definition: definitionFor(entryKind(key, value)) }],
    isKeyed: true,
    ignoresNil: true,
    assembler: () => ({ sound: fromEntries, faulty: (entries) => fromEntries(entries) as Invalid }),
    split: (data) => isRecord(data) ? Object.entries(data) : wrongType("an object", data),
    plan(planner, record, collector, scope) {
      const isAttributes = pathOf(record, true)?.attribute?.name === "*" &&
        planner.dialect.destinationOf(record, scope, true).attribute !== undefined;
      (isAttributes ? planAttributes : planList)(planner, record, collector, scope);
    },
  };
}

function entryKind(key: Resolved, value: Definition): Kind {
  return {
    shape: "object",
    name: "entry",
    parts: [{ role: "item", definition: key }, { role: "item", definition: value }],
    isKeyed: true,
    ignoresNil: true,
    assembler: () => ({
      sound: (pair) => pair,
      faulty: (pair) => joinAll(pair, () => typeof pair[0] === "string" ? pair[0] : undefined),
    }),
    split: (pair) => pair,
    plan: planSingle,
    dataDecides: () => isNameCall(key.selector!.expression) || namesItsElement(resolve(value)) ? "name" : undefined,
    planElement: planEntry,
  };
}

function fromEntries(entries: unknown[]): unknown {
  const result: Record<string, unknown> = {};
  let faults: Invalid | undefined;
  for (let i = 0; i < entries.length; i++) {
    const each = entries[i] as Entry | Invalid;
    if (each instanceof Invalid) faults = join(faults, each);
    else if (!Object.hasOwn(result, each[0])) setOwn(result, each[0], each[1]);
    else faults = join(faults, invalid("duplicate_key", `The key ${show(each[0])} is there twice`), each[0]);
  }
  return faults ?? result;
}

/** The value is planned as usual, and the key is put on each element that is made for it. */
function planEntry(planner: Planner, entry: Composite, scope: WriteScope, make: NewElement): Collector {
  const [key, value] = entry.parts.map(({ definition }) => resolve(definition));
  const collector = planner.collectorFor(entry, scope);
  const keyCollector = planner.collectorFor(key, scope);
  const valueCollector = planner.onOwnElement(value, { ...scope, nesting: scope.nesting + 1 }, (name) => {
    const made = make(name);
    made.element.always = true;
    if (!isNameCall(key.selector!.expression)) {
      planner.scalar(key, keyCollector, { ...scope, ...made, keys: [...scope.keys, "key"] });
    } else if (name === undefined && made.element.step.name === "*" && !made.element.step.predicates) {
      made.element.nameSlot = keyCollector.slot;
    } else {
      throw cannotPlace(
        scope,
        'a record whose keys are names needs a selector that ends in "*", and no choice by name',
      );
    }
    return made;
  });
  collector.parts = [{ key: 0, collector: keyCollector }, { key: 1, collector: valueCollector }];
  return collector;
}

/** For `x.record("name()", x.string(), "@*")`. */
function planAttributes(planner: Planner, record: Composite, { slot }: Collector, scope: WriteScope): void {
  const entry = itemOf(record) as Composite;
  const [key, value] = entry.parts.map(({ definition }) => resolve(definition));
  if (!isNameCall(key.selector!.expression) || !isText(value) || value.selector || attributeOf(value.writer)) {
    throw cannotPlace(scope, "a record of attributes needs the key name(), and a scalar with no selector");
  }
  const { keys } = scope;
  const { from, steps, attribute } = planner.dialect.destinationOf(record, scope, true);
  const layout = planner.layoutFor(record, "@*", scope, (inner) => {
    // A name such as xmlns:a would declare a namespace, and is no attribute when it is read.
    const name = planner.collectorFor(definitionFor(stringKind({ pattern: /^(?!xmlns(?::|$))/ })), inner);
    const text = planner.collectorFor(value, inner);
    const collector = planner.collectorFor(entry, inner);
    collector.parts = [{ key: 0, collector: name }, { key: 1, collector: text }];
    inner.element.attributes.push({ name: "*", nameSlot: name.slot, slot: text.slot, keys: [] });
    planner.guardAbsence(text, { triggers: [] }, inner);
    return collector;
  });
  const element = from.descend(steps, keys);
  element.attributeLists.push({ type: "entries", slot, keys, layout, reads: [attribute!] });
  element.showFor(slot);
}
