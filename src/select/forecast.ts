/** How much of the heap an expression may take on a tree, since it cannot be watched while it runs. */

import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  ELEMENT_NODE,
  INSTRUCTION_NODE,
  KIND,
  NAME_SHIFT,
  TEXT_NODE,
} from "../tree/layout.ts";
import type { Tree } from "../tree/tree.ts";
import { type Expression, isSearch, type Step } from "../xpath/ast.ts";
import { subexpressionsOf } from "../xpath/expressions.ts";

/** A step's nodes are in an array that grows, and is copied to be sorted, beside that of the step before. */
const BYTES_OF_A_NODE = 48;
const SMALL_TREE = 1 << 20;
const KINDS = { text: TEXT_NODE, comment: COMMENT_NODE, "processing-instruction": INSTRUCTION_NODE };

/** It goes by the step whose test the most nodes pass. */
export function heapForQuery(expression: Expression, tree: Tree): number {
  if (tree.size < SMALL_TREE) return 0;
  const { names } = tree.names;
  const [byKind, byName] = [new Int32Array(KIND + 1), new Int32Array(names.length)];
  for (let node = 0; node < tree.size; node++) {
    byKind[tree.kind(node)]++;
    byName[tree.tag(node) >> NAME_SHIFT]++;
  }

  function countOf(step: Step): number {
    const { axis, test } = step;
    if (axis === "self" || axis === "parent" || isSearch(step)) return 0;
    if (test.type !== "name") return test.type === "node" ? tree.size : byKind[KINDS[test.type]];
    if (test.localName === "*") return byKind[axis === "attribute" ? ATTRIBUTE_NODE : ELEMENT_NODE];
    return names.reduce((sum, { localName }, id) => localName === test.localName ? sum + byName[id] : sum, 0);
  }

  const steps = subexpressionsOf(expression).flatMap((part) => part.type === "path" ? part.steps : []);
  return BYTES_OF_A_NODE * steps.reduce((most, step) => Math.max(most, countOf(step)), 0);
}
