/**
 * Finds the nodes of an axis that pass a node test and a filter. Walking the axis afresh from each of many context
 * nodes would be quadratic. So once the walks have cost enough, all matches are listed, and later searches bisect the
 * list.
 */

import { NONE, type Tree } from "../tree/tree.ts";
import type { Axis } from "./ast.ts";
import { AXIS_RULES, Collector, isChild } from "./axes.ts";
import { type Cache, FEW, type Slot, type Subject, tryToIndex } from "./cache.ts";
import type { Matcher } from "./matcher.ts";
import { type Evaluate, firstOf } from "./operand.ts";
import { countBefore, includes, type Nodes, UNLIMITED } from "./order.ts";

/** Once searches have passed over a region this many times, a list of its matches pays for itself. */
const PASSES_BEFORE_LIST = 4;

/**
 * A range that searches go through: the children of one parent, or the descendants of the document node. `passed`
 * counts the nodes that walks have gone over in it.
 */
interface Region {
  passed: number;
  matches: Nodes | null | undefined;
}

/** The matches at the indexes from `from` up to `to`. */
interface Listed {
  readonly matches: Nodes;
  readonly from: number;
  readonly to: number;
}

export class Search {
  readonly #axis: Axis;
  readonly #matcher: Matcher;
  readonly #filter: Evaluate<boolean> | undefined;
  readonly #amongSiblings: boolean;
  readonly #reverse: boolean;
  /** The regions, by the node that contains each. Undefined for the axes whose matches are never listed. */
  readonly #regions: Slot<Map<number, Region>> | undefined;

  /** `cache` is false if the filter can change its mind about a node. */
  constructor(
    axis: Axis,
    matcher: Matcher,
    filter: Evaluate<boolean> | undefined,
    subject: Subject | undefined,
    cache: Cache | false,
  ) {
    this.#axis = axis;
    this.#matcher = matcher;
    this.#filter = filter;
    this.#amongSiblings = axis === "following-sibling" || axis === "preceding-sibling";
    this.#reverse = AXIS_RULES[axis].reverse === true;
    const long = this.#amongSiblings || axis === "descendant" || axis === "following" || axis === "preceding";
    this.#regions = long && cache ? cache.slot(subject && ["search", axis, ...subject], () => new Map()) : undefined;
  }

  /** The first `limit` matches, nearest first. */
  nearest(tree: Tree, context: number, limit: number): Nodes {
    const listed = this.#listed(tree, context);
    if (listed === undefined) return this.#scanAndCount(tree, context, limit);
    const { matches, from, to } = listed;
    if (!this.#reverse) return matches.slice(from, Math.min(from + limit, to));
    const found = [];
    for (let index = to - 1; index >= from && found.length < limit; index--) {
      if (!holds(tree, matches[index], context)) found.push(matches[index]);
    }
    return found;
  }

  /** The last match in the axis's order, or `NONE`. */
  farthest(tree: Tree, context: number): number {
    const listed = this.#listed(tree, context);
    if (listed === undefined) return firstOf(this.#scanAndCount(tree, context, UNLIMITED).slice(-1));
    const { matches, from, to } = listed;
    if (!this.#reverse) return from < to ? matches[to - 1] : NONE;
    for (let index = from; index < to; index++) if (!holds(tree, matches[index], context)) return matches[index];
    return NONE;
  }

  count(tree: Tree, context: number): number {
    const listed = this.#listed(tree, context);
    if (listed === undefined) return this.#scanAndCount(tree, context, UNLIMITED).length;
    let count = listed.to - listed.from;
    if (this.#axis !== "preceding") return count;
    for (let above = tree.parent(context | 0); above > 0; above = tree.parent(above)) {
      if (includes(listed.matches, above)) count--;
    }
    return count;
  }

  /** The node whose region a search goes through, or `NONE` where the search is sure to be short. */
  #holder(tree: Tree, context: number): number {
    if (this.#regions === undefined || tree.size <= FEW) return NONE;
    if (!this.#amongSiblings) return this.#axis === "descendant" && tree.end(context) - context <= FEW ? NONE : 0;
    if (!isChild(tree, context)) return NONE;
    const parent = tree.parent(context);
    return tree.end(parent) - parent <= FEW ? NONE : parent;
  }

  #listed(tree: Tree, context: number): Listed | undefined {
    const holder = this.#holder(tree, context);
    const region = holder === NONE ? undefined : this.#regions!(tree).get(holder);
    if (region === undefined || region.passed <= PASSES_BEFORE_LIST * (tree.end(holder) - holder)) return undefined;
    if (region.matches === undefined) {
      region.matches = tryToIndex(() =>
        this.#scan(this.#amongSiblings ? "child" : "descendant", tree, holder, UNLIMITED)
      );
    }
    const { matches } = region;
    if (matches === null) return undefined;
    const [from, to] = this.#bounds(tree, context, holder);
    return { matches, from: countBefore(matches, from), to: countBefore(matches, to) };
  }

  /** The range of nodes that the axis lies in. */
  #bounds(tree: Tree, context: number, holder: number): [number, number] {
    if (this.#axis === "descendant") return [tree.content(context), tree.end(context)];
    return this.#reverse ? [holder, context | 0] : [tree.end(context), tree.end(holder)];
  }

  /** Walks the axis, and adds the number of nodes that it went over to the region's `passed`. */
  #scanAndCount(tree: Tree, context: number, limit: number): Nodes {
    const found = this.#scan(this.#axis, tree, context, limit);
    const holder = this.#holder(tree, context);
    if (holder === NONE) return found;
    const [from, to] = this.#bounds(tree, context, holder);
    const passed = found.length === limit ? Math.abs(found[limit - 1] - context) : to - from;
    if (passed <= FEW) return found;
    const regions = this.#regions!(tree);
    const region = regions.get(holder);
    if (region === undefined) regions.set(holder, { passed, matches: undefined });
    else region.passed += passed;
    return found;
  }

  #scan(axis: Axis, tree: Tree, context: number, limit: number): Nodes {
    const collector = new Collector(tree, this.#matcher, this.#filter, limit);
    AXIS_RULES[axis].walk(collector, context, 0);
    return collector.take();
  }
}

/** Whether a node that starts before the context is its ancestor, and so does not precede it. */
function holds(tree: Tree, node: number, context: number): boolean {
  return tree.end(node) > (context | 0);
}
