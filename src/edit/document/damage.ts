/** What has changed since the last snapshot, so that after an edit in one place only that place is copied again. */

import { ATTRIBUTE_NODE } from "../../tree/layout.ts";
import { childAfter, type LiveNode, markupBeside } from "./node.ts";

/**
 * A changed part of the document: the attributes of `parent` if `isTag` is set, or else its children between `left` and
 * `right`. Those two bounds are unchanged siblings, and never text nodes.
 */
export interface Stretch {
  readonly parent: LiveNode;
  readonly isTag: boolean;
  /** Undefined for the start of the content, as `right` is for its end. */
  readonly left: LiveNode | undefined;
  readonly right: LiveNode | undefined;
}

export type Damage = "none" | Stretch | "all";

/** Each change searches the children of the stretch, so without this limit a large edit would take quadratic time. */
const LONGEST_STRETCH = 64;

/**
 * Extends `damage` to cover `node`, which must be in the document: call this after adding it, or before removing it.
 */
export function widened(damage: Damage, node: LiveNode): Damage {
  const parent = node.parent!;
  // Whether text outside the root becomes a node depends on all its siblings, so a top-level change copies everything.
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

/** The children in the stretch, but no more than `LONGEST_STRETCH`. */
function childrenIn({ parent, left, right }: Stretch): LiveNode[] {
  const children = [];
  for (
    let child = childAfter(parent, left);
    child !== right && children.length < LONGEST_STRETCH;
    child = child!.next
  ) {
    children.push(child!);
  }
  return children;
}
