/** Lists whose items are ordinary properties, which are read many times as fast as through a Proxy. */

import type { Node } from "../nodes/node.ts";
import { FEW, type Filter, indexTraps, LiveList } from "./live_list.ts";

const ALL_CHILDREN: Filter = { deep: false, test: () => true };

/** @internal */
export abstract class IndexedList<T> {
  /** The item at an index. */
  readonly [index: number]: T;

  /** The number of items. */
  abstract get length(): number;

  /** The item at an index, or null. */
  item(index: number): T | null {
    return this[index >>> 0] ?? null;
  }

  /** The items in order. */
  [Symbol.iterator](): IterableIterator<T> {
    return Array.prototype.values.call(this);
  }
}

/** Makes `items` the indexed properties of a list that has `before` of them, and gives their number. */
export function showItems<T>(list: Record<number, T>, items: readonly T[], before: number): number {
  for (let index = 0; index < items.length; index++) list[index] = items[index];
  while (before > items.length) delete list[--before];
  return items.length;
}

/** The children of a node, which are live, or the result of `querySelectorAll`, which is not. */
export class NodeList<T extends Node = Node> extends IndexedList<T> {
  #length = 0;
  #live: LiveList | undefined = undefined;

  /** The number of nodes. */
  get length(): number {
    return this.#live === undefined ? this.#length : this.#live.length;
  }

  /** Calls a function for each node. */
  forEach(callback: (node: T, index: number, list: this) => void, thisArg?: unknown): void {
    Array.prototype.forEach.call(this, callback as () => void, thisArg);
  }

  /** The indexes. */
  keys(): IterableIterator<number> {
    return Array.prototype.keys.call(this);
  }

  /** The nodes. */
  values(): IterableIterator<T> {
    return this[Symbol.iterator]();
  }

  /** The indexes with their nodes. */
  entries(): IterableIterator<[number, T]> {
    return Array.prototype.entries.call(this);
  }

  /** Not standard: the nodes as XML. */
  override toString(): string {
    return [...this].join("");
  }

  /** @internal */
  _show(nodes: readonly T[]): this {
    this.#length = showItems(this, nodes, this.#length);
    return this;
  }

  /** @internal It is called again after each change of the children. */
  _showChildren(parent: Node): this {
    if (this.#live !== undefined) return this;
    if (this.#length > FEW) return this.#becomeLive(parent);
    const items = this as Record<number, Node>;
    let length = 0;
    for (let child: Node | null = parent.firstChild; child !== null; child = child._next) items[length++] = child;
    while (this.#length > length) delete items[--this.#length];
    this.#length = length;
    return this;
  }

  /**
   * Renumbering a long list at each change would be quadratic. So it gives up its properties, and gets a prototype that
   * finds an item when it is asked for.
   */
  #becomeLive(parent: Node): this {
    const live = this.#live = new LiveList(parent, ALL_CHILDREN);
    this._show([]);
    return Object.setPrototypeOf(this, new Proxy(Object.create(NodeList.prototype), indexTraps(() => live)));
  }
}
