/** A value that is the same for many context nodes is worked out once for all of them. */

import { NONE } from "../tree/tree.ts";
import { type Cache, FEW, type Subject } from "./cache.ts";
import { type Evaluate, nodeSet, type Operand } from "./operand.ts";

/** For a value that does not depend on the context: this keeps `//a[@id = //b/@ref]` linear. */
export function sharedByAll(operand: Operand, subject: Subject | undefined, cache: Cache): Operand {
  return shared(operand, (evaluate, part) => cache.once(subject && [...subject, part], evaluate));
}

/**
 * For a value that depends only on the node that `anchor` finds from the context, such as its parent: this keeps
 * `//item[../title = "x"]` linear.
 */
export function sharedByAnchor(
  operand: Operand,
  anchor: Evaluate<number>,
  subject: Subject | undefined,
  cache: Cache,
): Operand {
  return shared(operand, (evaluate, part) => oncePerAnchor(evaluate, anchor, subject && [...subject, part], cache));
}

/** Each way to evaluate a node-set has its own cache, so that asking for the first node does not find all the nodes. */
function shared(operand: Operand, share: <T>(evaluate: Evaluate<T>, part: string) => Evaluate<T>): Operand {
  if (operand.type !== "node-set") {
    return { ...operand, evaluate: share<unknown>(operand.evaluate, "value") } as Operand;
  }
  const { evaluate, first, any, home, single } = operand;
  const traits = { first: share(first, "first"), any: share(any, "any"), home, single, shared: true };
  return nodeSet(share(evaluate, "all"), traits);
}

function oncePerAnchor<T>(
  evaluate: Evaluate<T>,
  findAnchor: Evaluate<number>,
  subject: Subject | undefined,
  cache: Cache,
): Evaluate<T> {
  const slot = cache.slot(subject, () => ({ values: new Map<number, T>(), largeAt: NONE }));
  return (tree, node, position, size) => {
    const anchor = tree.size <= FEW ? NONE : findAnchor(tree, node, position, size);
    if (anchor === NONE || tree.end(anchor) - anchor <= FEW) return evaluate(tree, node, position, size);
    const state = slot(tree);
    let value = state.values.get(anchor);
    if (value !== undefined) return value;
    value = evaluate(tree, node, position, size);
    // Only the latest large node-set is kept: one for each of many nested anchors would take quadratic memory.
    if (Array.isArray(value) && value.length > FEW) {
      state.values.delete(state.largeAt);
      state.largeAt = anchor;
    }
    state.values.set(anchor, value);
    return value;
  };
}
