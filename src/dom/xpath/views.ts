/** Chooses the tree that a query runs on. */

import type { Tree } from "../../tree/tree.ts";
import { DOCTYPE } from "../constants.ts";
import type { Document } from "../nodes/document.ts";
import type { Node } from "../nodes/node.ts";
import { childrenOf, isElement, rootOf } from "../nodes/walk.ts";
import { Copy, type View } from "./copy.ts";
import { type Bound, COST_OF_COPY, Reach, type Use } from "./reach.ts";

/** Tracing a node and copying it costs about this many times as much as copying it alone. */
const COST_OF_TRACING = 4;

/**
 * A parsed document is queried on the tree of its source. After a change, each query copies just what it may read,
 * until that has cost as much as a copy of everything. That copy then serves until the next change.
 */
export class Views {
  readonly #document: Document;
  #version = 0;
  #whole: View | undefined;
  #spent = 0;
  /** The size of the last copy of everything, less the insertions before it. */
  #size = 0;

  constructor(document: Document) {
    this.#document = document;
  }

  useSource(): void {
    this.#whole = new SourceView(this.#document);
    this.#version = this.#document._changes.version;
    this.#size = this.#whole.tree.size;
  }

  /** Gives a view, and the number of `context` in it. */
  for(bound: Bound, context: Node, use: Use): [View, number] {
    const { version, insertions } = this.#document._changes;
    if (version !== this.#version) [this.#version, this.#whole, this.#spent] = [version, undefined, 0];
    const known = this.#whole?.numberOf(context);
    if (known !== undefined) return [this.#whole!, known];
    const budget = (this.#size + insertions) / COST_OF_TRACING + COST_OF_COPY ** 2 - this.#spent;
    const reach = new Reach(bound, context, budget);
    let view = reach.copyFor(bound.expression, use);
    this.#spent += reach.cost;
    if (view === undefined) {
      view = new Copy(rootOf(context), childrenOf);
      // A query on a small loose node should not cost the document its tree.
      if (view.tree.size >= (this.#whole?.tree.size ?? 0)) this.#whole = view;
      this.#size = Math.max(this.#size, view.tree.size - insertions);
      this.#spent = 0;
    }
    return [view, view.numberOf(context)!];
  }
}

class SourceView implements View {
  readonly tree: Tree;
  readonly #document: Document;
  #nodes: (Node | undefined)[] | undefined;

  constructor(document: Document) {
    this.tree = document._source!.tree;
    this.#document = document;
  }

  /** A clone has the number of its original. */
  numberOf(node: Node): number | undefined {
    return node._source === this.#document._source && this.nodeAt(node._number) === node ? node._number : undefined;
  }

  /** Makes the node if need be, and so its ancestors and their children. */
  nodeAt(number: number): Node {
    if (number === 0) return this.#document;
    const nodes = this.#nodes ??= new Array(this.tree.size);
    nodes[0] = this.#document;
    const missing = [];
    for (let each = number; nodes[each] === undefined; each = this.tree.parent(each)) missing.push(each);
    for (let each; (each = missing.pop()) !== undefined;) {
      const parent: Node = nodes[this.tree.parent(each)];
      const isAttribute = isElement(parent) && each < this.tree.content(parent._number);
      for (const node of isAttribute ? parent.attributes : childrenOf(parent)) {
        if (node.nodeType !== DOCTYPE) nodes[node._number] = node;
      }
    }
    return nodes[number];
  }
}
