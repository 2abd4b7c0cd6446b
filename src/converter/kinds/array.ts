/** `x.array()`: an item for each node. */

import { joinAll, wrongType } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import type { AssembledRules } from "./rules.ts";

export interface ArrayKind {
  readonly kind: "array";
  readonly item: Definition;
}

export const array: AssembledRules<ArrayKind> = {
  shape: "array",
  parts: ({ item }) => [{ role: "item", definition: item }],
  ignoresNil: true,
  assembler: () => ({ sound: (items) => items, faulty: (items) => joinAll(items, (index) => index) }),
  splitter: () => ({
    split: (value, streamed) =>
      Array.isArray(value) || (streamed && isIterable(value)) ? value : wrongType("an array", value),
  }),
};

function isIterable(value: unknown): boolean {
  return typeof value === "object" && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}
