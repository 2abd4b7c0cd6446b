/** An index for a step such as `a[@id = $v]`, so that asking it once for each record of a document is not quadratic. */

import { NONE, type Tree } from "../tree/tree.ts";
import { type Expression, type Extension, operandsOf, type Step, typeOf } from "./ast.ts";
import { AXIS_RULES, Collector } from "./axes.ts";
import { type Cache, FEW, type Slot, tryToIndex } from "./cache.ts";
import type { Matcher } from "./matcher.ts";
import { asStrings, type Operand } from "./operand.ts";
import { countBefore, includes, inDocumentOrder, type Nodes, UNLIMITED } from "./order.ts";
import { isSteady, mayBePositional, readsOf } from "./reads.ts";
import type { ToNumber } from "./values.ts";

/**
 * The sides of a predicate `key = wanted`, such as `@id = $v`. `key` reads only within the element that is tested, and
 * `wanted` does not depend on that element.
 */
export interface Equality {
  readonly key: Expression;
  readonly wanted: Expression;
  readonly toNumber: ToNumber | undefined;
}

type Key = string | number;
/** Most keys are unique, and a bare number saves an array for each. */
type Index = Map<Key, number | number[]>;

interface Span {
  readonly nodes: Nodes;
  readonly from: number;
  readonly to: number;
}

/** Finds an equality that an index can serve, among the step's predicates before the first positional one. */
export function equalityOf({ axis, test, predicates }: Step): Equality | undefined {
  if ((axis !== "child" && axis !== "descendant") || test.type !== "name") return undefined;
  for (const predicate of predicates) {
    if (mayBePositional(predicate)) return undefined;
    for (const part of predicate.type === "and" ? predicate.operands : [predicate]) {
      if (part.type === "comparison" ? part.operator !== "=" : part.type !== "extension" || !part.keysOf) continue;
      const { keysOf, toNumber } = part as Extension;
      const [left, right] = operandsOf(part);
      for (const [key, other] of [[left, right], [right, left]]) {
        if (isKey(key) && !readsOf(other).node) return { key, wanted: keysOf?.(other) ?? other, toNumber };
      }
    }
  }
  return undefined;
}

function isKey(expression: Expression): boolean {
  const { node, variables, fromContext } = readsOf(expression);
  const type = typeOf(expression);
  return node && variables.length === 0 && isSteady(expression) && fromContext.visited >= 0 &&
    (type === "node-set" || type === "string");
}

export class Lookup {
  readonly #equality: Equality;
  readonly #matcher: Matcher;
  readonly #ofChildren: boolean;
  readonly #compile: (expression: Expression) => Operand;
  readonly #toNumber: ToNumber;
  readonly #state: Slot<{ searches: number; passed: number; ofStrings?: Index | null; ofNumbers?: Index | null }>;
  #wanted: Operand | undefined;

  /** The sides are compiled only if an index is ever used. */
  constructor(
    step: Step,
    equality: Equality,
    matcher: Matcher,
    compile: (expression: Expression) => Operand,
    cache: Cache,
    toNumber: ToNumber,
  ) {
    this.#equality = equality;
    this.#matcher = matcher;
    this.#ofChildren = step.axis === "child";
    this.#compile = compile;
    this.#toNumber = equality.toNumber ?? toNumber;
    this.#state = cache.slot(
      ["index", step.test, equality.key, !equality.toNumber],
      (lasting) => ({ searches: +lasting, passed: 0 }),
    );
  }

  /**
   * The nodes on the axis from `contexts` that pass the equality, found with the index. Undefined if it is cheaper for
   * the caller to walk the axis for the first `limit` of them.
   */
  find(tree: Tree, contexts: Nodes, limit: number): Nodes | undefined {
    if (tree.size <= FEW || (contexts.length > 1 && !this.#ofChildren)) return undefined;
    const [first] = contexts;
    const end = endOfAll(tree, contexts);
    if (end - first <= FEW) return undefined;
    const state = this.#state(tree);
    state.passed += end - first;
    if (++state.searches < 2 || state.passed < tree.size / 2) return undefined;

    const wanted = this.#wanted ??= this.#compile(this.#equality.wanted);
    if (wanted.type === "boolean") return undefined;
    const keys = tryToIndex(() => keysIn(wanted, tree));
    if (!keys) return undefined;
    const numeric = typeof keys[0] === "number";
    const kind = numeric ? "ofNumbers" : "ofStrings";
    if (state[kind] === undefined) state[kind] = tryToIndex(() => this.#build(tree, numeric));
    const index = state[kind];
    if (index === null) return undefined;
    const spans = [...new Set(keys)].map((key) => spanOf(index.get(key), first, end));
    const count = spans.reduce((sum, { from, to }) => sum + to - from, 0);
    if (count > FEW && (limit < count || (this.#ofChildren && !hasChildren(tree, contexts, count)))) return undefined;
    const found = inDocumentOrder(spans.flatMap(({ nodes, from, to }) => nodes.slice(from, to)));
    return this.#ofChildren ? found.filter((node) => includes(contexts, tree.parent(node))) : found;
  }

  #build(tree: Tree, numeric: boolean): Index {
    const textsAt = asStrings(this.#compile(this.#equality.key));
    const elements = new Collector(tree, this.#matcher, undefined, UNLIMITED);
    AXIS_RULES.descendant.walk(elements, 0, 0);
    const index: Index = new Map();
    for (const element of elements.take()) {
      for (const text of textsAt(tree, element, 1, 1)) add(index, numeric ? this.#toNumber(text) : text, element);
    }
    index.delete(NaN);
    return index;
  }
}

function keysIn(wanted: Operand, tree: Tree): Key[] | undefined {
  if (wanted.type === "sequence") return wanted.evaluate(tree, 0, 1, 1) as Key[] | undefined;
  return wanted.type === "number" ? [wanted.evaluate(tree, 0, 1, 1)] : asStrings(wanted)(tree, 0, 1, 1);
}

function add(index: Index, key: Key, element: number): void {
  const known = index.get(key);
  if (known === undefined) index.set(key, element);
  else if (typeof known !== "number") {
    if (known[known.length - 1] !== element) known.push(element);
  } else if (known !== element) index.set(key, [known, element]);
}

/** The range of an index entry's nodes that come after `after` and before `end`. */
function spanOf(entry: number | Nodes | undefined, after: number, end: number): Span {
  const nodes = typeof entry === "number" ? [entry] : entry ?? [];
  return { nodes, from: countBefore(nodes, (after | 0) + 1), to: countBefore(nodes, end) };
}

/** Whether the contexts have at least `count` children between them. */
function hasChildren(tree: Tree, contexts: Nodes, count: number): boolean {
  for (const context of contexts) {
    for (let child = tree.content(context); child < tree.end(context); child = tree.end(child)) {
      if (--count === 0) return true;
    }
  }
  return false;
}

/**
 * The first node after all the contexts and their descendants. The end of the last context is not enough, since an
 * earlier context may be its ancestor and end later.
 */
function endOfAll(tree: Tree, contexts: Nodes): number {
  let outermost = contexts[contexts.length - 1];
  while (outermost > contexts[0]) {
    const parent = tree.parent(outermost);
    if (parent === NONE || parent < contexts[0]) break;
    outermost = parent;
  }
  return tree.end(outermost);
}
