/** `x.array()`: an item for each node. */

import { joinAll } from "../issues.ts";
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
};
