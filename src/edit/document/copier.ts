/**
 * Writes live nodes into the integer layout of a `Tree`. An element that no edit has opened is copied from the store in
 * one piece.
 */

import { isBlank } from "../../syntax/chars.ts";
import * as layout from "../../tree/layout.ts";
import type { Stretch } from "./damage.ts";
import { childAfter, type LiveNode, walk } from "./node.ts";
import type { Store } from "./store.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { DOCUMENT_NODE, ELEMENT_NODE, FROM, KIND, STORED, TEXT_NODE, TO, WIDTH } = layout;

/** Adjacent live text nodes, which a tree shows as one text node. */
export interface Join {
  readonly nodes: LiveNode[];
  readonly value: string;
}

export interface Contents {
  readonly nodes: Int32Array;
  /** For each node of the tree, its id in the store. For joined text it is `~index`, with an index into `joins`. */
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

  /** Adds the attributes or children that `stretch` covers, and gives the number of nodes written. */
  addStretch({ parent, isTag, left, right }: Stretch): number {
    if (isTag) {
      for (const attribute of parent.inside!.attributes) this.addTree(attribute);
    } else for (let node = childAfter(parent, left); node !== right; node = node!.next) this.addTree(node!);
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

  /** Adds `first` and the text nodes that directly follow it, as one text node. */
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

  /**
   * Whether text outside all elements becomes a node. It does only in a fragment, and even there white space at the
   * very start or end is left out.
   */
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
