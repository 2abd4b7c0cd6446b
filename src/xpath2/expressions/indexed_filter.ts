/** An index for a filter such as `$codes[@value = $code]`, where the nodes are a constant list. */

import type { Expression } from "../../xpath/ast.ts";
import { tryToIndex } from "../../xpath/cache.ts";
import { nameTest, step } from "../../xpath/expressions.ts";
import { equalityOf } from "../../xpath/lookup.ts";
import { asStrings, type Evaluate } from "../../xpath/operand.ts";
import type { PathContext } from "../../xpath/shortcuts.ts";
import type { NodeItem } from "../values/items.ts";
import { arrayOf, EMPTY, type Sequence } from "../values/sequences.ts";

/** Narrows the nodes down to those that may pass `test`. Undefined unless that is an equality which an index serves. */
export function byIndex(
  itemsAt: Evaluate<Sequence>,
  test: Expression,
  context: PathContext,
): Evaluate<Sequence> | undefined {
  const equality = equalityOf(step("child", nameTest("*"), test));
  if (equality === undefined) return undefined;
  const wanted = context.operand(equality.wanted);
  if (wanted.type === "boolean" || wanted.type === "number") return undefined;
  const keysAt = wanted.type === "sequence" ? wanted.evaluate as Evaluate<unknown[] | undefined> : asStrings(wanted);
  const textsAt = asStrings(context.operand(equality.key));
  let index: Map<string, NodeItem[]> | null | undefined;

  function build(nodes: readonly NodeItem[]): Map<string, NodeItem[]> {
    const built = new Map<string, NodeItem[]>();
    for (const item of nodes) {
      for (const text of new Set(textsAt(item.tree, item.node, 1, 1))) {
        (built.get(text) ?? built.set(text, []).get(text)!).push(item);
      }
    }
    return built;
  }

  return (tree, node, position, size) => {
    const items = itemsAt(tree, node, position, size);
    const nodes = arrayOf(items) as readonly NodeItem[];
    if (index === undefined) {
      // A path from the root in the test starts in the tree of the node that is tested.
      index = nodes.length > 0 && nodes.every((item) => item.tree === nodes[0].tree)
        ? tryToIndex(() => build(nodes))
        : null;
    }
    const keys = index && tryToIndex(() => keysAt(nodes[0].tree, 0, 1, 1));
    return keys?.length === 1 && typeof keys[0] === "string" ? index!.get(keys[0]) ?? EMPTY : items;
  };
}
