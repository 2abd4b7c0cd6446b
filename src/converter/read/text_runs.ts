/** A choice's `#text` in a tree, where comments and instructions cut it into several nodes. */

import { ELEMENT_NODE, NONE, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import type { Field } from "./field.ts";

/** The text node that follows this one with only comments and instructions between them, or `NONE`. */
export function continuationOf(tree: Tree, text: number): number {
  const end = tree.end(tree.parent(text));
  let next = text + 1;
  while (next < end && tree.kind(next) !== TEXT_NODE && tree.kind(next) !== ELEMENT_NODE) next++;
  return next < end && tree.kind(next) === TEXT_NODE ? next : NONE;
}

/** A choice's `#text` goes on past comments and instructions, so the text nodes after those are no matches. */
export function withoutContinuations({ chooser }: Field, tree: Tree, nodes: readonly number[]): readonly number[] {
  if (chooser === undefined || chooser.textIndex < 0) return nodes;
  return nodes.filter((node, i) =>
    i === 0 || tree.kind(nodes[i - 1]) !== TEXT_NODE || continuationOf(tree, nodes[i - 1]) !== node
  );
}
