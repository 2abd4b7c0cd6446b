/** What the options of `x.object()` read and write beside its fields. Each is one more part, and changes the result. */

import { isQName, trimSpace } from "../../syntax/chars.ts";
import { nameTest } from "../../xpath/expressions.ts";
import { expected, type Invalid, join } from "../issues.ts";
import { type Definition, definitionFor } from "../schema/definition.ts";
import type { PlannedElement } from "../write/element.ts";
import { cannotPlace, type WriteScope } from "../write/scope.ts";
import { arrayKind } from "./array.ts";
import { stringKind } from "./string.ts";

type Data = Record<string, unknown>;
export type Fields = readonly (readonly [key: string, definition: Definition])[];

export interface Extra {
  readonly definition: Definition;
  /** Gives the object, with what `definition` has read. */
  add(object: Data, result: unknown): Data;
  /** Gives the step that fills `slot` from the data. */
  plan(element: PlannedElement, slot: number, scope: WriteScope): (data: Data, slots: unknown[]) => Invalid | undefined;
}

export const TYPE_KEY = "xsi:type";

let typeAttribute: Definition | undefined;

/** An `xsi:type` that names the type which the element has anyway. The object has the key only if it is there. */
export function ownType(name: string): Extra {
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
export function orderOfChildren(fields: Fields): Extra {
  const children = fields.map(([key, { selector }]) => [selector?.source ?? key, key]).filter(([name]) =>
    isQName(name)
  );
  const keysByName = new Map(children.map(([name, key]) => [nameTest(name).localName, key]));
  const names = arrayKind(definitionFor(stringKind(), "local-name()"));
  return {
    definition: definitionFor(names, children.map(([name]) => name).join("|") || "*[0]"),
    add: (object, found) => ({
      ...Object.fromEntries((found as string[]).map((name) => [keysByName.get(name)])),
      ...object,
    }),
    plan(element, slot, scope) {
      const depth = scope.keys.length;
      if (new Set(element.content.map(({ keys }) => keys[depth])).size < element.content.length) {
        throw cannotPlace(scope, "with keepOrder, each field must be one child or one list");
      }
      element.order = { slot, depth };
      // A default is written even if the data lacks its key.
      return (data, slots) =>
        void (slots[slot] = [...new Set([...Object.keys(data), ...fields.map(([key]) => key)])].reverse());
    },
  };
}
