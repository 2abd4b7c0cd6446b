/** The standard's algorithms that change a tree. Every change of a node's children goes through `insert` or `unlink`. */

import { ATTRIBUTE, DOCTYPE, DOCUMENT, ELEMENT, FRAGMENT, TEXT } from "../constants.ts";
import type { Document } from "./document.ts";
import type { Element } from "./element.ts";
import type { Node } from "./node.ts";
import type { ParentNode } from "./parent_node.ts";
import { forgetRank } from "./sibling_order.ts";
import { after, childrenOf, following, isElement, isInside, isText } from "./walk.ts";

export function asNode<T extends Node>(value: T): T {
  if (value?._document === undefined) throw new TypeError("Cannot use the argument: it must be a node of this DOM");
  return value;
}

function misplaced(reason: string): DOMException {
  return new DOMException(`Cannot insert the node: ${reason}`, "HierarchyRequestError");
}

export function checkChild(parent: Node, child: Node): void {
  if (child._parent !== parent) throw new DOMException("The node is not a child of this node", "NotFoundError");
}

/** The standard's "ensure pre-insert validity". `node` is to go before `child`, or in its place if it `replaces` it. */
function checkInsertion(parent: Node, node: Node, child: Node | null, replaces: boolean): asserts parent is ParentNode {
  const type = parent.nodeType;
  if (type !== ELEMENT && type !== DOCUMENT && type !== FRAGMENT) throw misplaced(`${parent.nodeName} has no children`);
  // Most new nodes are empty, and then building a deep tree need not climb it at each step.
  if (node._firstMade === null ? node === parent : isInside(parent, node)) throw misplaced("it would be inside itself");
  if (child !== null) checkChild(parent, child);
  if (node.nodeType === ATTRIBUTE || node.nodeType === DOCUMENT) throw misplaced(`${node.nodeName} cannot be a child`);
  if (type === DOCUMENT) checkInDocument(parent, node, child, replaces);
  else if (node.nodeType === DOCTYPE) throw misplaced("only a document can hold a DOCTYPE");
}

function checkInDocument(document: Node, node: Node, child: Node | null, replaces: boolean): void {
  const added = contentOf(node);
  if (added.some(isText)) throw misplaced("a document cannot hold text");
  if (node.nodeType !== DOCTYPE && !added.some(isElement)) return;
  const children = childrenOf(document);
  const at = child === null ? children.length : children.indexOf(child);
  const types = [...children.slice(0, at), ...added, ...children.slice(replaces ? at + 1 : at)]
    .map(({ nodeType }) => nodeType).filter((type) => type === DOCTYPE || type === ELEMENT);
  if (types.length > 2 || (types.length === 2 && (types[0] !== DOCTYPE || types[1] !== ELEMENT))) {
    throw misplaced("a document holds at most one DOCTYPE, and after it one element");
  }
}

function contentOf(node: Node): Node[] {
  return node.nodeType === FRAGMENT ? childrenOf(node) : [node];
}

export function preInsert(parent: Node, node: Node, child: Node | null): void {
  checkInsertion(parent, node, child, false);
  insert(parent, node, child === node ? node._next : child);
}

export function replace(parent: Node, node: Node, child: Node): void {
  checkInsertion(parent, node, child, true);
  const next = child._next === node ? node._next : child._next;
  unlink(child);
  insert(parent, node, next);
}

/** Makes `node` the whole content of `parent`. */
export function replaceAll(parent: ParentNode, node: Node | null): void {
  if (node !== null) checkInsertion(parent, node, null, false);
  while (parent.lastChild !== null) unlink(parent.lastChild);
  if (node !== null) insert(parent, node, null);
}

function insert(parent: ParentNode, node: Node, next: Node | null): void {
  for (const each of contentOf(node)) {
    adopt(each, parent._document);
    attach(parent, each, next);
    // This comes first: until the parent is marked, lists would order its children by their numbers in the source.
    parent._childrenChanged();
    parent._document._changes.moved(each, 1);
  }
}

