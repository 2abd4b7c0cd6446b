/** Moving through nodes in document order, without recursion. */

import { ATTRIBUTE, CDATA, ELEMENT, TEXT } from "../constants.ts";
import type { Attr } from "./attr.ts";
import type { Element } from "./element.ts";
import type { Node } from "./node.ts";

export function isElement(node: Node | null): node is Element {
  return node?.nodeType === ELEMENT;
}

export function isText(node: Node | null): boolean {
  return node?.nodeType === TEXT || node?.nodeType === CDATA;
}

/** The parent, or an attribute's element. */
export function holderOf(node: Node): Node | null {
  return node.nodeType === ATTRIBUTE ? (node as Attr)._element : node._parent;
}

export function rootOf(node: Node): Node {
  for (let holder; (holder = holderOf(node)) !== null;) node = holder;
  return node;
}

/** Whether `node` is `ancestor` or one of its descendants. */
export function isInside(node: Node | null, ancestor: Node): boolean {
  while (node !== null && node !== ancestor) node = node._parent;
  return node !== null;
}

/** The next node inside `root`. */
export function following(node: Node, root: Node): Node | null {
  return node.firstChild ?? after(node, root);
}

/** The next node inside `root` that is not a descendant of `node`. */
export function after(node: Node, root: Node): Node | null {
  for (; node !== root; node = node._parent!) if (node._next !== null) return node._next;
  return null;
}

/** The node before one that has a parent. */
export function preceding(node: Node): Node {
  return node._previous === null ? node._parent! : lastInside(node._previous);
}

/** The last descendant, or else the node itself. */
export function lastInside(node: Node): Node {
  while (node.lastChild !== null) node = node.lastChild;
  return node;
}

/** The first element among `node` and its later siblings. */
export function elementFrom(node: Node | null): Element | null {
  while (node !== null && !isElement(node)) node = node._next;
  return node;
}

/** The last element among `node` and its earlier siblings. */
export function elementUpTo(node: Node | null): Element | null {
  while (node !== null && !isElement(node)) node = node._previous;
  return node;
}

export function findDescendant(root: Node, test: (element: Element) => boolean): Element | null {
  for (let node: Node | null = root; (node = following(node, root)) !== null;) {
    if (isElement(node) && test(node)) return node;
  }
  return null;
}

export function childrenOf(parent: Node): Node[] {
  const children = [];
  for (let child: Node | null = parent.firstChild; child !== null; child = child._next) children.push(child);
  return children;
}

/** All the text inside a node. It makes no nodes. */
export function textInside(root: Node): string {
  let text = "";
  for (let node: Node | null = root; node !== null; node = node._firstMade ?? after(node, root)) {
    if (node._firstMade === undefined) text += node._source!.tree.text(node._number);
    else if (isText(node)) text += node.nodeValue;
  }
  return text;
}
