/** What all nodes have. Members that start with `_` are shared by the files of the DOM, and are not for callers. */

import { NodeList } from "../lists/node_list.ts";
import { DOCUMENT, NODE_CONSTANTS, type WithConstants, withConstants } from "../constants.ts";
import { orEmpty } from "../names.ts";
import { serialize } from "../serializer.ts";
import type { Source } from "../source.ts";
import { areEqual, positionOf } from "./compare.ts";
import type { Document } from "./document.ts";
import type { Element } from "./element.ts";
import { asNode, checkChild, clone, normalize, preInsert, replace, unlink } from "./mutation.ts";
import { locateNamespace, locatePrefix } from "./namespaces.ts";
import type { Origin } from "./origin.ts";
import type { ParentNode } from "./parent_node.ts";
import { isElement, isInside, rootOf } from "./walk.ts";

const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
const NO_NODES = /* @__PURE__ */ new NodeList<ChildNode>();

/** @internal */
type NodeConstants = WithConstants<typeof NODE_CONSTANTS>;
const NodeConstants: NodeConstants = /* @__PURE__ */ withConstants(NODE_CONSTANTS);

/** A node that is the child of another. */
export type ChildNode = Node & Pick<Element, "before" | "after" | "replaceWith" | "remove">;

/** A node of any type. */
export abstract class Node extends NodeConstants {
  // Fields are declared, and assigned in constructors, because V8 is slow to define a field that many classes share.
  /** @internal */
  declare _origin: Origin;
  /** @internal The node's number in the tree of its source. */
  declare _number: number;
  /** @internal */
  declare _parent: ParentNode | null;
  /** @internal */
  declare _previous: Node | null;
  /** @internal */
  declare _next: Node | null;

  /** @internal */
  constructor(document: Document) {
    super();
    this._origin = document?._created;
    this._number = 0;
  }

  /** @internal */
  get _document(): Document {
    return this._origin.document;
  }

  /** @internal */
  get _source(): Source | undefined {
    return this._origin.source;
  }

  /** One of the constants, such as `Node.ELEMENT_NODE`. */
  abstract get nodeType(): number;

  /** The name as written, or a word such as `#text`. */
  abstract get nodeName(): string;

  /** @internal A copy without children. */
  abstract _copy(document: Document): Node;

  /** @internal The first child; undefined if the children are still only in the source. */
  get _firstMade(): Node | null | undefined {
    return null;
  }

  /** The value of an attribute, or the data of text, a comment or an instruction. */
  get nodeValue(): string | null {
    return null;
  }

  set nodeValue(_: string | null) {}

  /** For an element or a fragment, all the text inside it; otherwise `nodeValue`. */
  get textContent(): string | null {
    return null;
  }

  set textContent(_: string | null) {}

  /** The document that the node belongs to. A document has none. */
  get ownerDocument(): Document | null {
    return this.nodeType === DOCUMENT ? null : this._document;
  }

  /** Always `"about:blank"`. */
  get baseURI(): string {
    return "about:blank";
  }

  /** Whether the node is in its document's tree. */
  get isConnected(): boolean {
    return this.getRootNode().nodeType === DOCUMENT;
  }

  /** The parent. */
  get parentNode(): ParentNode | null {
    return this._parent;
  }

  /** The parent, if it is an element. */
  get parentElement(): Element | null {
    return isElement(this._parent) ? this._parent : null;
  }

  /** The children, as a live list. */
  get childNodes(): NodeList<ChildNode> {
    return NO_NODES;
  }

  /** The first child. */
  get firstChild(): ChildNode | null {
    return null;
  }

  /** The last child. */
  get lastChild(): ChildNode | null {
    return null;
  }

  /** The sibling before this node. */
  get previousSibling(): ChildNode | null {
    return this._previous as ChildNode | null;
  }

  /** The sibling after this node. */
  get nextSibling(): ChildNode | null {
    return this._next as ChildNode | null;
  }

  /** Not standard: the line, from 1, at which a parsed node starts. */
  get lineNumber(): number | undefined {
    return this._source?.position(this._number)?.line;
  }

  /** Not standard: the column, from 1, at which a parsed node starts. */
  get columnNumber(): number | undefined {
    return this._source?.position(this._number)?.column;
  }

  /** Whether there is a child. */
  hasChildNodes(): boolean {
    return this.firstChild !== null;
  }

  /** The outermost ancestor, or else the node itself. */
  getRootNode(): Node {
    return this._parent === null ? this : rootOf(this);
  }

  /** Whether `other` is this node or a descendant. */
  contains(other: Node | null): boolean {
    return isInside(other === null || other === undefined ? null : asNode(other), this);
  }

  /** Where `other` stands, as a sum of constants such as `Node.DOCUMENT_POSITION_FOLLOWING`. */
  compareDocumentPosition(other: Node): number {
    return positionOf(asNode(other), this);
  }

  /** Whether `other` has the same names and content. */
  isEqualNode(other: Node | null): boolean {
    return other !== null && other !== undefined && areEqual(this, asNode(other));
  }

  /** The same as `===`. */
  isSameNode(other: Node | null): boolean {
    return this === other;
  }

  /** The namespace that a prefix has here. Null asks for the default namespace. */
  lookupNamespaceURI(prefix: string | null): string | null {
    return locateNamespace(this, orEmpty(prefix));
  }

  /** A prefix that a namespace has here. */
  lookupPrefix(namespace: string | null): string | null {
    return locatePrefix(this, orEmpty(namespace));
  }

  /** Whether this is the default namespace here. */
  isDefaultNamespace(namespace: string | null): boolean {
    return orEmpty(locateNamespace(this, "")) === orEmpty(namespace);
  }

  /** A copy, with all the descendants if `deep`. */
  cloneNode(deep = false): this {
    return clone(this, this._document, Boolean(deep)) as this;
  }

  /** Joins neighbouring text nodes and removes empty ones, at every depth. */
  normalize(): void {
    normalize(this);
  }

  /** Moves `node` to the end of the children. */
  appendChild<T extends Node>(node: T): T {
    return this.insertBefore(node, null);
  }

  /** Moves `node` before `child`, or to the end if that is null. */
  insertBefore<T extends Node>(node: T, child: Node | null): T {
    preInsert(this, asNode(node), child === null || child === undefined ? null : asNode(child));
    return node;
  }

  /** Puts `node` in the place of `child`, and gives `child`. */
  replaceChild<T extends Node>(node: Node, child: T): T {
    replace(this, asNode(node), asNode(child));
    return child;
  }

  /** Removes `child`, and gives it. */
  removeChild<T extends Node>(child: T): T {
    checkChild(this, asNode(child));
    unlink(child);
    return child;
  }

  /** Not standard: the node as XML. */
  override toString(): string {
    return serialize(this);
  }

  /** @internal A console would otherwise show the links to every other node. */
  [INSPECT](): object {
    return { nodeName: this.nodeName, textContent: this.textContent?.slice(0, 200) ?? null };
  }
}
