/** The one rule for what an XPath must hold in memory while its matches are found in a stream. */

import type { Expression } from "../xpath/ast.ts";
import { levelOf, OUTSIDE } from "../xpath/reads.ts";
import { type Branch, byOwner, split, tailOf } from "./branches.ts";

/**
 * What is held besides the match itself:
 * - `"nothing"`: start tags decide the matches, as in `//a[@k]/b`, `//@id` and `//a/text()`;
 * - `"element"`: a tree of the element at which a branch ends, such as each `a` for `//a[b > 1]/c` or
 *   `/r/a[last()]`;
 * - `"root"`: the same, but that element is a root and the matches are inside it, as in `/r[b]/c`. That streams a
 *   sequence of documents, but is all of a single one;
 * - `"document"`: a tree of the whole input, as for `//a/..` or `(//a)[1]`. This cannot be streamed.
 */
export type Held = "nothing" | "element" | "root" | "document";

export interface Holding {
  readonly held: Held;
  /** The paths to follow. There are none if the document is held. */
  readonly branches: readonly Branch[];
}

export const WHOLE_DOCUMENT: Holding = { held: "document", branches: [] };

export function holdingOf(expression: Expression): Holding {
  const written = split(expression, true);
  if (written === undefined) return WHOLE_DOCUMENT;
  if (written.every(needsNoTree)) return { held: "nothing", branches: written };
  const branches = ownedBranches(written);
  if (branches.some((branch) => levelInTree(branch) < 0)) return WHOLE_DOCUMENT;
  return { held: written.some(looksIntoRoot) ? "root" : "element", branches };
}

/** `byOwner` of branches that start at the document node, which has no attributes. */
export function ownedBranches(branches: readonly Branch[]): Branch[] {
  return branches.flatMap(byOwner).filter(({ moves, ending }) => moves.length > 0 || ending?.type !== "attribute");
}

/** How far at least the nodes of a branch lie below its last element. `OUTSIDE` if a tree of that is not enough. */
export function levelInTree(branch: Branch): number {
  return branch.moves.length > 0 ? levelOf(tailOf(branch), 0, OUTSIDE) : OUTSIDE;
}

function needsNoTree({ moves, ending }: Branch): boolean {
  return ending !== undefined && (moves.length > 0 || ending.type !== "element");
}

function looksIntoRoot(branch: Branch): boolean {
  const { moves } = branch;
  return moves.length === 0 || (moves.length === 1 && !moves[0].deep && levelInTree(branch) > 0);
}
