/** Chooses the tree that a query runs on. */

import type { Document } from "../nodes/document.ts";
import type { Node } from "../nodes/node.ts";
import { rootOf } from "../nodes/walk.ts";
import { copyOf } from "./copy.ts";
import { type Bound, COST_OF_COPY, Reach, type Use } from "./reach.ts";
import { Places, View } from "./view.ts";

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
    const places = new Places();
    places.note(0, this.#document);
    this.#whole = new View(this.#document._source!.tree, places);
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
      view = copyOf(rootOf(context));
      // A query on a small loose node should not cost the document its tree.
      if (view.tree.size >= (this.#whole?.tree.size ?? 0)) this.#whole = view;
      this.#size = Math.max(this.#size, view.tree.size - insertions);
      this.#spent = 0;
    }
    return [view, view.numberOf(context)!];
  }
}
