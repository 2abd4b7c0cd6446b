/** Brings one stretch of a snapshot up to date, and moves the rest to fit. */

import * as layout from "../../tree/layout.ts";
import { type Contents, Copier } from "./copier.ts";
import type { Stretch } from "./damage.ts";
import type { Store } from "./store.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { ELEMENT_NODE, FROM, KIND, TO, WIDTH } = layout;

/** Both `contents` and `scratch` must have room for all the nodes of the store. */
export function splice(store: Store, contents: Contents, stretch: Stretch, scratch: Contents): void {
  const { nodes, ids, joins } = contents;
  const size = nodes[TO];
  const parent = ids.indexOf(stretch.parent.id);
  const [from, to] = rangeOf(contents, parent, stretch);
  const count = new Copier(store, { ...scratch, joins }).addStretch(stretch);
  const growth = count - (to - from);
  if (growth !== 0) {
    growAncestors(nodes, parent, growth);
    if (stretch.isTag) nodes[parent * WIDTH + FROM] += growth;
    renumber(nodes, to, size, growth);
    nodes.copyWithin((to + growth) * WIDTH, to * WIDTH, size * WIDTH);
    ids.copyWithin(to + growth, to, size);
  }
  renumber(scratch.nodes, 0, count, from);
  nodes.set(scratch.nodes.subarray(0, count * WIDTH), from * WIDTH);
  ids.set(scratch.ids.subarray(0, count), from);
}

/** The range of node numbers that the stretch covers in the snapshot, before the update. */
function rangeOf({ nodes, ids }: Contents, parent: number, { isTag, left, right }: Stretch): [number, number] {
  const content = nodes[parent * WIDTH + FROM];
  if (isTag) return [parent + 1, content];
  const from = left === undefined ? content : endOf(nodes, ids.indexOf(left.id, content));
  return [from, right === undefined ? endOf(nodes, parent) : ids.indexOf(right.id, from)];
}

function endOf(nodes: Int32Array, node: number): number {
  return (nodes[node * WIDTH] & KIND) <= ELEMENT_NODE ? nodes[node * WIDTH + TO] : node + 1;
}

/** Moves the end of `element`, and that of each of its ancestors, by `growth` nodes. */
function growAncestors(nodes: Int32Array, element: number, growth: number): void {
  for (let node = 0; node <= element;) {
    const end = endOf(nodes, node);
    if (end <= element) node = end;
    else nodes[node++ * WIDTH + TO] = end + growth;
  }
}

/**
 * Adds `shift` to the node numbers that the elements from `from` up to `to` hold, since that range is about to move.
 */
function renumber(nodes: Int32Array, from: number, to: number, shift: number): void {
  for (let at = from * WIDTH; at < to * WIDTH; at += WIDTH) {
    if ((nodes[at] & KIND) !== ELEMENT_NODE) continue;
    nodes[at + FROM] += shift;
    nodes[at + TO] += shift;
  }
}
