/** Paths as a tree of steps. Each node is a place that a path reaches, and holds whatever its user wants there. */

import type { Name } from "../tokenizer/interned_names.ts";

export type Axis = "child" | "descendant" | "attribute";

export interface Edge<V> {
  readonly axis: Axis;
  readonly test: string;
  /** `""` for none; undefined for any, as in the tests `*` and `*:name`. */
  readonly prefix: string | undefined;
  readonly target: PathNode<V>;
}

/** A step whose test is a function of the name and its namespace. */
export interface TestedEdge<V> {
  readonly axis: Axis;
  readonly accepts: (name: Name, uri: string) => boolean;
  readonly target: PathNode<V>;
}

let nodesMade = 0;

/**
 * Counts the changes to nodes that some automaton has used. An automaton that finds the count changed forgets what it
 * has learned.
 */
export const changes = { count: 0 };

export class PathNode<V> {
  /** Ids rise in the order in which nodes are made. */
  readonly id: number = nodesMade++;
  readonly value: V;
  /** By the local name that they test for, or `*`. */
  readonly edges: Map<string, Edge<V>[]> = new Map();
  testedEdges: TestedEdge<V>[] | undefined = undefined;
  hasChildEdges = false;
  hasDescendantEdges = false;
  hasAttributeEdges = false;
  /** Set by an automaton that has worked out something from this node. */
  used = false;

  constructor(value: V) {
    this.value = value;
  }

  /** The node that one step leads to, made on first use. `test` is a qualified name, `prefix:*`, `*:name` or `*`. */
  step(axis: Axis, test: string, create: () => PathNode<V>): PathNode<V> {
    const known = this.edges.get(test.slice(test.indexOf(":") + 1));
    return known?.find((edge) => edge.axis === axis && edge.test === test)?.target ??
      this.addStep(axis, test, create());
  }

  /** Adds a step to `target`, even if there is already a step with the same test. */
  addStep(axis: Axis, test: string, target: PathNode<V>): PathNode<V> {
    const colon = test.indexOf(":");
    const localName = test.slice(colon + 1);
    const prefix = test.startsWith("*") ? undefined : test.slice(0, Math.max(colon, 0));
    const edges = this.edges.get(localName) ?? [];
    edges.push({ axis, test, prefix, target });
    this.edges.set(localName, edges);
    this.#noteEdge(axis);
    return target;
  }

  /** A step to `target` for the names that a function accepts. An automaton asks once for each name, and remembers. */
  stepWhere(axis: Axis, accepts: TestedEdge<V>["accepts"], target: PathNode<V>): PathNode<V> {
    (this.testedEdges ??= []).push({ axis, accepts, target });
    this.#noteEdge(axis);
    return target;
  }

  #noteEdge(axis: Axis): void {
    this.hasChildEdges ||= axis === "child";
    this.hasDescendantEdges ||= axis === "descendant";
    this.hasAttributeEdges ||= axis === "attribute";
    if (this.used) changes.count++;
  }
}

/**
 * Visits `root` and every node that can be reached from it through `edges`. `visit` sees each node before its steps are
 * followed, and may add steps to it.
 */
export function forEachReached<V>(root: PathNode<V>, visit: (node: PathNode<V>) => void): void {
  const nodes = new Set([root]);
  for (const node of nodes) {
    visit(node);
    for (const edges of node.edges.values()) for (const { target } of edges) nodes.add(target);
  }
}
