/** The part of a branch that the automaton cannot follow, compiled to run on a tree of the branch's last element. */

import type { Query } from "../xpath/compile.ts";
import type { Evaluate } from "../xpath/operand.ts";
import { lookaheadOf } from "../xpath/reads.ts";
import { type Branch, type Ending, tailOf } from "./branches.ts";
import { asCondition, type Compile } from "./gates.ts";

export interface LateTest {
  readonly passes: Evaluate<boolean>;
  /** How many siblings must follow an element before it is tested, unless their parent ends first. */
  readonly lookahead: number;
}

export interface Tail {
  /** The element must pass these in turn. */
  readonly lateTests: readonly LateTest[];
  /** Selects the matches. Undefined if the element is the match. */
  readonly query: Query | undefined;
  /** What the matches are, if that is known without a tree. */
  readonly finds: Ending["type"] | undefined;
}

export function compileTail(branch: Branch, compile: Compile): Tail {
  return {
    lateTests: branch.latePredicates?.map((predicate) => ({
      passes: compile(asCondition(predicate)).boolean,
      lookahead: lookaheadOf(predicate),
    })) ?? [],
    query: branch.tail.length > 0 ? compile(tailOf(branch)) : undefined,
    finds: branch.ending?.type,
  };
}
