/** Adds paths to one automaton. A step with predicates gets a `Gate`, which tests them at the start tag. */

import { Automaton } from "../../../paths/automaton.ts";
import { keyOf } from "../../../xpath/ast.ts";
import type { Branch, Move } from "../../../select/branches.ts";
import { nameTest } from "../../../xpath/expressions.ts";
import { Gate } from "../../../select/gates.ts";
import type { Field } from "../field.ts";
import type { Queries } from "../queries.ts";
import { Action, Actions, GATE, type Node, Paths, stepTo } from "./actions.ts";

const ANY_ELEMENT = /* @__PURE__ */ nameTest("*");

export class PathLayer {
  readonly #queries: Queries;
  readonly #automaton: Automaton<Action[], Actions>;
  readonly #allPaths: Paths[] = [];
  /** Paths with the same predicates at the same step share a gate, and the automaton behind it. */
  readonly #gates = new Map<Node, Map<string, Node>>();
  #readsTextNodes = false;
  #repeatsThreads = false;

  constructor(queries: Queries) {
    this.#queries = queries;
    this.#automaton = new Automaton(
      (nodes) => new Actions(nodes.flatMap((node) => node.value)),
      queries.dialect.xpathNamespaces,
    );
  }

  newPaths(): Paths {
    const paths = new Paths(this.#automaton);
    this.#allPaths.push(paths);
    return paths;
  }

  /** The node that the moves lead to. `field` is for messages. */
  follow(from: Node, moves: readonly Move[], field: Field): Node {
    return moves.reduce((node, move) => this.#move(node, move, field), from);
  }

  followBranch(from: Node, branch: Branch, field: Field): Node {
    this.#repeatsThreads ||= searchesTwice(branch);
    return this.follow(from, branch.moves, field);
  }

  /** Puts an action on the nodes that a branch ends in. `node` is that of its last element. */
  end(node: Node, { ending }: Branch, action: Action): void {
    if (ending!.type === "element") return void node.value.push(action);
    const owners = ending!.deep ? [node, stepTo(node, "descendant", ANY_ELEMENT)] : [node];
    this.#readsTextNodes ||= action.onText;
    for (const owner of owners) {
      (ending!.type === "text" ? owner : stepTo(owner, "attribute", ending!.test)).value.push(action);
    }
  }

  /** No path may be laid after this. */
  finish(): { readsTextNodes: boolean; repeatsThreads: boolean } {
    for (const each of this.#allPaths) each.start = this.#automaton.stateOf([each.root]);
    return { readsTextNodes: this.#readsTextNodes, repeatsThreads: this.#repeatsThreads };
  }

  #move(from: Node, { deep, test, predicates }: Move, field: Field): Node {
    const node = stepTo(from, deep ? "descendant" : "child", test);
    if (predicates.length === 0) return node;
    const gates = this.#gates.get(node) ?? new Map<string, Node>();
    this.#gates.set(node, gates);
    const key = keyOf(predicates);
    if (!gates.has(key)) {
      const action = new Action(GATE, field, -1);
      action.gate = new Gate(predicates, {
        namespaces: this.#queries.dialect.xpathNamespaces,
        compile: (expression) => this.#queries.get(expression, field.xpath),
      });
      gates.set(key, (action.paths = this.newPaths()).root);
      node.value.push(action);
    }
    return gates.get(key)!;
  }
}

function searchesTwice({ moves, ending }: Branch): boolean {
  const searches = moves.filter((move) => move.deep).length + (ending && "deep" in ending && ending.deep ? 1 : 0);
  return searches > 1 && moves.some((move) => move.predicates.length > 0);
}
