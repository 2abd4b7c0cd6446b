/** Compiled expressions. Each has one type that is known before it runs, so conversions are chosen once. */

import { NONE, type Tree } from "../tree/tree.ts";
import type { Nodes } from "./order.ts";
import { numberToString, type ToNumber } from "./values.ts";

/** Gives a value in a context: a node, its position from 1, and the size of the list that it is in. */
export type Evaluate<T> = (tree: Tree, node: number, position: number, size: number) => T;

/** A complete evaluation. The context position defaults to 1, and the context size to the position. */
export type Run<T> = (tree: Tree, node: number, position?: number, size?: number) => T;

/** The node that follows `after` in a node-set, or `NONE`. `node` is the context node. */
export type Next = (tree: Tree, node: number, after: number) => number;

export interface NodeSet {
  readonly type: "node-set";
  readonly evaluate: Evaluate<Nodes>;
  /** The first node in document order, or `NONE`. */
  readonly first: Evaluate<number>;
  /** Some node of the set, whichever is found soonest, or `NONE`. */
  readonly any: Evaluate<number>;
  readonly count: Evaluate<number>;
  /** Together with `first`, iterates over the nodes. It is defined only where that is cheaper than listing them. */
  readonly next: Next | undefined;
  /** The tree of the nodes, where they come from a variable and so need not be in the context's tree. */
  readonly home: Tree | undefined;
  /** It never has more than one node. */
  readonly single: boolean;
  /** `evaluate` gives the same array for many context nodes, so results derived from the array are worth caching. */
  readonly shared: boolean;
}

export type Operand =
  | NodeSet
  | { readonly type: "string"; readonly evaluate: Evaluate<string>; readonly literal?: string }
  | { readonly type: "number"; readonly evaluate: Evaluate<number> }
  | { readonly type: "boolean"; readonly evaluate: Evaluate<boolean> }
  | { readonly type: "sequence"; readonly evaluate: Evaluate<unknown> };

export function stringOperand(evaluate: Evaluate<string>): Operand {
  return { type: "string", evaluate };
}

export function numberOperand(evaluate: Evaluate<number>): Operand {
  return { type: "number", evaluate };
}

export function booleanOperand(evaluate: Evaluate<boolean>): Operand {
  return { type: "boolean", evaluate };
}

export function nodeSet(evaluate: Evaluate<Nodes>, traits: Partial<Omit<NodeSet, "type" | "evaluate">> = {}): NodeSet {
  const first = traits.first ?? chain(evaluate, firstOf);
  const { any = first, next, home, single = false, shared = false } = traits;
  const count = traits.count ?? chain(evaluate, (nodes) => nodes.length);
  return { type: "node-set", evaluate, first, any, count, next, home, single, shared };
}

/** A node-set of the one node that `find` gives, or of none. */
export function singleNode(find: Evaluate<number>): NodeSet {
  return nodeSet(chain(find, (node) => node === NONE ? [] : [node]), { first: find, single: true });
}

export function firstOf(nodes: Nodes): number {
  return nodes.length === 0 ? NONE : nodes[0];
}

/** Passes a value through `convert`. */
export function chain<A, B>(evaluate: Evaluate<A>, convert: (value: A) => B): Evaluate<B> {
  return (tree, node, position, size) => convert(evaluate(tree, node, position, size));
}

/** Passes two values through `join`. */
export function combine<A, B, C>(left: Evaluate<A>, right: Evaluate<B>, join: (a: A, b: B) => C): Evaluate<C> {
  return (tree, node, position, size) => join(left(tree, node, position, size), right(tree, node, position, size));
}

export function asString(operand: Operand): Evaluate<string> {
  switch (operand.type) {
    case "string":
      return operand.evaluate;
    case "number":
      return chain(operand.evaluate, numberToString);
    case "node-set": {
      const { first, home } = operand;
      return (tree, node, position, size) => {
        const found = first(tree, node, position, size);
        return found === NONE ? "" : (home ?? tree).text(found);
      };
    }
    default:
      return chain(operand.evaluate, String);
  }
}

export function asNumber(operand: Operand, toNumber: ToNumber): Evaluate<number> {
  if (operand.type === "number") return operand.evaluate;
  return operand.type === "boolean" ? chain(operand.evaluate, Number) : chain(asString(operand), toNumber);
}

export function asBoolean(operand: Operand): Evaluate<boolean> {
  if (operand.type === "boolean") return operand.evaluate;
  if (operand.type !== "node-set") return chain(operand.evaluate, Boolean);
  const { any } = operand;
  return (tree, node, position, size) => any(tree, node, position, size) !== NONE;
}

/** The string-value of every node, or the one string of any other value. */
export function asStrings(operand: Operand): Evaluate<string[]> {
  if (operand.type !== "node-set") return chain(asString(operand), (text) => [text]);
  const { evaluate, home } = operand;
  return (tree, node, position, size) => evaluate(tree, node, position, size).map((each) => (home ?? tree).text(each));
}
