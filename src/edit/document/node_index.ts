/** Finds live nodes by their ids. */

import { heap } from "../../reading/heap.ts";
import { resized } from "../../syntax/resized.ts";
import type { LiveNode } from "./node.ts";

/**
 * Usually few ids have a live node, but a `Map` is slow when many do. So the table by id is an `Int32Array`, in which
 * an unused entry costs little.
 */
export class NodeIndex {
  /** One more than the node's index in `#nodes`, by id. */
  #places = new Int32Array(64);
  readonly #nodes: LiveNode[] = [];

  add(node: LiveNode): void {
    heap.watch?.();
    if (node.id >= this.#places.length) this.#places = resized(this.#places, node.id * 4);
    this.#places[node.id] = this.#nodes.push(node);
  }

  get(id: number): LiveNode | undefined {
    const place = id < this.#places.length ? this.#places[id] : 0;
    return place === 0 ? undefined : this.#nodes[place - 1];
  }
}
