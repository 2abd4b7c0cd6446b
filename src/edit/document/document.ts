/** The document as it is now. It starts as one span, and only the elements that edits reach are opened into more. */

import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { NodeName } from "../../tree/names.ts";
import { cannot } from "../error.ts";
import { type Inside, link, LiveNode, type Source, type Span, spanOf, unlink } from "./node.ts";
import { open } from "./opening.ts";
import { Store } from "./store.ts";

/** Beyond this many new values, making a snapshot anew costs less than finding each in the last one. */
const MOST_PATCHES = 8;

export class LiveDocument {
  readonly store: Store;
  /** The document node. */
  readonly top: LiveNode;
  /** The old and new id of each value since the last snapshot; undefined if more than a few values have changed. */
  patches: [from: number, to: number][] | undefined = [];
  /** By id. A node is also found by the ids of its earlier values. */
  readonly #nodes: (LiveNode | undefined)[];
  readonly #register = (node: LiveNode): void => void (this.#nodes[node.id] = node);

  constructor(source: Source, options: XmlReadOptions) {
    this.store = new Store(source.text, options);
    this.top = new LiveNode(0, DOCUMENT_NODE, source, 0, source.text.length);
    this.#nodes = new Array(this.store.draft.size);
    this.#register(this.top);
  }

  nodeWith(id: number): LiveNode {
    return this.#nodes[id] ?? this.#openTo(id);
  }

  inside(node: LiveNode): Inside {
    if (node.origin !== undefined) this.requireWritten(node, "edit inside");
    // Ids that arrive out of order would turn the array into a dictionary.
    while (this.#nodes.length < this.store.draft.size) this.#nodes.push(undefined);
    return node.inside ?? open(this.store, node, this.#register);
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
    this.#register(node);
    return node;
  }

  /** Gives a text node or an attribute the value that XPath is to see. */
  revalue(node: LiveNode, value: string): void {
    const { qname, uri } = this.name(node);
    const id = this.store.add(node.kind, value, qname, uri);
    const isHidden = node.kind === TEXT_NODE && (value === "" || node.parent === this.top);
    if (isHidden || this.patches?.length === MOST_PATCHES) this.patches = undefined;
    this.patches?.push([node.id, id]);
    node.id = id;
    this.#register(node);
  }

  /** Adds a child after `previous`, or as the first. `<a/>` gets an end tag. */
  addChild(parent: LiveNode, previous: LiveNode | undefined, node: LiveNode): void {
    const inside = this.inside(parent);
    if (parent.kind === ELEMENT_NODE && inside.endTag.from === inside.endTag.to) {
      inside.tagEnd = spanOf(">");
      inside.endTag = spanOf(`</${this.name(parent).qname}>`);
    }
    link(parent, previous, node);
    this.patches = undefined;
  }

  /** Adds an attribute after the written ones, or at the very end if it is a default. */
  addAttribute(parent: LiveNode, node: LiveNode): void {
    const { attributes } = this.inside(parent);
    const previous = attributes.findLastIndex(({ origin }) => origin === undefined || origin === node.origin);
    attributes.splice(previous + 1, 0, node);
    node.parent = parent;
    this.patches = undefined;
  }

  remove(node: LiveNode): void {
    this.patches = undefined;
    if (node.kind < ATTRIBUTE_NODE) return unlink(node);
    const { attributes } = node.parent!.inside!;
    attributes.splice(attributes.indexOf(node), 1);
    node.parent = undefined;
  }

  #openTo(id: number): LiveNode {
    const ancestors = [];
    for (let at = id; this.#nodes[at] === undefined;) ancestors.push(at = this.store.parent(at));
    for (const ancestor of ancestors.reverse()) this.inside(this.#nodes[ancestor]!);
    return this.#nodes[id]!;
  }
}
