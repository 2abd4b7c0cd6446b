/** Opens a node: cuts its span into spans for its attributes and children, at the offsets that the store recorded. */

import { AMPERSAND, skipSpace, SLASH } from "../../syntax/chars.ts";
import { normaliseLineEnds } from "../../syntax/references.ts";
import { COMMENT_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import { Inside, link, LiveNode, NOTHING } from "./node.ts";
import type { NodeIndex } from "./node_index.ts";
import type { Store } from "./store.ts";

const NO_ATTRIBUTES: LiveNode[] = [];

export class Opening {
  readonly #store: Store;
  readonly #parent: LiveNode;
  readonly #text: string;
  readonly #index: NodeIndex;
  /** The end of the last span. */
  #at: number;
  /** The index in `prolog.ranges` of the next XML declaration or DOCTYPE. */
  #range = 0;

  constructor(store: Store, parent: LiveNode, index: NodeIndex) {
    this.#store = store;
    this.#parent = parent;
    this.#text = parent.source.text as string;
    this.#index = index;
    this.#at = parent.from;
  }

  /** Gives a node its `inside`, and adds the new nodes to the index. */
  run(): Inside {
    const parent = this.#parent;
    const { id, source, from, to } = parent;
    if (parent.kind === DOCUMENT_NODE) {
      parent.to = from;
      parent.inside = new Inside(NOTHING, NOTHING);
      this.#children(to);
      return parent.inside;
    }
    this.#at = parent.to = from + 1 + this.#store.name(id).qname.length;
    const attributes = this.#attributes();
    const tagEnd = { source, from: this.#at, to: this.#text.indexOf(">", this.#at) + 1 };
    const endTagAt = this.#store.endTagAt(id);
    const isEmpty = this.#text.charCodeAt(endTagAt) === SLASH;
    parent.inside = new Inside(tagEnd, isEmpty ? NOTHING : { source, from: endTagAt, to }, attributes);
    this.#at = tagEnd.to;
    if (!isEmpty) this.#children(endTagAt);
    return parent.inside;
  }

  #attributes(): LiveNode[] {
    const store = this.#store;
    const parent = this.#parent;
    const attributes = [];
    for (let id = parent.id + 1, end = store.content(parent.id); id < end; id++) {
      const value = store.startAt(id);
      const isDefault = value === parent.from;
      const attribute = this.#take(id, isDefault ? this.#at : value);
      if (isDefault) attribute.origin = "default";
      else this.#at = this.#text.indexOf(this.#text[value - 1], value) + 1;
      attribute.rest = { source: parent.source, from: attribute.to, to: this.#at };
      attribute.parent = parent;
      attributes.push(attribute);
    }
    // A list that has grown has room to spare, and its copy has none.
    return attributes.length > 0 ? attributes.slice() : NO_ATTRIBUTES;
  }

  /** `limit` is where the content ends. */
  #children(limit: number): void {
    const store = this.#store;
    const end = store.end(this.#parent.id);
    let waiting = store.content(this.#parent.id);
    for (let id = waiting; id < end; id = store.end(id)) {
      const start = this.#startOf(id);
      if (start < 0) continue;
      this.#between(waiting, id, start);
      this.#append(id, this.#endOf(id));
      waiting = store.end(id);
    }
    this.#between(waiting, end, limit);
  }

  /** The offset of a node's `<`; -1 for text, and for a node that comes from an entity. */
  #startOf(id: number): number {
    const kind = this.#store.kind(id);
    const at = this.#store.startAt(id);
    if (kind === TEXT_NODE || at < 0) return -1;
    if (kind === ELEMENT_NODE) return this.#text.charCodeAt(at) === AMPERSAND ? -1 : at;
    return this.#text.lastIndexOf("<", at - 1);
  }

  #endOf(id: number): number {
    const kind = this.#store.kind(id);
    if (kind === ELEMENT_NODE) return this.#text.indexOf(">", this.#store.endTagAt(id)) + 1;
    const closer = kind === COMMENT_NODE ? "-->" : "?>";
    return this.#text.indexOf(closer, this.#store.startAt(id)) + closer.length;
  }

  /**
   * Adds live nodes for the characters from `#at` up to `to`, which lie between two pieces of markup. The parser made
   * the store's nodes from `first` up to `end` out of them.
   */
  #between(first: number, end: number, to: number): void {
    const store = this.#store;
    if (this.#parent.kind === DOCUMENT_NODE) this.#prolog(to);
    if (first === end) return this.#unseen(to);
    if (end === first + 1 && store.kind(first) === TEXT_NODE) return void this.#append(first, to);
    for (let id = first; id < end; id = store.end(id)) this.#append(id, to).origin = "entity";
  }

  /** The declaration and the DOCTYPE get nodes of their own, so that no edit of text takes them along. */
  #prolog(to: number): void {
    const { ranges } = this.#store.prolog;
    for (; this.#range < ranges.length && ranges[this.#range].to <= to; this.#range++) {
      this.#unseen(ranges[this.#range].from);
      this.#append(this.#store.add(TEXT_NODE, ""), ranges[this.#range].to).origin = "prolog";
    }
  }

  /**
   * Adds a text node for characters of which the parser made no node, such as white space around the root. White space
   * keeps its value, because in a fragment it becomes real text if an edit leaves it between two nodes.
   */
  #unseen(to: number): void {
    if (to === this.#at) return;
    const isSpace = skipSpace(this.#text, this.#at) >= to;
    const value = isSpace ? normaliseLineEnds(this.#text.slice(this.#at, to)) : "";
    const node = this.#append(this.#store.add(TEXT_NODE, value), to);
    if (!isSpace && this.#parent.kind === DOCUMENT_NODE && !this.#store.settings.fragment) node.origin = "junk";
  }

  #append(id: number, to: number): LiveNode {
    const node = this.#take(id, to);
    link(this.#parent, this.#parent.inside!.last, node);
    return node;
  }

  #take(id: number, to: number): LiveNode {
    const node = new LiveNode(id, this.#store.kind(id), this.#parent.source, this.#at, to);
    this.#at = to;
    this.#index.add(node);
    return node;
  }
}
