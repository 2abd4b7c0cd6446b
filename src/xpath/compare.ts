/** Comparisons (XPath 1.0, section 3.4). */

import { NONE } from "../tree/tree.ts";
import type { ComparisonOperator } from "./ast.ts";
import { asBoolean, asNumber, asString, booleanOperand, combine } from "./operand.ts";
import type { Evaluate, NodeSet, Operand } from "./operand.ts";
import type { Nodes } from "./order.ts";
import type { ToNumber } from "./values.ts";

type Atom = string | number | boolean;
type Test = (left: Atom, right: Atom) => boolean;

/** The type in which two sides are compared. */
interface Domain {
  readonly ofOperand: (operand: Operand) => Evaluate<Atom>;
  readonly ofText: (text: string) => Atom;
}

const STRINGS: Domain = { ofOperand: asString, ofText: (text) => text };

/** The summary of this many nodes or fewer is not cached, since making it again costs no more. */
const MOST_SUMMED_AGAIN = 2;

const TESTS: Record<ComparisonOperator, Test> = {
  "=": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** The operator that gives the same answer when the sides change places. */
export function mirrored(operator: ComparisonOperator): ComparisonOperator {
  return ({ "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const)[operator];
}

export function compare(
  operator: ComparisonOperator,
  left: Operand,
  right: Operand,
  toNumber: ToNumber,
): Evaluate<boolean> {
  const numbers: Domain = { ofOperand: (operand) => asNumber(operand, toNumber), ofText: toNumber };
  const test = TESTS[operator];
  const equality = operator === "=" || operator === "!=";
  if (left.type === "boolean" || right.type === "boolean") {
    const convert = (side: Operand): Evaluate<Atom> =>
      equality ? asBoolean(side) : numbers.ofOperand(side.type === "node-set" ? booleanOperand(asBoolean(side)) : side);
    return combine(convert(left), convert(right), test);
  }
  if (rank(left) > rank(right)) return compare(mirrored(operator), right, left, toNumber);

  const domain = equality && left.type !== "number" && right.type !== "number" ? STRINGS : numbers;
  if (right.type !== "node-set") {
    const value = domain.ofOperand(right);
    return left.type === "node-set"
      ? someNode(left, domain, value, test)
      : combine(domain.ofOperand(left), value, test);
  }
  // Summing one side up makes a comparison of two node-sets linear, where trying every pair is quadratic.
  const summary = summaryOf(right, operator, domain);
  const passes = (value: Atom, matches: (value: Atom) => boolean) => matches(value);
  if (left.type === "node-set") return someNode(left, domain, summary, passes);
  return combine(domain.ofOperand(left), summary, passes);
}

/**
 * Reduces a node-set to a function that tells whether a value compares true with any of its nodes. For a `shared`
 * node-set, that function is kept for as long as the cache keeps the nodes.
 */
function summaryOf(
  { evaluate, home, shared }: NodeSet,
  operator: ComparisonOperator,
  { ofText }: Domain,
): Evaluate<(value: Atom) => boolean> {
  const summaries = shared ? new WeakMap<Nodes, (value: Atom) => boolean>() : undefined;
  return (tree, node, position, size) => {
    const nodes = evaluate(tree, node, position, size);
    let summary = summaries?.get(nodes);
    if (summary !== undefined) return summary;
    summary = matcher(operator, nodes.map((each) => ofText((home ?? tree).text(each))));
    if (nodes.length > MOST_SUMMED_AGAIN) summaries?.set(nodes, summary);
    return summary;
  };
}

/** The operand of higher rank goes on the right, where it is evaluated once for all the nodes on the left. */
function rank(operand: Operand): number {
  if (operand.type !== "node-set") return 2;
  return operand.single ? 1 : operand.shared ? 3 : 0;
}

function someNode<T>(
  { evaluate, first, next, home, single }: NodeSet,
  { ofText }: Domain,
  other: Evaluate<T>,
  test: (value: Atom, other: T) => boolean,
): Evaluate<boolean> {
  if (single) {
    return (tree, node, position, size) => {
      const found = first(tree, node, position, size);
      return found !== NONE && test(ofText((home ?? tree).text(found)), other(tree, node, position, size));
    };
  }
  if (next) {
    return (tree, node, position, size) => {
      let found = first(tree, node, position, size);
      if (found === NONE) return false;
      const right = other(tree, node, position, size);
      while (found !== NONE && !test(ofText(tree.text(found)), right)) found = next(tree, node, found);
      return found !== NONE;
    };
  }
  return (tree, node, position, size) => {
    const nodes = evaluate(tree, node, position, size);
    if (nodes.length === 0) return false;
    const right = other(tree, node, position, size);
    for (const each of nodes) if (test(ofText((home ?? tree).text(each)), right)) return true;
    return false;
  };
}

/** Tells whether `value OPERATOR x` holds for some x of `values`. */
function matcher(operator: ComparisonOperator, values: Atom[]): (value: Atom) => boolean {
  if (values.length === 0) return () => false;
  const test = TESTS[operator];
  let [best] = values;
  if (values.length > 1 && operator === "=") {
    const set = new Set(values);
    set.delete(NaN);
    return (value) => set.has(value);
  }
  // If two of the values differ, then any value differs from at least one of them.
  if (operator === "!=" && values.some((value) => value !== best)) return () => true;
  for (const value of values) if (Number.isNaN(best) || test(best, value)) best = value;
  return (value) => test(value, best);
}
