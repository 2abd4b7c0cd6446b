/** `xs.object()`: an object that also keeps its `xsi:type`, or the order of its children. */

import { isQName, trimSpace } from "../../syntax/chars.ts";
import { nameTest } from "../../xpath/expressions.ts";
import { expected, type Invalid, join } from "../issues.ts";
import { type Definition, definitionFor } from "../schema/definition.ts";
import type { XsObjectOptions } from "../schema/options.ts";
import { describeSelector, resolve } from "../schema/resolve.ts";
import { TYPE_KEY } from "../selectors/name_matching.ts";
import type { PlannedElement } from "../write/element.ts";
import { addInOrder } from "../write/program.ts";
import { cannotPlace, type WriteScope } from "../write/scope.ts";
import { arrayKind } from "./array.ts";
import { choiceKind } from "./choice/mod.ts";
import type { Kind, Part } from "./kind.ts";
import { type Fields, objectKind, planObject } from "./object.ts";
import { stringKind } from "./string.ts";

type Data = Record<string, unknown>;

/** One more part that is read beside the fields, and changes the result. */
interface Extra {
  readonly definition: Definition;
  /** Gives the object, with what `definition` has read. */
  add(object: Data, result: unknown): Data;
  /** Gives the step that fills `slot` from the data. */
  plan(element: PlannedElement, slot: number, scope: WriteScope): (data: Data, slots: unknown[]) => Invalid | undefined;
}

export function complexTypeKind(fields: Fields, { keepOrder, type }: XsObjectOptions): Kind {
  const kind = objectKind(fields);
  const extras = [...keepOrder ? [orderOfChildren(fields)] : [], ...type === undefined ? [] : [ownType(type)]];
  return {
    ...kind,
    parts: [...kind.parts, ...extras.map(({ definition }): Part => ({ role: "content", definition }))],
    assembler() {
      const plain = kind.assembler();
      return {
        sound(results) {
          let object = plain.sound(results) as Data;
          for (let i = 0; i < extras.length; i++) object = extras[i].add(object, results[fields.length + i]);
          return object;
        },
        faulty: (results) => plain.faulty(results),
      };
    },
    plan(planner, object, collector, scope) {
      const element = planObject(planner, object, collector, scope, type === undefined ? [] : [TYPE_KEY]);
      if (!element) return;
      const steps = extras.map((extra) => extra.plan(element, scope.layout.size++, scope));
      const checkKeys = collector.collectMore;
      collector.collectMore = (data, slots, streamed) =>
        steps.reduce<Invalid | undefined>((fault, step) => fault ?? step(data, slots), undefined) ??
          checkKeys?.(data, slots, streamed);
    },
  };
}

let typeAttribute: Definition | undefined;

/** An `xsi:type` that names the type which the element has anyway. The object has the key only if it is there. */
function ownType(name: string): Extra {
  const { localName } = nameTest(name);
  return {
    definition: typeAttribute ??= {
      ...definitionFor(stringKind(), `@${TYPE_KEY}`),
      effects: [{ type: "fallback", value: undefined }],
      isAside: true,
    },
    add(object, text) {
      if (typeof text === "string") object[TYPE_KEY] = nameTest(trimSpace(text)).localName === localName ? name : text;
      return object;
    },
    plan(element, slot) {
      element.typeSlot = slot;
      return (data, slots) => {
        const given = slots[slot] = data[TYPE_KEY];
        if (given === undefined || given === name) return undefined;
        return join(undefined, expected("invalid_value", name, given), TYPE_KEY);
      };
    },
  };
}

/** The keys follow the order of the children, and the children that of the keys. */
function orderOfChildren(fields: Fields): Extra {
  const keysByName = new Map<string, string>();
  let names: Definition | undefined;
  /** A field may be lazy, so the names of its children are not known until first use. */
  function namesOfChildren(): Definition {
    for (const [key, field] of fields) {
      const selector = describeSelector(resolve(field, key), { role: "field", key }, true);
      for (const name of selector.split("|").map(trimSpace).filter(isQName)) keysByName.set(name, key);
    }
    const all = [...keysByName.keys()];
    const unused = definitionFor(stringKind(), "local-name()");
    const byName = choiceKind(new Map([...all, "*"].map((name) => [name, unused])), undefined);
    return definitionFor(arrayKind(definitionFor(byName)), all.join("|") || "*[0]");
  }
  return {
    definition: definitionFor({ shape: "lazy", get: () => names ??= namesOfChildren() }),
    add: (object, found) => ({
      ...Object.fromEntries((found as { kind: string }[]).map(({ kind }) => [keysByName.get(kind)])),
      ...object,
    }),
    plan(element, slot, scope) {
      const depth = scope.keys.length;
      if (new Set(element.content.map(({ keys }) => keys[depth])).size < element.content.length) {
        throw cannotPlace(scope, "with keepOrder, each field must be one child or one list");
      }
      element.addChildren = (program) => addInOrder(element, slot, depth, program);
      // A default is written even if the data lacks its key.
      return (data, slots) =>
        void (slots[slot] = [...new Set([...Object.keys(data), ...fields.map(([key]) => key)])].reverse());
    },
  };
}
