/** `x.array()`: an item for each node. */

import { isIterable } from "../../tokenizer/input/kinds.ts";
import { joinAll, wrongType } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import { itemOf } from "../schema/resolve.ts";
import { planList } from "../write/lists.ts";
import type { Kind } from "./kind.ts";

export function arrayKind(item: Definition): Kind {
  return {
    shape: "array",
    name: "array",
    parts: [{ role: "item", definition: item }],
    implied(array, role) {
      const item = itemOf(array);
      return item.selector || item.shape === "scalar" ? undefined : item.impliedForItems?.(role);
    },
    ignoresNil: true,
    assembler: () => ({ sound: (items) => items, faulty: (items) => joinAll(items, (index) => index) }),
    split: (value, streamed) =>
      Array.isArray(value) || (streamed && isIterable(value)) ? value : wrongType("an array", value),
    plan: planList,
  };
}
