/** One step of a path: an axis, a node test and predicates. */

import { NONE, type Tree } from "../tree/tree.ts";
import type { Axis, Expression, Step } from "./ast.ts";
import { AXIS_RULES, type AxisRules, Collector, nextInside } from "./axes.ts";
import type { Cache } from "./cache.ts";
import { equalityOf, Lookup } from "./lookup.ts";
import type { Matcher, Resolve } from "./matcher.ts";
import { type Evaluate, firstOf, type Operand } from "./operand.ts";
import { inDocumentOrder, NodeList, type Nodes, UNLIMITED } from "./order.ts";
import { applyPredicates, type Predicate } from "./predicates.ts";
import { isSteady, readsOf } from "./reads.ts";
import { Search } from "./searches.ts";
import type { ToNumber } from "./values.ts";

/** What compiling a step needs from the expression around it. */
export interface StepContext {
  readonly cache: Cache;
  readonly resolve: Resolve;
  readonly toNumber: ToNumber;
  readonly operand: (expression: Expression) => Operand;
  predicates(step: Step): Predicate[];
}

export class CompiledStep {
  readonly axis: Axis;
  readonly matcher: Matcher;
  readonly predicates: readonly Predicate[];
  readonly #rules: AxisRules;
  /**
   * `#leading` has the predicates before the first positional one, which can be tested during the walk. `#counting` has
   * the rest.
   */
  readonly #leading: readonly Predicate[];
  readonly #counting: readonly Predicate[];
  readonly #search: Search;
  readonly #lookup: Lookup | undefined;

  /** `matcher` and `predicates` are the step's own, compiled. */
  constructor(
    step: Step,
    matcher: Matcher,
    predicates: readonly Predicate[],
    { cache, operand, toNumber }: StepContext,
  ) {
    const { axis } = step;
    this.axis = axis;
    this.matcher = matcher;
    this.predicates = predicates;
    this.#rules = AXIS_RULES[axis];
    const counting = predicates.findIndex((predicate) => predicate.positional);
    this.#leading = counting < 0 ? predicates : predicates.slice(0, counting);
    this.#counting = predicates.slice(this.#leading.length);
    const filters = step.predicates.slice(0, this.#leading.length);
    const subject = filters.some((each) => readsOf(each).variables.length > 0) ? undefined : [step.test, filters];
    this.#search = new Search(axis, matcher, allOf(this.#leading), subject, filters.every(isSteady) && cache);
    const equality = equalityOf(step);
    this.#lookup = equality && new Lookup(step, equality, matcher, operand, cache, toNumber);
  }

  /** Whether one context node gives at most one node. */
  get single(): boolean {
    const { axis, matcher: { by } } = this;
    return axis === "self" || axis === "parent" || (axis === "attribute" && (by === "qname" || by === "expanded")) ||
      this.#counting.some(({ limit, last }) => limit === 1 || last);
  }

  select(tree: Tree, contexts: Nodes): Nodes {
    if (contexts.length <= 1) return contexts.length === 0 ? contexts : this.selectFrom(tree, contexts[0]);
    return this.#counting.length === 0 ? this.#selectTogether(tree, contexts) : this.#selectEach(tree, contexts);
  }

  selectFrom(tree: Tree, context: number): Nodes {
    const nodes = this.#inAxisOrder(tree, context);
    return this.#rules.reverse && nodes.length > 1 ? [...nodes].reverse() : nodes;
  }

  /** The first node in document order. */
  firstFrom(tree: Tree, context: number): number {
    if (!this.#rules.reverse) return this.nearestFrom(tree, context);
    return this.#counting.length === 0 ? this.#search.farthest(tree, context) : firstOf(this.selectFrom(tree, context));
  }

  /** The first node in the axis's order. */
  nearestFrom(tree: Tree, context: number): number {
    return firstOf(this.#counting.length === 0 ? this.#nearest(tree, context, 1) : this.#inAxisOrder(tree, context));
  }

  countFrom(tree: Tree, context: number): number {
    const plain = this.#counting.length === 0 && this.#lookup === undefined;
    return plain ? this.#search.count(tree, context) : this.#inAxisOrder(tree, context).length;
  }

  #inAxisOrder(tree: Tree, context: number): Nodes {
    const counting = this.#counting;
    if (counting.length === 0) return this.#nearest(tree, context, UNLIMITED);
    if (!counting[0].last || this.#lookup !== undefined) {
      return applyPredicates(counting, tree, this.#nearest(tree, context, counting[0].limit));
    }
    const last = this.#search.farthest(tree, context);
    return last === NONE ? [] : applyPredicates(counting, tree, [last]);
  }

  /** The nodes that pass the leading predicates, nearest first: at least the first `limit` of them. */
  #nearest(tree: Tree, context: number, limit: number): Nodes {
    const found = this.#lookup?.find(tree, [context], limit);
    return found ? applyPredicates(this.#leading, tree, found) : this.#search.nearest(tree, context, limit);
  }

  /** With no positions to count, it does not matter which context leads to a node, so each is tried once. */
  #selectTogether(tree: Tree, contexts: Nodes): Nodes {
    const found = this.#lookup?.find(tree, contexts, UNLIMITED);
    if (found) return applyPredicates(this.#leading, tree, found);
    const { walk, prune, overlaps } = this.#rules;
    const collector = new Collector(tree, this.matcher, undefined, UNLIMITED);
    let floor = 0;
    for (const context of prune ? prune(tree, contexts) : contexts) {
      walk(collector, context, floor);
      if (overlaps) floor = context | 0;
    }
    return applyPredicates(this.#leading, tree, inDocumentOrder(collector.take()));
  }

  #selectEach(tree: Tree, contexts: Nodes): Nodes {
    // For `[last()]` on these axes, a context that `prune` drops selects nothing, or the same node as one that is kept.
    const sharesLast = this.#counting[0].last && (this.axis.endsWith("-sibling") || this.axis === "following");
    let nodes = new NodeList();
    let tidyAt = 2 * tree.size;
    for (const context of sharesLast ? this.#rules.prune!(tree, contexts) : contexts) {
      // Most elements have no child that matches.
      if (this.axis === "child" && nextInside(tree, context, this.matcher, false) === NONE) continue;
      for (const node of this.#inAxisOrder(tree, context)) nodes.push(node);
      if (nodes.length < tidyAt) continue;
      // Walks that overlap would otherwise fill memory with duplicates.
      const distinct = inDocumentOrder(nodes.take());
      nodes = new NodeList();
      for (const node of distinct) nodes.push(node);
      tidyAt = 2 * Math.max(tree.size, nodes.length);
    }
    return inDocumentOrder(nodes.take());
  }
}

function allOf(predicates: readonly Predicate[]): Evaluate<boolean> | undefined {
  if (predicates.length <= 1) return predicates[0]?.passes;
  return (tree, node) => predicates.every(({ passes }) => passes(tree, node, 1, 1));
}
