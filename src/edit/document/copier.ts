/** Lays live nodes out as a tree has them. What no edit has opened is copied as it lies in the store. */

import { isBlank } from "../../syntax/chars.ts";
import * as layout from "../../tree/layout.ts";
import { firstOf, type Stretch } from "./damage.ts";
import { type LiveNode, walk } from "./node.ts";
import type { Store } from "./store.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { DOCUMENT_NODE, ELEMENT_NODE, FROM, KIND, STORED, TEXT_NODE, TO, WIDTH } = layout;

/** Live text nodes that touch, which a tree has as one. */
export interface Join {
  readonly nodes: LiveNode[];
  readonly value: string;
}

export interface Contents {
  readonly nodes: Int32Array;
  /** Each node's id in the store, or the inverse of its index in `joins`. */
  readonly ids: Int32Array;
  readonly joins: Join[];
}

/** Empty contents with room for all the nodes of the store, in the memory of `spare` if that is enough. */
export function roomFor({ draft: { size } }: Store, spare?: Contents): Contents {
  if (spare !== undefined && spare.ids.length >= size) return { ...spare, joins: [] };
  const capacity = size + (size >> 3);
  return { nodes: new Int32Array(capacity * WIDTH), ids: new Int32Array(capacity), joins: [] };
}

export class Copier {
  readonly #store: Store;
  readonly #nodes: Int32Array;
  readonly #ids: Int32Array;
  readonly #joins: Join[];
  readonly #open: number[] = [];
  #size = 0;

  constructor(store: Store, { nodes, ids, joins }: Contents) {
    this.#store = store;
    this.#nodes = nodes;
    this.#ids = ids;
    this.#joins = joins;
  }

  /** Adds a node and all that it holds. */
  addTree(top: LiveNode): void {
    walk(top, (node) => this.#enter(node), () => this.#nodes[this.#open.pop()! * WIDTH + TO] = this.#size);
  }

  /** Gives the number of nodes. */
  addStretch(stretch: Stretch): number {
    if (stretch.isTag) {
      for (const attribute of stretch.parent.inside!.attributes) this.addTree(attribute);
    } else for (let node = firstOf(stretch); node !== stretch.right; node = node!.next) this.addTree(node!);
    return this.#size;
  }

  #enter(node: LiveNode): void {
    const { id, inside } = node;
    if (node.kind === TEXT_NODE) {
      if (node.previous?.kind !== TEXT_NODE) this.#text(node);
    } else if (inside === undefined) this.#copy(id, this.#store.end(id));
    else {
      const number = this.#size;
      this.#open.push(number);
      this.#copy(id, id + 1);
      for (const attribute of inside.attributes) this.#copy(attribute.id, attribute.id + 1);
      this.#nodes[number * WIDTH + FROM] = this.#size;
    }
  }

  /** Adds the text that starts with this node. */
  #text(first: LiveNode): void {
    const store = this.#store;
    const { id } = first;
    const isOuter = first.parent!.kind === DOCUMENT_NODE;
    if (!isOuter && first.next?.kind !== TEXT_NODE) {
      const { nodes } = store.draft;
      if (nodes[id * WIDTH + FROM] < nodes[id * WIDTH + TO]) this.#copy(id, id + 1);
      return;
    }
    const nodes = [];
    let value = "";
    let next: LiveNode | undefined = first;
    for (; next?.kind === TEXT_NODE; next = next.next) {
      if (next.origin === "prolog") continue;
      nodes.push(next);
      value += store.value(next.id);
    }
    if (value === "" || (isOuter && !this.#isOuterText(value, next === undefined))) return;
    const at = this.#size * WIDTH;
    this.#nodes[at] = TEXT_NODE | STORED;
    this.#nodes[at + FROM] = 0;
    this.#nodes[at + TO] = value.length;
    this.#ids[this.#size++] = ~(this.#joins.push({ nodes, value }) - 1);
  }

  /** Only a fragment has text outside its elements, and not the white space before and after all its content. */
  #isOuterText(value: string, isLast: boolean): boolean {
    if (!this.#store.settings.fragment) return false;
    if (!isBlank(value)) return true;
    for (let node = 1; node < this.#size && !isLast; node++) {
      if ((this.#nodes[node * WIDTH] & KIND) <= TEXT_NODE) return true;
    }
    return false;
  }

  #copy(from: number, to: number): void {
    const stored = this.#store.draft.nodes;
    const nodes = this.#nodes;
    const ids = this.#ids;
    const shift = this.#size - from;
    for (let id = from; id < to; id++) {
      const tag = stored[id * WIDTH];
      const at = (id + shift) * WIDTH;
      const moved = (tag & KIND) === ELEMENT_NODE ? shift : 0;
      nodes[at] = tag;
      nodes[at + FROM] = stored[id * WIDTH + FROM] + moved;
      nodes[at + TO] = stored[id * WIDTH + TO] + moved;
      ids[id + shift] = id;
    }
    this.#size += to - from;
  }
}
