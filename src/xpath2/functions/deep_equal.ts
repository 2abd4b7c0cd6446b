/** The function `deep-equal` (Functions and Operators, section 15.3.1). */

import { ELEMENT_NODE, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import { expandedName } from "../../tree/tree_names.ts";
import { order } from "../values/compare.ts";
import { isNotANumber, type Item, NodeItem } from "../values/items.ts";
import { arrayOf, Range, type Sequence } from "../values/sequences.ts";

export function deepEqual(left: Sequence, right: Sequence): boolean {
  if (left.length !== right.length) return false;
  if (left instanceof Range && right instanceof Range) return left.at(0) === right.at(0) && left.at(1) === right.at(1);
  return arrayOf(left).every((item, index) => areEqual(item, right.at(index)!));
}

function areEqual(left: Item, right: Item): boolean {
  if (left instanceof NodeItem) return right instanceof NodeItem && areEqualNodes(left, right);
  if (right instanceof NodeItem) return false;
  return order(left, right, false) === 0 || (isNotANumber(left) && isNotANumber(right));
}

function areEqualNodes({ tree: left, node }: NodeItem, { tree: right, node: other }: NodeItem): boolean {
  const waiting = [[node, other]];
  while (waiting.length > 0) {
    const [a, b] = waiting.pop()!;
    if (left.kind(a) !== right.kind(b) || nameOf(left, a) !== nameOf(right, b)) return false;
    if (left.kind(a) > ELEMENT_NODE) {
      if (left.text(a) !== right.text(b)) return false;
      continue;
    }
    const [own, others] = [contentOf(left, a), contentOf(right, b)];
    if (own.length !== others.length) return false;
    own.forEach((each, index) => waiting.push([each, others[index]]));
  }
  return true;
}

/** The attributes in order of their names, and then the elements and the text. */
function contentOf(tree: Tree, node: number): number[] {
  const attributes = tree.attributes(node).sort((a, b) => nameOf(tree, a) < nameOf(tree, b) ? -1 : 1);
  return [...attributes, ...tree.children(node).filter((child) => tree.kind(child) <= TEXT_NODE)];
}

function nameOf(tree: Tree, node: number): string {
  const { uri, localName } = tree.name(node);
  return expandedName(uri, localName);
}
