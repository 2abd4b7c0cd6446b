/** Tells which of two siblings comes first, in a time that does not grow with the distance between them. */

import type { Node } from "./node.ts";

/** Up to this distance, looking is cheaper than ranking. */
const NEAR = 16;
const HIGHEST_RANK = 2 ** 52;

/** The ranks that siblings have rise from the first to the last. */
const ranks = /* @__PURE__ */ new WeakMap<Node, number>();

export function isEarlier(one: Node, other: Node): boolean {
  if (one._parent!._isAsParsed) return one._number < other._number;
  if (other._next === null || other._previous === null) return other._next === null;
  for (let back = one._previous, on = one._next, steps = 0; steps < NEAR; steps++) {
    if (on === other || back === null) return true;
    if (back === other || on === null) return false;
    [back, on] = [back._previous, on._next];
  }
  for (const node of [one, other]) if (!ranks.has(node)) rankAround(node);
  return ranks.get(one)! < ranks.get(other)!;
}

export function forgetRank(node: Node): void {
  ranks.delete(node);
}

/** Spreads ranks evenly over a run of siblings. The run grows until there is room for many insertions in it. */
function rankAround(node: Node): void {
  let [first, last, count] = [node, node, 1];
  for (let more = 0;; more = count) {
    for (let left = more; first._previous && (left-- > 0 || !ranks.has(first._previous)); count++) {
      first = first._previous;
    }
    for (let left = more; last._next && (left-- > 0 || !ranks.has(last._next)); count++) last = last._next;
    let rank = first._previous ? ranks.get(first._previous)! : 0;
    const gap = Math.floor(((last._next ? ranks.get(last._next)! : HIGHEST_RANK) - rank) / (count + 1));
    if (gap < count && (first._previous || last._next)) continue;
    for (; count-- > 0; first = first._next!) ranks.set(first, rank += gap);
    return;
  }
}
