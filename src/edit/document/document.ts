/**
 * The document with all edits so far. It starts as one span of the input. Only an element that an edit reaches is
 * opened, which means that its span is cut into spans for its tags, attributes and children.
 */

import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE } from "../../tree/layout.ts";
import type { NodeName } from "../../tree/tree_names.ts";
import { cannot } from "../error.ts";
import { type Damage, widened } from "./damage.ts";
import { type Inside, link, LiveNode, type Source, type Span, spanOf, unlink } from "./node.ts";
import { NodeIndex } from "./node_index.ts";
import { Opening } from "./opening.ts";
import { Store } from "./store.ts";

export class LiveDocument {
  readonly store: Store;
  /** The document node. */
  readonly top: LiveNode;
  /** What has changed since the last snapshot. `Snapshots` resets it when it makes a new one. */
  damage: Damage = "none";
  /** The live nodes by id. A node gets a new id with each new value, and its earlier ids still find it. */
  readonly #nodes = new NodeIndex();

  constructor(source: Source, options: XmlReadOptions) {
    this.store = new Store(source.text, options);
    this.top = new LiveNode(0, DOCUMENT_NODE, source, 0, source.text.length);
    this.#nodes.add(this.top);
  }

  nodeWith(id: number): LiveNode {
    return this.#nodes.get(id) ?? this.#openTo(id);
  }

  inside(node: LiveNode): Inside {
    if (node.origin !== undefined) this.requireWritten(node, "edit inside");
    return node.inside ?? new Opening(this.store, node, this.#nodes).run();
  }

  name(node: LiveNode): NodeName {
    return this.store.name(node.id);
  }

  /** A node, as messages name it. */
  describe(node: LiveNode): string {
    const { qname } = this.name(node);
    if (node.kind >= ATTRIBUTE_NODE) return `@${qname}`;
    return node.kind === ELEMENT_NODE
      ? `<${qname}>`
      : ["the document", "", "text", "a comment", `<?${qname}?>`][node.kind];
  }

  /** Throws for a node that has no characters of its own to change. */
  requireWritten(node: LiveNode, verb: string): void {
    if (node.origin === undefined) return;
    const cause = node.origin === "default"
      ? "it is a default from the DTD, and is not written in the tag"
      : "it comes from an entity that holds markup, or stands in the same run of text as one";
    throw cannot(`${verb} ${this.describe(node)}`, cause);
  }

  /** A text node or an attribute that is not yet in the document. */
  create(id: number, { source, from, to }: Span): LiveNode {
    const node = new LiveNode(id, this.store.kind(id), source, from, to);
    this.#nodes.add(node);
    return node;
  }

  /** Gives a text node or an attribute the value that XPath is to see. */
  revalue(node: LiveNode, value: string): void {
    const { qname, uri } = this.name(node);
    const id = this.store.add(node.kind, value, qname, uri);
    this.#touch(node);
    node.id = id;
    this.#nodes.add(node);
  }

  /** Adds a child after `previous`, or as the first. `<a/>` gets an end tag. */
  addChild(parent: LiveNode, previous: LiveNode | undefined, node: LiveNode): void {
    const inside = this.inside(parent);
    if (parent.kind === ELEMENT_NODE && inside.endTag.from === inside.endTag.to) {
      inside.tagEnd = spanOf(">");
      inside.endTag = spanOf(`</${this.name(parent).qname}>`);
    }
    link(parent, previous, node);
    this.#touch(node);
  }

  /** Adds an attribute after the written ones, or at the very end if it is a default. */
  addAttribute(parent: LiveNode, node: LiveNode): void {
    const { attributes } = this.inside(parent);
    const previous = attributes.findLastIndex(({ origin }) => origin === undefined || origin === node.origin);
    attributes.splice(previous + 1, 0, node);
    node.parent = parent;
    this.#touch(node);
  }

  remove(node: LiveNode): void {
    this.#touch(node);
    if (node.kind < ATTRIBUTE_NODE) return unlink(node);
    const { attributes } = node.parent!.inside!;
    attributes.splice(attributes.indexOf(node), 1);
    node.parent = undefined;
  }

  #touch(node: LiveNode): void {
    this.damage = widened(this.damage, node);
  }

  #openTo(id: number): LiveNode {
    const ancestors = [];
    for (let at = id; this.#nodes.get(at) === undefined;) ancestors.push(at = this.store.parent(at));
    for (const ancestor of ancestors.reverse()) this.inside(this.#nodes.get(ancestor)!);
    return this.#nodes.get(id)!;
  }
}
