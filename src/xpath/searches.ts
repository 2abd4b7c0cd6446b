/** Searches from node after node would be quadratic where matches are rare, if each began afresh. */

import { NONE, type Tree } from "../tree/tree.ts";
import type { Axis } from "./ast.ts";
import { AXIS_RULES, Collector, isChild } from "./axes.ts";
import type { Matcher } from "./matcher.ts";
import { type Evaluate, firstOf, type Memory } from "./operand.ts";
import { type Nodes, UNLIMITED } from "./order.ts";

/** The first `limit` nodes of an axis that pass a node test and a filter, nearest first. */
export type Search = (tree: Tree, context: number, limit: number) => Nodes;
type Scan = (tree: Tree, context: number, limit: number, floor?: number) => Nodes;

/** A search among siblings that passes more nodes than this is worth remembering. */
const LONG_SEARCH = 64;
/** Once searches have passed over every node this many times, a list of all matches pays for itself. */
const PASSES_BEFORE_LIST = 4;

export function compileSearch(
  axis: Axis,
  matcher: Matcher,
  filter: Evaluate<boolean> | undefined,
  memory: Memory,
): Search {
  const scan = scanner(axis, matcher, filter);
  switch (axis) {
    case "following-sibling":
    case "preceding-sibling":
      return amongSiblings(scan, axis === "preceding-sibling", memory);
    case "descendant":
    case "following":
    case "preceding":
      return acrossDocument(axis, scan, scanner("descendant", matcher, filter), memory);
    default:
      return scan;
  }
}

function scanner(axis: Axis, matcher: Matcher, filter: Evaluate<boolean> | undefined): Scan {
  const { walk } = AXIS_RULES[axis];
  return (tree, context, limit, floor = 0) => {
    const collector = new Collector(tree, matcher, filter, limit);
    walk(collector, context, floor);
    return collector.take();
  };
}

/** Remembers, for each parent, the last long search for the nearest match. */
function amongSiblings(scan: Scan, reverse: boolean, memory: Memory): Search {
  let searches: Map<number, { from: number; found: number }> | undefined;
  memory.onForget(() => searches = undefined);

  function nearest(tree: Tree, context: number): number {
    const parent = tree.parent(context);
    const last = searches?.get(parent);
    const known = last !== undefined && last.from <= context;
    if (known && !reverse && (last.found === NONE || context < last.found)) return last.found;
    let found = firstOf(scan(tree, context, 1, known ? last.from : 0));
    if (found === NONE && known && reverse) found = last.found;
    const reach = found !== NONE ? found : reverse ? parent : tree.end(parent);
    if (Math.abs(reach - context) > LONG_SEARCH) (searches ??= new Map()).set(parent, { from: context, found });
    return found;
  }

  return (tree, context, limit) => {
    if (limit !== 1 || !isChild(tree, context)) return scan(tree, context, limit);
    const found = nearest(tree, context);
    return found === NONE ? [] : [found];
  };
}

/** Scans until that has cost enough, then lists every match of the document once and looks contexts up in the list. */
function acrossDocument(axis: Axis, scan: Scan, scanDescendants: Scan, memory: Memory): Search {
  let passed = 0;
  let matches: Nodes | undefined;
  memory.onForget(() => {
    passed = 0;
    matches = undefined;
  });

  return (tree, context, limit) => {
    const from = axis === "descendant" ? tree.content(context) : axis === "following" ? tree.end(context) : context | 0;
    const to = axis === "descendant" ? tree.end(context) : axis === "following" ? tree.size : 0;
    if (passed > PASSES_BEFORE_LIST * tree.size) {
      matches ??= scanDescendants(tree, 0, UNLIMITED);
      const first = countBefore(matches, from);
      if (axis === "preceding") return endedBy(tree, from, matches, first, limit);
      return matches.slice(first, Math.min(first + limit, countBefore(matches, to)));
    }
    const found = scan(tree, context, limit);
    passed += Math.abs((found.length === limit ? found[limit - 1] : to) - from);
    return found;
  };
}

/** Goes back through the first `count` matches, leaving out ancestors, which have not ended at `start`. */
function endedBy(tree: Tree, start: number, matches: Nodes, count: number, limit: number): Nodes {
  const found = [];
  for (let index = count - 1; index >= 0 && found.length < limit; index--) {
    if (tree.end(matches[index]) <= start) found.push(matches[index]);
  }
  return found;
}

function countBefore(nodes: Nodes, node: number): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >> 1;
    if (nodes[middle] < node) low = middle + 1;
    else high = middle;
  }
  return low;
}
