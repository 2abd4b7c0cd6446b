/** Parts of a predicate that have the same value for many of its nodes are worked out once for all of them. */

import { NONE } from "../tree/tree.ts";
import { type Evaluate, type Memory, nodeSet, type Operand } from "./operand.ts";

/** A parent that holds no more nodes than this is searched afresh, and a larger node-set is not kept. */
const FEW = 64;

/** For a value that does not depend on the context: this keeps `//a[@id = //b/@ref]` linear. */
export function sharedByAll(operand: Operand, memory: Memory): Operand {
  if (operand.type !== "node-set") return { ...operand, evaluate: memory.once<unknown>(operand.evaluate) } as Operand;
  return nodeSet(memory.once(operand.evaluate), { home: operand.home, single: operand.single, fixed: true });
}

/** For a value that depends on the context's parent alone: this keeps `//item[../title = "x"]` linear. */
export function sharedBySiblings(operand: Operand, memory: Memory): Operand {
  const share = <T>(evaluate: Evaluate<T>) => oncePerParent(evaluate, memory);
  if (operand.type !== "node-set") return { ...operand, evaluate: share<unknown>(operand.evaluate) } as Operand;
  const { evaluate, first, any, home, single } = operand;
  return nodeSet(share(evaluate), { first: share(first), any: share(any), home, single });
}

function oncePerParent<T>(evaluate: Evaluate<T>, memory: Memory): Evaluate<T> {
  let values: Map<number, T> | undefined;
  memory.onForget(() => values = undefined);
  return (tree, node, position, size) => {
    const parent = tree.parent(node);
    if (parent === NONE || tree.end(parent) - parent <= FEW) return evaluate(tree, node, position, size);
    const value = values?.get(parent) ?? evaluate(tree, node, position, size);
    if (!Array.isArray(value) || value.length <= FEW) (values ??= new Map()).set(parent, value);
    return value;
  };
}
