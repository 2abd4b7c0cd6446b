/** The thirteen axes (XPath 1.0, section 2.2). */

import { ATTRIBUTE_NODE, ELEMENT_NODE, FROM, KIND, NONE, TO, WIDTH } from "../tree/layout.ts";
import type { Tree } from "../tree/tree.ts";
import type { Axis } from "./ast.ts";
import type { Matcher } from "./matcher.ts";
import type { Evaluate } from "./operand.ts";
import { NodeList, type Nodes } from "./order.ts";

/** Takes the nodes that a walk finds. */
export class Collector extends NodeList {
  readonly tree: Tree;
  readonly matcher: Matcher;
  readonly #filter: Evaluate<boolean> | undefined;
  readonly #limit: number;

  /** `filter` must not depend on position or size. The walk ends when `limit` nodes have passed it. */
  constructor(tree: Tree, matcher: Matcher, filter: Evaluate<boolean> | undefined, limit: number) {
    super();
    matcher.bind(tree.names);
    this.tree = tree;
    this.matcher = matcher;
    this.#filter = filter;
    this.#limit = limit;
  }

  /** Takes a node that passed the node test, and tells whether that is enough. */
  add(node: number): boolean {
    if (this.#filter !== undefined && !this.#filter(this.tree, node, 1, 1)) return false;
    this.push(node);
    return this.length >= this.#limit;
  }

  /** The same for a node that was not yet tested. */
  offer(node: number): boolean {
    return this.matcher.matches(this.tree.tag(node)) && this.add(node);
  }
}

/** Offers the nodes of an axis to the collector, nearest first. Ancestors numbered below `floor` are left out. */
type Walk = (into: Collector, node: number, floor: number) => void;

export interface AxisRules {
  readonly walk: Walk;
  readonly reverse?: true;
  /**
   * Reduces many context nodes to the few whose walks reach every node that any of the walks would. For `descendant`,
   * those are the outermost ones. Without this, a step from every node of a document is quadratic.
   */
  readonly prune?: (tree: Tree, contexts: Nodes) => Nodes;
  /** Walks from successive context nodes share ancestors, so each may stop at the previous context node (`floor`). */
  readonly overlaps?: true;
}

export const AXIS_RULES: Readonly<Record<Axis, AxisRules>> = {
  "self": { walk: (into, node) => into.offer(node) },
  "child": { walk: children },
  "attribute": { walk: attributes },
  "namespace": { walk: namespaces },
  "parent": { walk: (into, node) => node !== 0 && into.offer(into.tree.parent(node)) },
  "descendant": { walk: descendants, prune: outermost },
  "descendant-or-self": { walk: (into, node) => into.offer(node) || descendants(into, node), prune: outermost },
  "ancestor": {
    walk: (into, node, floor) => lineage(into, into.tree.parent(node), floor),
    reverse: true,
    overlaps: true,
  },
  "ancestor-or-self": { walk: lineage, reverse: true, overlaps: true },
  "following-sibling": { walk: followingSiblings, prune: onePerParent },
  "preceding-sibling": {
    walk: precedingSiblings,
    reverse: true,
    prune: (tree, contexts) => onePerParent(tree, [...contexts].reverse()).reverse(),
  },
  "following": { walk: (into, node) => range(into, into.tree.end(node), into.tree.size), prune: firstToEnd },
  "preceding": { walk: preceding, reverse: true, prune: (_tree, contexts) => contexts.slice(-1) },
};

/**
 * The first child (or attribute) of `node` that matches, or the next one after `after`. It allocates nothing, since
 * most predicates come down to this, as `[@id]` and `[title]` do.
 */
export function nextInside(tree: Tree, node: number, matcher: Matcher, attribute: boolean, after = NONE): number {
  if (tree.kind(node) > ELEMENT_NODE) return NONE;
  matcher.bind(tree.names);
  const { nodes } = tree;
  const content = nodes[node * WIDTH + FROM];
  const end = attribute ? content : nodes[node * WIDTH + TO];
  for (let at = after !== NONE ? tree.end(after) : attribute ? node + 1 : content; at < end;) {
    const tag = nodes[at * WIDTH];
    if (matcher.matches(tag)) return at;
    at = (tag & KIND) === ELEMENT_NODE ? nodes[at * WIDTH + TO] : at + 1;
  }
  return NONE;
}

/** Whether the node is some node's child, and so can have siblings. */
export function isChild(tree: Tree, node: number): boolean {
  return node !== 0 && tree.kind(node) < ATTRIBUTE_NODE;
}

function children(into: Collector, node: number): void {
  siblings(into, into.tree.content(node), into.tree.end(node));
}

function attributes(into: Collector, node: number): void {
  siblings(into, (node | 0) + 1, into.tree.content(node));
}

function followingSiblings(into: Collector, node: number): void {
  const { tree } = into;
  if (isChild(tree, node)) siblings(into, tree.end(node), tree.end(tree.parent(node)));
}

function siblings(into: Collector, from: number, to: number): void {
  const { matcher, tree: { nodes } } = into;
  for (let node = from; node < to;) {
    const tag = nodes[node * WIDTH];
    if (matcher.matches(tag) && into.add(node)) return;
    node = (tag & KIND) === ELEMENT_NODE ? nodes[node * WIDTH + TO] : node + 1;
  }
}

function precedingSiblings(into: Collector, node: number): void {
  const { tree } = into;
  if (!isChild(tree, node)) return;
  const parent = tree.parent(node);
  const first = tree.content(parent);
  while (node > first) {
    // The node just before is the previous sibling, or the last thing inside it.
    node--;
    while (tree.parent(node) !== parent) node = tree.parent(node);
    if (into.offer(node)) return;
  }
}

function descendants(into: Collector, node: number): void {
  range(into, into.tree.content(node), into.tree.end(node));
}

function range(into: Collector, from: number, to: number): void {
  const { matcher, tree: { nodes } } = into;
  for (let node = from; node < to; node++) {
    const tag = nodes[node * WIDTH];
    if (matcher.matches(tag) && (tag & KIND) < ATTRIBUTE_NODE && into.add(node)) return;
  }
}

function preceding(into: Collector, context: number): void {
  const { matcher, tree } = into;
  const start = context | 0;
  for (let node = start - 1; node > 0; node--) {
    const tag = tree.tag(node);
    // An element that has not ended yet is an ancestor.
    if (matcher.matches(tag) && (tag & KIND) < ATTRIBUTE_NODE && tree.end(node) <= start && into.add(node)) return;
  }
}

function lineage(into: Collector, from: number, floor: number): void {
  for (let node = from; node >= floor; node = into.tree.parent(node)) if (into.offer(node)) return;
}

function namespaces(into: Collector, element: number): void {
  const { matcher, tree } = into;
  if (tree.kind(element) !== ELEMENT_NODE) return;
  for (const node of tree.scopes.namespaceNodes(element)) {
    if (matcher.matchesNamespace(tree.scopes.binding(node)[0]) && into.add(node)) return;
  }
}

/** Leaves out the contexts that are descendants of another. */
function outermost(tree: Tree, contexts: Nodes): Nodes {
  let covered = 0;
  return contexts.filter((node) => {
    if (node < covered) return !isChild(tree, node);
    covered = tree.end(node);
    return true;
  });
}

function onePerParent(tree: Tree, contexts: Nodes): number[] {
  const parents = new Set<number>();
  return contexts.filter((node) => {
    if (!isChild(tree, node) || parents.has(tree.parent(node))) return false;
    parents.add(tree.parent(node));
    return true;
  });
}

function firstToEnd(tree: Tree, contexts: Nodes): Nodes {
  return [contexts.reduce((best, node) => tree.end(node) < tree.end(best) ? node : best)];
}
