/** Lays paths on one automaton. Each node of a path holds a list of its user's actions, to run at a match. */

import { Automaton, type PathState } from "../paths/automaton.ts";
import { PathNode } from "../paths/node.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import { keyOf } from "../xpath/ast.ts";
import { spelling } from "../xpath/expressions.ts";
import type { Move } from "./branches.ts";
import { type Compile, Gate } from "./gates.ts";

/** Paths that start at the same element. */
export interface Paths<Action, Payload> {
  readonly root: PathNode<Action[]>;
  /** Set when all paths have been laid. */
  start: PathState<Action[], Payload>;
}

export function newNode<Action>(): PathNode<Action[]> {
  return new PathNode([]);
}

export class PathLayer<Action, Payload> {
  readonly automaton: Automaton<Action[], Payload>;
  readonly #namespaces: Namespaces | undefined;
  readonly #gateAction: (gate: Gate, behind: Paths<Action, Payload>) => Action;
  readonly #allPaths: Paths<Action, Payload>[] = [];
  /** Paths with the same predicates at the same step share a gate, and the paths behind it. */
  readonly #behindGates = new Map<string, PathNode<Action[]>>();

  /**
   * `payloadOf` sums up the actions of one state. `gateAction` makes the action for a step with predicates: it must go
   * on along the paths `behind` the gate if an element passes.
   */
  constructor(
    namespaces: Namespaces | undefined,
    payloadOf: (actions: Action[]) => Payload,
    gateAction: (gate: Gate, behind: Paths<Action, Payload>) => Action,
  ) {
    this.automaton = new Automaton((nodes) => payloadOf(nodes.flatMap((node) => node.value)), namespaces);
    this.#namespaces = namespaces;
    this.#gateAction = gateAction;
  }

  newPaths(): Paths<Action, Payload> {
    const paths = { root: newNode<Action>(), start: undefined! };
    this.#allPaths.push(paths);
    return paths;
  }

  /** The node that the moves lead to. */
  follow(from: PathNode<Action[]>, moves: readonly Move[], compile: Compile): PathNode<Action[]> {
    return moves.reduce((parent, { deep, test, predicates }) => {
      const node = parent.step(deep ? "descendant" : "child", spelling(test), newNode);
      if (predicates.length === 0) return node;
      const key = node.id + keyOf(predicates);
      if (!this.#behindGates.has(key)) {
        const behind = this.newPaths();
        node.value.push(this.#gateAction(new Gate(predicates, { namespaces: this.#namespaces, compile }), behind));
        this.#behindGates.set(key, behind.root);
      }
      return this.#behindGates.get(key)!;
    }, from);
  }

  /** No path may be laid after this. */
  finish(): void {
    for (const paths of this.#allPaths) paths.start = this.automaton.stateOf([paths.root]);
  }
}
