/** Copies the structure of nodes into a compact tree, which is what XPath runs on. */

import { XMLNS_NAMESPACE } from "../../syntax/namespaces.ts";
import { TreeBuilder } from "../../tree/builder.ts";
import { DECLARATION, FROM, KIND, NAME_SHIFT, TO, WIDTH } from "../../tree/layout.ts";
import { ATTRIBUTE_NODE, COMMENT_NODE, ELEMENT_NODE, INSTRUCTION_NODE, TEXT_NODE } from "../../tree/tree.ts";
import type { Tree } from "../../tree/tree.ts";
import type { NodeName } from "../../tree/tree_names.ts";
import { ATTRIBUTE, COMMENT, DOCTYPE, DOCUMENT, FRAGMENT, INSTRUCTION } from "../constants.ts";
import { IdsByName } from "../lists/id_index.ts";
import type { Attr } from "../nodes/attr.ts";
import type { Element } from "../nodes/element.ts";
import type { Node } from "../nodes/node.ts";
import { childrenOf, isElement } from "../nodes/walk.ts";
import { Places, View } from "./view.ts";

/** A value is a slice of what `Places` gives for its node, and this end takes all of it. */
const WHOLE = 2 ** 30 - 1;

/** `chosen` gives the children to copy, if not all are wanted. */
export function copyOf(root: Node, chosen?: (node: Node) => Node[]): View {
  return new Copier().copy(root, chosen);
}

class Copier {
  readonly #builder = new TreeBuilder();
  readonly #draft = this.#builder.draft;
  readonly #places = this.#draft.windows = new Places();
  /** For each source, the numbers that its names have here. */
  readonly #names = new Map<Tree, number[]>();

  copy(root: Node, chosen: ((node: Node) => Node[]) | undefined): View {
    const draft = this.#draft;
    const isParent = isElement(root) || root.nodeType === DOCUMENT || root.nodeType === FRAGMENT;
    if (isParent) this.#places.note(0, root);
    if (isElement(root)) this.#addAttributes(root);
    const content = root.nodeType === ATTRIBUTE ? 2 : draft.size;
    // Null stands for an end tag.
    const pending: (Node | null)[] = [];
    const addContent = (parent: Node): void => {
      if (chosen || !isElement(parent) || !parent._isAsParsed) {
        for (const child of (chosen ?? childrenOf)(parent).reverse()) pending.push(child);
      } else {
        const { tree } = parent._source!;
        this.#addFromSource(parent, tree.content(parent._number), tree.end(parent._number));
      }
    };
    if (isParent) addContent(root);
    else pending.push(root);
    for (let node; (node = pending.pop()) !== undefined;) {
      if (node === null) draft.endElement();
      else if (!isElement(node)) this.#addLeaf(node);
      else {
        const number = draft.size;
        this.#add(node, this.#tag(node._name, ELEMENT_NODE));
        draft.open.push(number);
        this.#addAttributes(node);
        draft.nodes[number * WIDTH + FROM] = draft.size;
        pending.push(null);
        addContent(node);
      }
    }
    const tree = this.#builder.finish(new IdsByName());
    // An element with no parent is itself the root, with no document node above it.
    if (isElement(root)) tree.nodes[0] = this.#tag(root._name, ELEMENT_NODE);
    tree.nodes[FROM] = content;
    return new View(tree, this.#places);
  }

  #addAttributes(element: Element): void {
    const { _attributes: attributes, _source: source, _number: number } = element;
    if (attributes === undefined) {
      return source && this.#addFromSource(element, number + 1, source.tree.content(number));
    }
    for (let index = 0; index < attributes.length; index++) {
      const { _name } = attributes[index];
      this.#add(attributes[index], this.#tag(_name, _name.uri === XMLNS_NAMESPACE ? DECLARATION : ATTRIBUTE_NODE));
    }
  }

  /** Copies a run of the element's source, without making nodes of it. */
  #addFromSource(element: Element, from: number, to: number): void {
    if (from === to) return;
    const { tree } = element._source!;
    const draft = this.#draft;
    const shift = draft.size - from;
    if (!this.#names.has(tree)) this.#names.set(tree, [0]);
    const names = this.#names.get(tree)!;
    this.#places.note(draft.size, element, from);
    draft.reserve(to - from);
    for (let at = from * WIDTH, { nodes } = tree; at < to * WIDTH; at += WIDTH) {
      const [name, kind] = [nodes[at] >> NAME_SHIFT, nodes[at] & KIND];
      const tag = (names[name] ??= this.#tag(tree.names.names[name], 0)) | kind;
      if (kind === ELEMENT_NODE) draft.add(tag, nodes[at + FROM] + shift, nodes[at + TO] + shift);
      else draft.add(tag, 0, WHOLE);
    }
  }

  #addLeaf(node: Node): void {
    const type = node.nodeType;
    if (type === ATTRIBUTE) this.#add(node, this.#tag((node as Attr)._name, ATTRIBUTE_NODE));
    else if (type === INSTRUCTION) this.#add(node, this.#tag({ qname: node.nodeName, uri: "" }, INSTRUCTION_NODE));
    else if (type !== DOCTYPE) this.#add(node, type === COMMENT ? COMMENT_NODE : TEXT_NODE);
  }

  #add(node: Node, tag: number): void {
    this.#places.note(this.#draft.size, node);
    this.#draft.reserve(1);
    this.#draft.add(tag, 0, WHOLE);
  }

  #tag({ qname, uri }: Pick<NodeName, "qname" | "uri">, kind: number): number {
    return this.#builder.names.intern(qname, uri) << NAME_SHIFT | kind;
  }
}
