/** The part of a branch that the automaton cannot follow, compiled to run on a tree of the branch's last element. */

import type { Query } from "../xpath/compile.ts";
import { type Branch, type Ending, tailOf } from "./branches.ts";
import type { Compile } from "./gates.ts";

export interface Tail {
  /** Selects the matches. Undefined if the element is the match. */
  readonly query: Query | undefined;
  /** What the matches are, if that is known without a tree. */
  readonly finds: Ending["type"] | undefined;
}

export function compileTail(branch: Branch, compile: Compile): Tail {
  return { query: branch.tail.length > 0 ? compile(tailOf(branch)) : undefined, finds: branch.ending?.type };
}
