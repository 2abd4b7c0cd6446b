/** Copies nodes into a compact tree, which is what XPath runs on. */

import { XMLNS_NAMESPACE } from "../../syntax/namespaces.ts";
import { TreeBuilder } from "../../tree/builder.ts";
import { DECLARATION, FROM, NAME_SHIFT, WIDTH } from "../../tree/layout.ts";
import { ATTRIBUTE_NODE, COMMENT_NODE, ELEMENT_NODE, INSTRUCTION_NODE, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import type { NodeName } from "../../tree/tree_names.ts";
import { ATTRIBUTE, COMMENT, DOCTYPE, DOCUMENT, FRAGMENT, INSTRUCTION } from "../constants.ts";
import type { Attr } from "../nodes/attr.ts";
import type { Element } from "../nodes/element.ts";
import type { Node } from "../nodes/node.ts";
import { isElement } from "../nodes/walk.ts";

/** A tree, and which of its numbers stands for which node. */
export interface View {
  readonly tree: Tree;
  /** Undefined if the node is not in the tree. */
  numberOf(node: Node): number | undefined;
  nodeAt(number: number): Node | undefined;
}

const ID = ["id"];

/** In a DOM, the attribute `id` of every element is an ID, whatever a DTD says. */
export class IdsByName extends Map<string, readonly string[]> {
  override get(): readonly string[] {
    return ID;
  }
}

export class Copy implements View {
  readonly tree: Tree;
  readonly #builder = new TreeBuilder();
  readonly #nodes: (Node | undefined)[] = [undefined];
  #numbers: Map<Node | undefined, number> | undefined;
  #lookups = 0;

  /** `childrenOf` chooses the children to copy. */
  constructor(root: Node, childrenOf: (node: Node) => Node[]) {
    const { draft } = this.#builder;
    const isParent = isElement(root) || root.nodeType === DOCUMENT || root.nodeType === FRAGMENT;
    if (isParent) this.#nodes[0] = root;
    if (isElement(root)) this.#addAttributes(root);
    const content = root.nodeType === ATTRIBUTE ? 2 : draft.size;
    // Null stands for an end tag.
    const pending: (Node | null)[] = isParent ? childrenOf(root).reverse() : [root];
    for (let node; (node = pending.pop()) !== undefined;) {
      if (node === null) draft.endElement();
      else if (!isElement(node)) this.#addLeaf(node);
      else {
        this.#addElement(node);
        pending.push(null);
        for (const child of childrenOf(node).reverse()) pending.push(child);
      }
    }
    this.tree = this.#builder.finish(new IdsByName());
    // An element with no parent is itself the root, with no document node above it.
    if (isElement(root)) this.tree.nodes[0] = this.#tag(root._name, ELEMENT_NODE);
    this.tree.nodes[FROM] = content;
  }

  /** Most copies serve one query, for which a search is cheaper than a table. */
  numberOf(node: Node): number | undefined {
    if (++this.#lookups > 2) return (this.#numbers ??= new Map(this.#nodes.map((each, at) => [each, at]))).get(node);
    const number = this.#nodes.indexOf(node);
    return number < 0 ? undefined : number;
  }

  nodeAt(number: number): Node | undefined {
    return this.#nodes[number];
  }

  #addElement(element: Element): void {
    const { draft } = this.#builder;
    const number = draft.size;
    draft.reserve(1);
    draft.startElement(this.#tag(element._name, ELEMENT_NODE), 0);
    this.#nodes.push(element);
    this.#addAttributes(element);
    draft.nodes[number * WIDTH + FROM] = draft.size;
  }

  #addAttributes(element: Element): void {
    const { attributes } = element;
    for (let index = 0; index < attributes.length; index++) {
      const attribute = attributes[index];
      const { _name } = attribute;
      this.#add(attribute, this.#tag(_name, _name.uri === XMLNS_NAMESPACE ? DECLARATION : ATTRIBUTE_NODE));
    }
  }

  #addLeaf(node: Node): void {
    const type = node.nodeType;
    if (type === ATTRIBUTE) this.#add(node, this.#tag((node as Attr)._name, ATTRIBUTE_NODE));
    else if (type === INSTRUCTION) this.#add(node, this.#tag({ qname: node.nodeName, uri: "" }, INSTRUCTION_NODE));
    else if (type !== DOCTYPE) this.#add(node, type === COMMENT ? COMMENT_NODE : TEXT_NODE);
  }

  #add(node: Node, tag: number): void {
    this.#builder.draft.reserve(1);
    this.#builder.draft.addStored(tag, node.nodeValue!);
    this.#nodes.push(node);
  }

  #tag({ qname, uri }: Pick<NodeName, "qname" | "uri">, kind: number): number {
    return this.#builder.names.intern(qname, uri) << NAME_SHIFT | kind;
  }
}
