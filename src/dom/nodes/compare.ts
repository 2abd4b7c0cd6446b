/** Comparing two nodes, by their place and by their content. */

import * as is from "../constants.ts";
import type { Attr } from "./attr.ts";
import type { DocumentType } from "./child_nodes.ts";
import type { Element } from "./element.ts";
import type { Node } from "./node.ts";
import { isEarlier } from "./sibling_order.ts";
import { following, holderOf, isElement } from "./walk.ts";

/** Gives separate trees an order that stays the same. */
const ranks = /* @__PURE__ */ new WeakMap<Node, number>();
let ranked = 0;

/** Where `other` stands, as seen from `node`. */
export function positionOf(other: Node, node: Node): number {
  if (other === node) return 0;
  const others = chainOf(other);
  const own = chainOf(node);
  const [otherRoot, root] = [others.at(-1)!, own.at(-1)!];
  if (otherRoot !== root) return is.DISCONNECTED | is.IMPLEMENTATION_SPECIFIC | side(rankOf(otherRoot) < rankOf(root));
  let first: Node | undefined;
  let second: Node | undefined;
  while ((first = others.pop()) === (second = own.pop()));
  if (first === undefined) return is.CONTAINS | is.PRECEDING;
  if (second === undefined) return is.CONTAINED_BY | is.FOLLOWING;
  if (second.nodeType !== is.ATTRIBUTE) return side(first.nodeType === is.ATTRIBUTE || isEarlier(first, second));
  if (first.nodeType !== is.ATTRIBUTE) return is.FOLLOWING;
  const attributes = [...(first as Attr)._element!.attributes];
  return is.IMPLEMENTATION_SPECIFIC | side(attributes.indexOf(first as Attr) < attributes.indexOf(second as Attr));
}

function side(isBefore: boolean): number {
  return isBefore ? is.PRECEDING : is.FOLLOWING;
}

function chainOf(node: Node): Node[] {
  const chain = [];
  for (let each: Node | null = node; each !== null; each = holderOf(each)) chain.push(each);
  return chain;
}

function rankOf(root: Node): number {
  if (!ranks.has(root)) ranks.set(root, ranked++);
  return ranks.get(root)!;
}

export function areEqual(one: Node, other: Node): boolean {
  let a: Node | null = one;
  for (let b = other; a !== null; a = following(a, one), b = following(b, other)!) {
    if (!areAlike(a, b) || a.hasChildNodes() !== b.hasChildNodes()) return false;
    if (a !== one && (a._next === null) !== (b._next === null)) return false;
  }
  return true;
}

/** Compares all but the children. */
function areAlike(a: Node, b: Node): boolean {
  if (a.nodeType !== b.nodeType || a.nodeValue !== b.nodeValue) return false;
  if (a.nodeType === is.ATTRIBUTE) return agree(a as Attr, b as Attr, "namespaceURI", "localName");
  if (a.nodeType === is.DOCTYPE) return agree(a as DocumentType, b as DocumentType, "name", "publicId", "systemId");
  if (!isElement(a)) return a.nodeName === b.nodeName;
  const [other, attributes] = [b as Element, [...a.attributes]];
  return agree(a, other, "namespaceURI", "prefix", "localName") &&
    attributes.length === other.attributes.length &&
    attributes.every(({ namespaceURI, localName, value }) => other.getAttributeNS(namespaceURI, localName) === value);
}

function agree<T>(a: T, b: T, ...keys: (keyof T)[]): boolean {
  return keys.every((key) => a[key] === b[key]);
}
