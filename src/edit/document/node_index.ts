/** Finds live nodes by their ids. */

import type { LiveNode } from "./node.ts";

/** Few ids have a live node, and a `Map` is slow where many do. So the table is of integers, which cost little. */
export class NodeIndex {
  /** One more than the node's index in `#nodes`, by id. */
  #places = new Int32Array(64);
  readonly #nodes: LiveNode[] = [];

  add(node: LiveNode): void {
    if (node.id >= this.#places.length) {
      const larger = new Int32Array(node.id * 4);
      larger.set(this.#places);
      this.#places = larger;
    }
    this.#places[node.id] = this.#nodes.push(node);
  }

  get(id: number): LiveNode | undefined {
    const place = id < this.#places.length ? this.#places[id] : 0;
    return place === 0 ? undefined : this.#nodes[place - 1];
  }
}
