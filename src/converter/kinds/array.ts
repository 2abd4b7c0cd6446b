/** `x.array()`: an item for each node. */

import { isIterable } from "../../tokenizer/input/kinds.ts";
import { join, joinAll, wrongType } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import { itemOf } from "../schema/resolve.ts";
import { checkCount, type Range } from "../values/range.ts";
import { planList } from "../write/lists.ts";
import type { Kind } from "./kind.ts";

export function arrayKind(item: Definition, count?: Range): Kind {
  return {
    shape: "array",
    name: "array",
    parts: [{ role: "item", definition: item }],
    implied(array, role) {
      const item = itemOf(array);
      return item.selector ? undefined : item.impliedForItems?.(role);
    },
    ignoresNil: true,
    count,
    assembler: () => ({
      sound: (items) => checkCount(items.length, count) ?? items,
      faulty: (items) => join(checkCount(items.length, count), joinAll(items, (index) => index)),
    }),
    split(value, streamed) {
      if (Array.isArray(value)) return checkCount(value.length, count) ?? value;
      return streamed && isIterable(value) ? value : wrongType("an array", value);
    },
    plan: planList,
  };
}
