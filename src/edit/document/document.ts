/**
 * The document with all edits so far. It starts as one span of the input. Only an element that an edit reaches is
 * opened, which means that its span is cut into spans for its tags, attributes and children.
 */

import { heap } from "../../reading/heap.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { DOCUMENT_NODE, ELEMENT_NODE } from "../../tree/layout.ts";
import type { NodeName } from "../../tree/tree_names.ts";
import { type Damage, widened } from "./damage.ts";
import { Editable } from "./editable.ts";
import { childrenOf, type Inside, isWords, LiveNode, type Span } from "./node.ts";
import { NodeIndex } from "./node_index.ts";
import { Opening } from "./opening.ts";
import { Store } from "./store.ts";

export class LiveDocument extends Editable {
  readonly store: Store;
  readonly reading: Store;
  readonly top: LiveNode;
  /** What has changed since the last snapshot. `Snapshots` resets it when it makes a new one. */
  damage: Damage = "none";
  /** The live nodes by id. A node gets a new id with each new value, and its earlier ids still find it. */
  readonly #nodes = new NodeIndex();

  constructor(source: { readonly text: string }, options: XmlReadOptions) {
    super();
    this.store = this.reading = new Store(source.text, options);
    this.top = this.nodeFor(0, { source, from: 0, to: source.text.length });
  }

  nodeWith(id: number): LiveNode {
    heap.watch?.();
    return this.#nodes.get(id) ?? this.#openTo(id);
  }

  /** Makes the live node for a node of the store. */
  nodeFor(id: number, { source, from, to }: Span): LiveNode {
    const node = new LiveNode(id, id === 0 ? DOCUMENT_NODE : this.store.kind(id), source, from, to);
    this.#nodes.add(node);
    return node;
  }

  inside(node: LiveNode): Inside {
    if (node.origin !== undefined) this.requireWritten(node, "edit inside");
    heap.watch?.();
    return node.inside ?? new Opening(this.store, node, this.#nodes).run();
  }

  name(node: LiveNode): NodeName {
    return this.store.name(node.id);
  }

  value(node: LiveNode): string {
    return this.store.value(node.id);
  }

  create(kind: number, span: Span, value: string, qname?: string, uri?: string): LiveNode {
    return this.nodeFor(this.store.add(kind, value, qname, uri), span);
  }

  isMixed(parent: LiveNode): boolean {
    const inside = this.inside(parent);
    return inside.mixed ??= childrenOf(inside).some(isWords);
  }

  hasMoreRootsThan(count: number): boolean {
    return childrenOf(this.top.inside!).filter(({ kind }) => kind === ELEMENT_NODE).length > count;
  }

  protected record(node: LiveNode, value: string, qname: string, uri: string): void {
    // A stretch knows the elements around it by their ids.
    if (node.kind === ELEMENT_NODE) this.damage = "all";
    node.id = this.store.add(node.kind, value, qname, uri);
    this.#nodes.add(node);
  }

  protected changing(node: LiveNode): void {
    this.damage = widened(this.damage, node);
  }

  #openTo(id: number): LiveNode {
    const ancestors = [];
    for (let at = id; this.#nodes.get(at) === undefined;) ancestors.push(at = this.store.parent(at));
    for (const ancestor of ancestors.reverse()) this.inside(this.#nodes.get(ancestor)!);
    return this.#nodes.get(id)!;
  }
}
