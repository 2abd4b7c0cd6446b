/** Sequences of items. They are never changed once made, so they can be shared and cached. */

import { heap } from "../../reading/heap.ts";
import type { Tree } from "../../tree/tree.ts";
import { inDocumentOrder, type Nodes } from "../../xpath/order.ts";
import { cast } from "./cast.ts";
import { BEYOND_LIMIT, fail } from "./failure.ts";
import { type Atom, atomize, describe, isNumeric, type Item, NodeItem, textIn } from "./items.ts";

export type Sequence = readonly Item[] | Range;

export const EMPTY: readonly never[] = [];
const BYTES_OF_AN_ITEM = 48;
const MOST_ITEMS = 0x100_0000;

/** Consecutive integers, each of which is made only when it is asked for. */
export class Range {
  readonly first: bigint;
  readonly length: number;
  readonly step: bigint;

  constructor(first: bigint, length: number, step = 1n) {
    if (length > Number.MAX_SAFE_INTEGER) fail(BEYOND_LIMIT, "A range has more than 2^53 items");
    this.first = first;
    this.length = Math.max(length, 0);
    this.step = step;
  }

  at(index: number): bigint | undefined {
    return index < this.length ? this.first + BigInt(index) * this.step : undefined;
  }

  /** Both indexes are between 0 and the length. */
  slice(from: number, to: number): Range {
    return new Range(this.first + BigInt(from) * this.step, to - from, this.step);
  }

  reversed(): Range {
    return new Range(this.first + BigInt(this.length - 1) * this.step, this.length, -this.step);
  }
}

export function checkLength(length: number): void {
  heap.watch?.();
  if (length > MOST_ITEMS) fail(BEYOND_LIMIT, "A sequence has more than 2^24 items");
}

export function arrayOf(sequence: Sequence): readonly Item[] {
  if (!(sequence instanceof Range)) return sequence;
  checkLength(sequence.length);
  return Array.from({ length: sequence.length }, (_, index) => sequence.at(index)!);
}

export function append(items: Item[], more: Sequence): void {
  checkLength(items.length + more.length);
  for (const item of arrayOf(more)) items.push(item);
}

export function atomsOf(sequence: Sequence): readonly Atom[] {
  const items = arrayOf(sequence);
  return items.some(isNode) ? items.map(atomize) : items as readonly Atom[];
}

export function isNode(item: Item): item is NodeItem {
  return item instanceof NodeItem;
}

/** The effective boolean value. */
export function truthOf(sequence: Sequence): boolean {
  const first = sequence.at(0);
  if (sequence.length > 1 && !isNode(first!)) {
    fail("FORG0006", "A sequence of several values is neither true nor false");
  }
  return truthOfItem(first);
}

export function truthOfItem(item: Item | undefined): boolean {
  if (typeof item !== "object" || isNode(item)) return Boolean(item);
  const text = textIn(item);
  if (text !== undefined) return text !== "";
  return isNumeric(item)
    ? cast(item, "boolean") as boolean
    : fail("FORG0006", `${describe(item)} is neither true nor false`);
}

const ranks = /* @__PURE__ */ new WeakMap<Tree, number>();
let treeCount = 0;

/** Orders the trees among themselves, by when each was first asked about. */
export function rankOf(tree: Tree): number {
  if (!ranks.has(tree)) ranks.set(tree, ++treeCount);
  return ranks.get(tree)!;
}

export function itemsOfNodes(tree: Tree, nodes: Nodes): NodeItem[] {
  heap.watch?.(BYTES_OF_AN_ITEM * nodes.length);
  return nodes.map((node) => new NodeItem(tree, node));
}

/** A node-set for each tree that has some of the items, in the order of the trees. */
export function nodeSetsOf(items: readonly NodeItem[]): [Tree, Nodes][] {
  const sets = new Map<Tree, number[]>();
  for (const { tree, node } of items) (sets.get(tree) ?? sets.set(tree, []).get(tree)!).push(node);
  return Array.from(sets, ([tree, nodes]): [Tree, Nodes] => [tree, inDocumentOrder(nodes)])
    .sort(([a], [b]) => rankOf(a) - rankOf(b));
}

/** The nodes in document order, each once. */
export function sorted(items: readonly NodeItem[]): readonly NodeItem[] {
  return items.length < 2 ? items : nodeSetsOf(items).flatMap(([tree, nodes]) => itemsOfNodes(tree, nodes));
}
