/** Notes which nodes of a tree the fields of an exact document read, and then finds the rest. */

import { isBlank } from "../../../syntax/chars.ts";
import { ELEMENT_NODE, NONE, TEXT_NODE, type Tree } from "../../../tree/tree.ts";
import { type Invalid, join } from "../../issues.ts";
import type { List } from "../list.ts";
import { CONTENT, isContent, NODE, TEXT, unread, WHOLE } from "./marks.ts";

export class MarkedTree {
  readonly #tree: Tree;
  readonly #marks: Uint8Array;
  /** Marking that waits until the marks are read, since later work with the same key takes its place. */
  readonly putOff = new Map<object, () => void>();

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#marks = new Uint8Array(tree.size);
  }

  /** The elements around the node count as read too. */
  mark(node: number, mark: number): void {
    const marks = this.#marks;
    marks[node] |= mark;
    for (let up = node; (up = this.#tree.parent(up)) !== NONE && marks[up] === 0;) marks[up] = NODE;
  }

  /** Gives each item the issues for what is unread in it. `results` ends with theirs. Inner items go first. */
  blameItems(nodes: readonly number[], results: List): void {
    const first = results.passed + results.items.length - nodes.length;
    for (let i = nodes.length - 1; i >= 0; i--) {
      const faults = this.unreadIn(nodes[i]);
      if (faults !== undefined) results.blame(first + i, faults);
    }
  }

  /** The issues for what is unread in an element. They are given only once. */
  unreadIn(top: number): Invalid | undefined {
    const tree = this.#tree;
    const marks = this.#marks;
    for (const work of this.putOff.values()) work();
    this.putOff.clear();
    if (tree.kind(top) !== ELEMENT_NODE) return undefined;
    let faults: Invalid | undefined;
    const report = (kind: "element" | "attribute" | "text", node: number) => {
      faults = join(faults, unread(kind, tree.name(node).qname).at(undefined, tree.tagStart(node)));
    };
    const toldOfText = new Set<number>();
    for (let node = top, textEnd = 0; node < tree.end(top);) {
      const mark = marks[node];
      let next = tree.end(node);
      if (tree.kind(node) === TEXT_NODE && mark === 0 && node >= textEnd && !isBlank(tree.text(node))) {
        if (!toldOfText.has(tree.parent(node))) report("text", tree.parent(node));
        toldOfText.add(tree.parent(node));
      } else if (tree.kind(node) === ELEMENT_NODE && mark === 0) report("element", node);
      else if (tree.kind(node) === ELEMENT_NODE && mark < WHOLE) {
        for (const each of tree.attributes(node)) {
          if (marks[each] === 0 && isContent(tree.name(each), tree.name(each).uri)) report("attribute", each);
        }
        if (mark >= TEXT) textEnd = Math.max(textEnd, next);
        if (mark < CONTENT) next = tree.content(node);
      }
      node = next;
    }
    marks[top] = WHOLE;
    return faults;
  }
}