/** Takes a node from its parent, and gives it and all that it holds to `document`. */
export function adopt(root: Node, document: Document): void {
  unlink(root);
  if (root._document === document) return;
  document._changes.adopting(document);
  let origin = document._origin;
  // Nodes that are not yet made will take the document of their parent.
  for (let node: Node | null = root; node !== null; node = node._firstMade ?? after(node, root)) {
    node._origin = origin = origin.with(node._source);
    for (const attribute of (node as Element)._attributes ?? []) attribute._origin = origin.with(attribute._source);
  }
}

/** Puts a node that has no parent before `next`, and tells nobody. That is enough while a tree is being made. */
export function attach(parent: ParentNode, node: Node, next: Node | null): void {
  const previous = next === null ? parent.lastChild : next._previous;
  node._parent = parent;
  join(parent, previous, node);
  join(parent, node, next);
}

export function unlink(node: Node): void {
  const parent = node._parent;
  if (parent === null) return;
  parent._document._changes.moved(node, -1);
  join(parent, node._previous, node._next);
  node._parent = node._previous = node._next = null;
  forgetRank(node);
  parent._childrenChanged();
}

/** Notes that something inside a node has changed. The ancestors of a node that is so marked are marked already. */
export function markChanged(parent: ParentNode | null): void {
  for (; parent?._isAsParsed; parent = parent._parent) parent._isAsParsed = false;
}

function join(parent: ParentNode, previous: Node | null, next: Node | null): void {
  if (previous === null) parent._first = next;
  else previous._next = next;
  if (next === null) parent._last = previous;
  else next._previous = previous;
}

/** The standard's "convert nodes into a node". */
export function asOneNode(items: (Node | string)[], document: Document): Node {
  const nodes = items.map((item) => (item as Node)?._document ? item as Node : document.createTextNode(item as string));
  if (nodes.length === 1) return nodes[0];
  const fragment = document.createDocumentFragment();
  for (const node of nodes) preInsert(fragment, node, null);
  return fragment;
}

/** The nearest sibling on one side that is not about to move. */
function stayingSibling(node: Node, side: "_previous" | "_next", items: (Node | string)[]): Node | null {
  const moving = new Set(items);
  let sibling = node[side];
  while (sibling !== null && moving.has(sibling)) sibling = sibling[side];
  return sibling;
}

export function putBefore(node: Node, items: (Node | string)[]): void {
  const parent = node._parent;
  if (parent === null) return;
  const previous = stayingSibling(node, "_previous", items);
  preInsert(parent, asOneNode(items, node._document), previous === null ? parent.firstChild : previous._next);
}

/** Puts the items after the node, or in its place if they are to replace it. */
export function putAfter(node: Node, items: (Node | string)[], replaces: boolean): void {
  const parent = node._parent;
  if (parent === null) return;
  const next = stayingSibling(node, "_next", items);
  const added = asOneNode(items, node._document);
  if (replaces && node._parent === parent) replace(parent, added, node);
  else preInsert(parent, added, next);
}

export function normalize(root: Node): void {
  for (let node = following(root, root); node !== null;) {
    const text = node;
    if (text.nodeType === TEXT && text.nodeValue !== "") {
      for (; text._next?.nodeType === TEXT; unlink(text._next)) text.nodeValue += text._next.nodeValue!;
    }
    node = following(text, root);
    if (text.nodeType === TEXT && text.nodeValue === "") unlink(text);
  }
}

/** Copies a node into `document`. Content that is still as it was parsed is not copied: the copy shares its source. */
export function clone(root: Node, document: Document, deep: boolean): Node {
  const pending: [ParentNode, ParentNode][] = [];
  const copyOf = (node: Node): Node => {
    const copy = node._copy(document);
    copy._origin = (node._document === copy._document ? node : copy)._origin.with(node._source);
    copy._number = node._number;
    if (deep && (node._firstMade === undefined || (node as ParentNode)._isAsParsed)) {
      (copy as ParentNode)._first = undefined;
      (copy as ParentNode)._isAsParsed = isElement(copy);
    } else if (deep && node._firstMade !== null) pending.push([node as ParentNode, copy as ParentNode]);
    return copy;
  };
  const result = copyOf(root);
  document = result._document;
  while (pending.length > 0) {
    const [parent, copy] = pending.pop()!;
    for (let child: Node | null = parent.firstChild; child !== null; child = child._next) {
      attach(copy, copyOf(child), null);
    }
  }
  return result;
}
