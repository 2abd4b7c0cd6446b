/** What has changed since the last snapshot, so that after an edit in one place only that place is copied again. */

import { ATTRIBUTE_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { LiveNode } from "./node.ts";

/** The attributes of `parent`, or its children between two that have not changed and are not text. */
export interface Stretch {
  readonly parent: LiveNode;
  readonly isTag: boolean;
  /** Undefined for the start of the content, as `right` is for its end. */
  readonly left: LiveNode | undefined;
  readonly right: LiveNode | undefined;
}

export type Damage = "none" | Stretch | "all";

/** Each change searches the stretch, so a longer one would make a large edit quadratic. */
const LONGEST_STRETCH = 64;

/** The damage once `node` has changed too. It is in the document: just added, or about to be removed. */
export function widened(damage: Damage, node: LiveNode): Damage {
  const parent = node.parent!;
  // Which text a tree has outside the root depends on all the rest.
  if (damage === "all" || parent.id === 0) return "all";
  const isTag = node.kind >= ATTRIBUTE_NODE;
  const [left, right] = [markupBeside(node, "previous"), markupBeside(node, "next")];
  if (damage === "none") return { parent, isTag, left, right };
  if (damage.parent !== parent || damage.isTag !== isTag) return "all";
  const children = isTag ? [node] : childrenIn(damage);
  if (children.length === LONGEST_STRETCH) return "all";
  if (children.includes(node)) return damage;
  if (damage.right !== undefined && (node === damage.right || left === damage.right)) return { ...damage, right };
  if (damage.left !== undefined && (node === damage.left || right === damage.left)) return { ...damage, left };
  return "all";
}

export function firstOf({ parent, left }: Stretch): LiveNode | undefined {
  return left === undefined ? parent.inside!.first : left.next;
}

function markupBeside(node: LiveNode, side: "previous" | "next"): LiveNode | undefined {
  let neighbour = node[side];
  while (neighbour?.kind === TEXT_NODE) neighbour = neighbour[side];
  return neighbour;
}

/** At most `LONGEST_STRETCH` of them. */
function childrenIn(stretch: Stretch): LiveNode[] {
  const children = [];
  for (
    let child = firstOf(stretch);
    child !== stretch.right && children.length < LONGEST_STRETCH;
    child = child!.next
  ) {
    children.push(child!);
  }
  return children;
}
