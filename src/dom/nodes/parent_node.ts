/** What elements, documents and fragments share. */

import { byClass, byName, byNamespace, childElements, type HTMLCollection } from "../lists/collection.ts";
import { NodeList } from "../lists/node_list.ts";
import { orEmpty } from "../names.ts";
import { matcherOf } from "../selectors/parser.ts";
import type { Document } from "./document.ts";
import type { Element } from "./element.ts";
import { asOneNode, markChanged, preInsert, replaceAll } from "./mutation.ts";
import { type ChildNode, Node } from "./node.ts";
import { elementFrom, elementUpTo, findDescendant, following, isElement } from "./walk.ts";

/** A node that can have children. */
export abstract class ParentNode extends Node {
  /** @internal Undefined while the children are only in the source. They are all made when one is first reached. */
  declare _first: Node | null | undefined;
  /** @internal */
  declare _last: Node | null;
  /** @internal It is an element, and nothing inside it has changed, so its content can be read from the source. */
  declare _isAsParsed: boolean;
  /** @internal */
  declare _childNodes: NodeList<ChildNode> | undefined;
  /** @internal Few nodes have it, so it is added when it is first asked for. */
  declare _children: HTMLCollection | undefined;

  /** @internal */
  constructor(document: Document) {
    super(document);
    this._parent = this._previous = this._next = null;
    this._first = null;
    this._last = null;
    this._isAsParsed = false;
    this._childNodes = undefined;
  }

  /** @internal */
  override get _firstMade(): Node | null | undefined {
    return this._first;
  }

  /** @internal */
  _childrenChanged(): void {
    markChanged(this);
    this._childNodes?._showChildren(this);
  }

  /** The first child. */
  override get firstChild(): ChildNode | null {
    if (this._first === undefined) this._source!.makeChildren(this);
    return this._first as ChildNode | null;
  }

  /** The last child. */
  override get lastChild(): ChildNode | null {
    return this.firstChild && this._last as ChildNode;
  }

  /** The children, as a live list. */
  override get childNodes(): NodeList<ChildNode> {
    return this._childNodes ??= new NodeList<ChildNode>()._showChildren(this);
  }

  /** The children that are elements, as a live list. */
  get children(): HTMLCollection {
    return this._children ??= childElements(this);
  }

  /** The first child that is an element. */
  get firstElementChild(): Element | null {
    return elementFrom(this.firstChild);
  }

  /** The last child that is an element. */
  get lastElementChild(): Element | null {
    return elementUpTo(this.lastChild);
  }

  /** The number of children that are elements. */
  get childElementCount(): number {
    return this.children.length;
  }

  /** Adds nodes, and strings as text, before the children. */
  prepend(...nodes: (Node | string)[]): void {
    preInsert(this, asOneNode(nodes, this._document), this.firstChild);
  }

  /** Adds nodes, and strings as text, after the children. */
  append(...nodes: (Node | string)[]): void {
    preInsert(this, asOneNode(nodes, this._document), null);
  }

  /** Puts nodes, and strings as text, in the place of all the children. */
  replaceChildren(...nodes: (Node | string)[]): void {
    replaceAll(this, asOneNode(nodes, this._document));
  }

  /** The first descendant that matches a CSS selector. */
  querySelector(selectors: string): Element | null {
    return findDescendant(this, matcherOf(`${selectors}`, this));
  }

  /** The descendants that match a CSS selector. The list is not live. */
  querySelectorAll(selectors: string): NodeList<Element> {
    const matches = matcherOf(`${selectors}`, this);
    const found: Element[] = [];
    for (let node = following(this, this); node !== null; node = following(node, this)) {
      if (isElement(node) && matches(node)) found.push(node);
    }
    return new NodeList<Element>()._show(found);
  }

  /** The descendants of this name as written, or all for `"*"`, as a live list. */
  getElementsByTagName(qualifiedName: string): HTMLCollection {
    return byName(this, `${qualifiedName}`);
  }

  /** The descendants of this namespace and local name, either of which may be `"*"`, as a live list. */
  getElementsByTagNameNS(namespace: string | null, localName: string): HTMLCollection {
    return byNamespace(this, orEmpty(namespace), `${localName}`);
  }

  /** The descendants whose attribute `class` has all of these words, as a live list. */
  getElementsByClassName(classNames: string): HTMLCollection {
    return byClass(this, `${classNames}`);
  }
}

export function setTextInside(parent: ParentNode, given: string | null): void {
  const text = orEmpty(given);
  replaceAll(parent, text === "" ? null : parent._document.createTextNode(text));
}
