/** Node-sets are arrays of nodes in document order, each node once. */

import { heap } from "../reading/heap.ts";

export type Nodes = readonly number[];

/** More nodes than any tree has, and still a small integer. */
export const UNLIMITED = 0x3fffffff;

/** Marking nodes in a table beats sorting them while they are at least this share of the range that they span. */
const DENSE = 1 / 32;

/** An array of this many numbers is still small enough for the engine's young generation, where allocation is cheap. */
const CHUNK_LENGTH = 8192;

/**
 * Collects nodes with less garbage than a plain array. An empty array allocates room for 17 items at its first push,
 * and a large one is copied to fresh memory each time it grows. Both cost more than finding the nodes does.
 */
export class NodeList {
  length = 0;
  #recent: number[] | undefined = undefined;
  #chunks: number[][] | undefined = undefined;

  push(node: number): void {
    this.length++;
    if (this.#recent === undefined) this.#recent = [node];
    else if (this.#recent.push(node) === CHUNK_LENGTH) {
      heap.watch?.(8 * CHUNK_LENGTH);
      (this.#chunks ??= []).push(this.#recent);
      this.#recent = undefined;
    }
  }

  /** Gives the nodes; the list is not used again. */
  take(): number[] {
    const recent = this.#recent ?? [];
    if (this.#chunks === undefined) return recent;
    // That is room for the array, and for a filtered copy that grows.
    heap.watch?.(24 * this.length);
    return ([] as number[]).concat(...this.#chunks, recent);
  }
}

/** Makes a node-set of any nodes. The array may be changed and given back. */
export function inDocumentOrder(nodes: number[]): number[] {
  if (isAscending(nodes)) return nodes;
  let least = nodes[0];
  let most = least;
  let whole = true;
  for (const node of nodes) {
    if (node < least) least = node;
    if (node > most) most = node;
    if ((node | 0) !== node) whole = false;
  }
  // A typed array costs more to allocate than a few nodes do to sort.
  if (whole && nodes.length > 32 && nodes.length >= (most - least) * DENSE) return byMarking(nodes, least, most);
  return nodes.sort((a, b) => a - b).filter((node, index) => index === 0 || node !== nodes[index - 1]);
}

function isAscending(nodes: Nodes): boolean {
  for (let index = 1; index < nodes.length; index++) if (nodes[index - 1] >= nodes[index]) return false;
  return true;
}

function byMarking(nodes: number[], least: number, most: number): number[] {
  const marks = new Uint8Array(most - least + 1);
  for (const node of nodes) marks[node - least] = 1;
  let count = 0;
  for (let offset = 0; offset < marks.length; offset++) if (marks[offset] === 1) nodes[count++] = least + offset;
  nodes.length = count;
  return nodes;
}

export function unite(left: Nodes, right: Nodes): Nodes {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  const united = new NodeList();
  let l = 0;
  let r = 0;
  while (l < left.length && r < right.length) {
    const node = left[l] < right[r] ? left[l] : right[r];
    united.push(node);
    if (left[l] === node) l++;
    if (right[r] === node) r++;
  }
  while (l < left.length) united.push(left[l++]);
  while (r < right.length) united.push(right[r++]);
  return united.take();
}

/** How many of the nodes come before `node`. */
export function countBefore(nodes: Nodes, node: number): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >> 1;
    if (nodes[middle] < node) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function includes(nodes: Nodes, node: number): boolean {
  return nodes[countBefore(nodes, node)] === node;
}
