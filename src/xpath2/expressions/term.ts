/** A compiled operand, and the ways to read its value whichever way it is held. */

import { NONE } from "../../tree/tree.ts";
import type { Expression } from "../../xpath/ast.ts";
import { asBoolean, asString, chain, type Evaluate, type NodeSet, type Operand } from "../../xpath/operand.ts";
import type { Nodes } from "../../xpath/order.ts";
import type { PathContext } from "../../xpath/shortcuts.ts";
import { fail, WRONG_TYPE } from "../values/failure.ts";
import { type Atom, atomize, type Item, NodeItem, typedValue } from "../values/items.ts";
import { atomsOf, EMPTY, itemsOfNodes, type Sequence, truthOf, truthOfItem } from "../values/sequences.ts";
import { isMany, mayHoldNodes, type StaticType, staticTypeOf } from "./static_types.ts";

/** What becomes of several items where one is needed: the first is taken, or an error names this `user` of them. */
export interface Single {
  readonly takesFirst: boolean;
  readonly user: string;
}

export class Term {
  readonly type: StaticType;
  readonly operand: Operand;

  constructor(expression: Expression, context: PathContext) {
    this.type = staticTypeOf(expression);
    this.operand = context.operand(expression);
  }

  items(): Evaluate<Sequence> {
    const { operand } = this;
    if (operand.type === "node-set") return itemsOfNodeSet(operand);
    if (isMany(this.type)) return operand.evaluate as Evaluate<Sequence>;
    return chain(this.onlyItem(), (item) => item === undefined ? EMPTY : [item]);
  }

  atoms(): Evaluate<readonly Atom[]> {
    if (this.operand.type !== "node-set" || this.operand.shared) return chain(this.items(), atomsOf);
    const { evaluate } = this.operand;
    return (tree, node, position, size) => evaluate(tree, node, position, size).map((each) => typedValue(tree, each));
  }

  /** For a type that is not of many items. */
  onlyItem(): Evaluate<Item | undefined> {
    const evaluate = this.operand.evaluate as Evaluate<Item | undefined>;
    return this.type === "count" ? chain(evaluate as Evaluate<number>, BigInt) : evaluate;
  }

  item(single: Single): Evaluate<Item | undefined> {
    if (!isMany(this.type)) return this.onlyItem();
    if (this.operand.type !== "node-set") {
      return chain(this.items(), (items) => items.length > 1 && !single.takesFirst ? tooMany(single) : items.at(0));
    }
    const find = oneNode(this.operand, single);
    return (tree, node, position, size) => {
      const found = find(tree, node, position, size);
      return found === NONE ? undefined : new NodeItem(tree, found);
    };
  }

  atom(single: Single): Evaluate<Atom | undefined> {
    if (!mayHoldNodes(this.type)) return this.item(single) as Evaluate<Atom | undefined>;
    if (this.operand.type !== "node-set") {
      return chain(this.item(single), (item) => item === undefined ? undefined : atomize(item));
    }
    const find = oneNode(this.operand, single);
    return (tree, node, position, size) => {
      const found = find(tree, node, position, size);
      return found === NONE ? undefined : typedValue(tree, found);
    };
  }

  /** The text of a node-set's one node, or `""`. */
  text(single: Single): Evaluate<string> {
    const nodes = this.operand as NodeSet;
    return asString({ ...nodes, first: oneNode(nodes, single) });
  }

  truth(): Evaluate<boolean> {
    if (this.operand.type !== "sequence") return asBoolean(this.operand);
    return isMany(this.type) ? chain(this.items(), truthOf) : chain(this.onlyItem(), truthOfItem);
  }
}

function tooMany({ user }: Single): never {
  fail(WRONG_TYPE, `${user} must be one item, not several`);
}

function oneNode({ evaluate, first, next, single: isSingle }: NodeSet, single: Single): Evaluate<number> {
  if (isSingle || single.takesFirst) return first;
  if (next === undefined) return chain(evaluate, (nodes) => nodes.length > 1 ? tooMany(single) : nodes[0] ?? NONE);
  return (tree, node, position, size) => {
    const found = first(tree, node, position, size);
    return found === NONE || next(tree, node, found) === NONE ? found : tooMany(single);
  };
}

/** A shared node-set gives the same sequence each time, so that what is worked out from it can be kept. */
function itemsOfNodeSet({ evaluate, shared }: NodeSet): Evaluate<Sequence> {
  const known = shared ? new WeakMap<Nodes, Sequence>() : undefined;
  return (tree, node, position, size) => {
    const nodes = evaluate(tree, node, position, size);
    if (known === undefined || nodes.length < 2) return itemsOfNodes(tree, nodes);
    return known.get(nodes) ?? known.set(nodes, itemsOfNodes(tree, nodes)).get(nodes)!;
  };
}
