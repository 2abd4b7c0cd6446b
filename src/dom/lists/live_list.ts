/**
 * The nodes under a root that pass a test. The list keeps its length and a cursor right through changes, so a loop that
 * reads it by index stays linear even if it changes the document.
 */

import { PRECEDING } from "../constants.ts";
import { positionOf } from "../nodes/compare.ts";
import type { Node } from "../nodes/node.ts";
import { following, isInside, lastInside, preceding } from "../nodes/walk.ts";

export interface Filter {
  /** Descendants count, and not only children. */
  readonly deep: boolean;
  readonly test: (node: Node) => boolean;
  /** The attribute that the test reads. */
  readonly attribute?: string;
  /** Equal for filters that pass the same nodes. */
  readonly key?: string;
}

/** Walking past this many nodes is cheaper than keeping track of them. */
export const FEW = 32;

export class LiveList {
  readonly root: Node;
  readonly filter: Filter;
  /** The version of the document for which the fields below are right. */
  version = 0;
  /** The object through which callers see the list. */
  face: object | undefined = undefined;
  /** Any node, or the root for the place before the first. */
  #cursor: Node;
  /** The number of items up to the cursor, itself included. */
  #passed = 0;
  #length: number | undefined = undefined;
  #items: Node[] | undefined = undefined;
  /** The steps that it took to learn all this. */
  #cost = 0;
  /** The steps spent on mending since the last read. Beyond `#cost`, starting again is cheaper. */
  #mending = 0;
  /** The steps since the last change. When they are many, the list is read out of order, and an array pays. */
  #seeking = 0;

  constructor(root: Node, filter: Filter) {
    this.root = this.#cursor = root;
    this.filter = filter;
  }

  get length(): number {
    this.#refresh();
    const length = this.#length ?? this.#collect();
    this.#subscribe();
    return length;
  }

  item(index: number): Node | undefined {
    this.#refresh();
    // Going back is the first sign that a list of unknown length is not just read from its start.
    const isErratic = this.#length === undefined ? index + FEW < this.#passed : this.#seeking > this.#cost;
    if (this.#items === undefined && isErratic) this.#collect();
    const item = this.#items === undefined ? this.#seek(index) : this.#items[index];
    if (item !== undefined) this.#place(item, index + 1);
    this.#subscribe();
    return item;
  }

  /** See `Changes.moved`. Gives false if the list is no longer worth mending. */
  mend(node: Node, change: 1 | -1): boolean {
    const { deep, test } = this.filter;
    let ancestor: Node | null = node._parent;
    for (; deep && ancestor !== null && ancestor !== this.root; this.#mending++) ancestor = ancestor._parent;
    if (++this.#mending > this.#cost) return false;
    if (ancestor !== this.root) return true;
    let count = 0;
    for (let each: Node | null = node; each !== null; each = deep ? following(each, node) : null) {
      if (++this.#mending > this.#cost + FEW) return false;
      if (test(each)) count += change;
    }
    if (change < 0 && isInside(this.#cursor, node)) {
      while (this.#cursor !== node) this.#stepBack();
      this.#stepBack();
    } else if (count !== 0 && positionOf(node, this.#cursor) & PRECEDING) this.#passed += count;
    if (count === 0) return true;
    if (this.#length !== undefined) this.#length += count;
    this.#cost += Math.max(count, 0);
    this.#items = undefined;
    this.#seeking = 0;
    return true;
  }

  #refresh(): void {
    const { version } = this.root._document._changes;
    this.#mending = 0;
    if (version === this.version) return;
    this.version = version;
    this.#place(this.root, 0);
    this.#length = this.#items = undefined;
    this.#cost = this.#seeking = 0;
  }

  #subscribe(): void {
    if (this.#cost > FEW) this.root._document._changes.follow(this);
  }

  #place(cursor: Node, passed: number): void {
    this.#cursor = cursor;
    this.#passed = passed;
  }

  #collect(): number {
    const items = [];
    this.#cost = 0;
    for (let node = this.#next(this.root); node !== null; node = this.#next(node), this.#cost++) {
      if (this.filter.test(node)) items.push(node);
    }
    this.#items = items;
    return this.#length = items.length;
  }

  #seek(index: number): Node | undefined {
    const { root, filter: { deep, test } } = this;
    const length = this.#length ?? Infinity;
    if (index >= length) return undefined;
    if (this.#passed - index > index + FEW) this.#place(root, 0);
    else if (index - this.#passed > length - index + FEW) {
      this.#place(deep ? lastInside(root) : root.lastChild!, length);
    }
    while (this.#passed <= index) {
      const next = this.#next(this.#cursor);
      if (next === null) return undefined;
      this.#place(next, this.#passed + Number(test(next)));
      if (length === Infinity) this.#cost++;
      else this.#seeking++;
    }
    for (; this.#passed > index + 1 || !test(this.#cursor); this.#seeking++) this.#stepBack();
    return this.#cursor;
  }

  #next(node: Node): Node | null {
    if (this.filter.deep) return following(node, this.root);
    return node === this.root ? node.firstChild : node._next;
  }

  #stepBack(): void {
    const cursor = this.#cursor;
    const previous = this.filter.deep ? preceding(cursor) : cursor._previous ?? this.root;
    this.#place(previous, this.#passed - Number(this.filter.test(cursor)));
  }
}

/** The index that a property's key stands for, or else -1. */
export function indexOf(key: string | symbol): number {
  if (typeof key !== "string" || key.charCodeAt(0) > 0x39) return -1;
  const index = Number(key);
  return index >>> 0 === index && `${index}` === key ? index : -1;
}

/** The traps of a Proxy that shows a list's items as its properties. `listOf` finds the list of the Proxy's target. */
export function indexTraps<Target extends object>(listOf: (target: Target) => LiveList): ProxyHandler<Target> {
  const itemAt = (target: Target, key: string | symbol) => {
    const index = indexOf(key);
    return index < 0 ? undefined : listOf(target).item(index);
  };
  return {
    get: (target, key, receiver) => itemAt(target, key) ?? Reflect.get(target, key, receiver),
    has: (target, key) => itemAt(target, key) !== undefined || key in target,
    set: (target, key, value, receiver) => indexOf(key) < 0 && Reflect.set(target, key, value, receiver),
    ownKeys: (
      target,
    ) => [...Array.from({ length: listOf(target).length }, (_, i) => `${i}`), ...Reflect.ownKeys(target)],
    getOwnPropertyDescriptor(target, key) {
      const value = itemAt(target, key);
      return value ? { value, enumerable: true, configurable: true } : Reflect.getOwnPropertyDescriptor(target, key);
    },
  };
}
