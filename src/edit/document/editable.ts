/** What the rules of editing need of a document, be it held whole or passing by. */

import type { Settings, XmlReadOptions } from "../../tokenizer/options.ts";
import { ATTRIBUTE_NODE, DECLARATION, ELEMENT_NODE } from "../../tree/layout.ts";
import type { NodeName } from "../../tree/tree_names.ts";
import { cannot } from "../error.ts";
import { type Inside, link, type LiveNode, type Span, spanOf, unlink } from "./node.ts";
import type { Prolog } from "./prolog.ts";

/** How a document was read. What is added to it is read in the same way. */
export interface Reading {
  readonly options: XmlReadOptions;
  readonly settings: Settings;
  readonly prolog: Prolog;
}

const TAG_END = /* @__PURE__ */ spanOf(">");

export abstract class Editable {
  /** The document node. */
  abstract readonly top: LiveNode;
  abstract readonly reading: Reading;
  /** Counts the changes of namespace declarations and of `xml:space`, each of which outdates the cached scopes. */
  scopeChanges = 0;
  /** The last one that was made, for elements of one name to share. */
  #endTag = TAG_END;

  abstract inside(node: LiveNode): Inside;
  abstract name(node: LiveNode): Omit<NodeName, "prefix">;
  /** The value of a text node or an attribute, as a parser reports it. */
  abstract value(node: LiveNode): string;
  /** A text node or an attribute that is not yet in the document. */
  abstract create(kind: number, span: Span, value: string, qname?: string, uri?: string): LiveNode;
  /** Whether some child is text other than white space. */
  abstract isMixed(parent: LiveNode): boolean;
  /** Whether an element would be left if this many roots were removed. */
  abstract hasMoreRootsThan(count: number): boolean;
  /** Records what a parser would report of a node whose spelling has changed. */
  protected abstract record(node: LiveNode, value: string, qname: string, uri: string): void;
  /** Hears of a node after it was added, and before it is changed or removed. */
  protected abstract changing(node: LiveNode): void;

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

  /** Gives a node the value, and perhaps the name, that XPath is to see. */
  revalue(node: LiveNode, value: string, { qname, uri }: { qname: string; uri: string } = this.name(node)): void {
    this.#touch(node);
    this.record(node, value, qname, uri);
    this.#touch(node);
  }

  /** Adds a child after `previous`, or as the first. `<a/>` gets an end tag. */
  addChild(parent: LiveNode, previous: LiveNode | undefined, node: LiveNode): void {
    const inside = this.inside(parent);
    if (parent.kind === ELEMENT_NODE && inside.endTag.from === inside.endTag.to) {
      const endTag = `</${this.name(parent).qname}>`;
      if (this.#endTag.source.text !== endTag) this.#endTag = spanOf(endTag);
      inside.tagEnd = TAG_END;
      inside.endTag = this.#endTag;
    }
    link(parent, previous, node);
    this.#touch(node);
  }

  /** Adds an attribute after the written ones, or at the very end if it is a default. */
  addAttribute(parent: LiveNode, node: LiveNode): void {
    const inside = this.inside(parent);
    const { attributes } = inside;
    const at = attributes.findLastIndex(({ origin }) => origin === undefined || origin === node.origin) + 1;
    inside.attributes = attributes.slice(0, at).concat(node, attributes.slice(at));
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
    if (node.kind === DECLARATION || (node.kind === ATTRIBUTE_NODE && this.name(node).qname === "xml:space")) {
      this.scopeChanges++;
    }
    this.changing(node);
  }
}
