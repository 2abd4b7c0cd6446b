/**
 * An index for comparisons such as `@k = preceding-sibling::p/@k`, the usual way to find distinct values in XPath 1.0.
 * Without the index, each node would be compared with all the others.
 */

import { NONE, type Tree } from "../tree/tree.ts";
import { isChild } from "./axes.ts";
import { FEW, type Subject, tryToIndex } from "./cache.ts";
import { asStrings, type Evaluate, type NodeSet, type Operand } from "./operand.ts";
import { relativePath, type SidewaysEquality } from "./rewrites.ts";
import type { PathContext } from "./shortcuts.ts";

/** Building an index costs about as much as this many comparisons without one. */
const USES_BEFORE_INDEX = 3;

/** The children of one parent, or the descendants of the document. */
interface Region {
  uses: number;
  /** For each text: where the last node that has it starts or, on a backward axis, where the first such node ends. */
  bounds: Map<string, number> | null | undefined;
}

/** `wanted` is a string or a node-set. `plain` compares without the index, which is faster where nodes are few. */
export function indexedEquality(
  { sideways, down }: SidewaysEquality,
  wanted: Operand,
  plain: Evaluate<boolean>,
  subject: Subject | undefined,
  context: PathContext,
): Evaluate<boolean> {
  const amongSiblings = sideways.axis.endsWith("-sibling");
  const forward = sideways.axis.startsWith("following");
  const regions = context.cache.slot(subject, () => new Map<number, Region>());
  const wantedTexts = asStrings(wanted);
  let candidates: NodeSet | undefined;
  let textsAt: Evaluate<string[]> | undefined;

  function boundsIn(tree: Tree, holder: number): Map<string, number> {
    candidates ??= context.nodes(relativePath([{ ...sideways, axis: amongSiblings ? "child" : "descendant" }]));
    textsAt ??= asStrings(context.nodes(down));
    const bounds = new Map<string, number>();
    for (const node of candidates.evaluate(tree, holder, 1, 1)) {
      for (const text of textsAt(tree, node, 1, 1)) {
        bounds.set(text, forward ? node : Math.min(tree.end(node), bounds.get(text) ?? Infinity));
      }
    }
    return bounds;
  }

  return (tree, node, position, size) => {
    const holder = tree.size <= FEW ? NONE : !amongSiblings ? 0 : isChild(tree, node) ? tree.parent(node) : NONE;
    if (holder === NONE || tree.end(holder) - holder <= FEW) return plain(tree, node, position, size);
    let region = regions(tree).get(holder);
    if (region === undefined) regions(tree).set(holder, region = { uses: 0, bounds: undefined });
    if (++region.uses <= USES_BEFORE_INDEX) return plain(tree, node, position, size);
    if (region.bounds === undefined) region.bounds = tryToIndex(() => boundsIn(tree, holder));
    const { bounds } = region;
    if (bounds === null) return plain(tree, node, position, size);
    return wantedTexts(tree, node, position, size).some((text) => {
      const bound = bounds.get(text);
      return bound !== undefined && (forward ? bound >= tree.end(node) : bound <= (node | 0));
    });
  };
}
