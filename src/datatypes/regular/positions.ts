/**
 * How far a match has come. Repeats are counted and never expanded, so a large count costs no memory. Every way in
 * which the input can match is followed at once, so there is no backtracking.
 */
import { LimitReached } from "../limit.ts";
import { type Expression, isOptional } from "./expression.ts";

/** One way in which the input so far can match the expression. */
export interface Position<Leaf> {
  /** The leaf that matched last. */
  readonly at: Expression<Leaf>;
  /**
   * Two numbers for each counted repeat around the leaf, outermost first: the least and the most rounds still to come.
   */
  readonly rounds: Rounds;
}

type Rounds = readonly number[];

/** A search for what may follow. */
interface Walk<Leaf> {
  readonly next: Position<Leaf>[];
  readonly wanted: readonly Expression<Leaf>[] | undefined;
  /** The rounds with which each expression was last entered, so that many positions do not each enter it again. */
  readonly entered: Map<Expression<Leaf>, Rounds> | undefined;
}

const NO_ROUNDS: Rounds = [];
const MOST_NEXT = 500_000;
const MOST_COUNTINGS = 256;

/**
 * What may follow the positions or, if there are none, start the expression. With `wanted`, a list of leaves in the
 * order in which they are written, it looks only for those, and its time does not depend on how many others there are.
 */
export function positionsAfter<Leaf>(
  root: Expression<Leaf>,
  positions: readonly Position<Leaf>[],
  wanted?: readonly Expression<Leaf>[],
): Position<Leaf>[] {
  const walk: Walk<Leaf> = { next: [], wanted, entered: positions.length > 1 ? new Map() : undefined };
  if (positions.length === 0) enter(root, NO_ROUNDS, walk);
  for (const position of positions) leave(position, walk);
  return walk.next;
}

/** Whether the input may end at one of the positions or, if there are none, be empty. */
export function mayEnd<Leaf>(root: Expression<Leaf>, positions: readonly Position<Leaf>[]): boolean {
  return positions.length === 0 ? isOptional(root) : positions.some(mayEndAt);
}

function mayEndAt({ at: node, rounds }: Position<unknown>): boolean {
  for (let least = 0; least < rounds.length; least += 2) if (rounds[least] > 0) return false;
  for (; node.parent !== undefined; node = node.parent) {
    const { kind, children } = node.parent;
    const later = node.index + 1;
    if (kind === "sequence" && later < children.length && children[later].nextRequired < children.length) return false;
  }
  return true;
}

/** For input that may not end here: the leaves that come next if all that is optional is left out. */
export function neededAfter<Leaf>({ at: node, rounds }: Position<Leaf>): Leaf[] {
  for (let counted = rounds.length;; node = node.parent) {
    if (node.counts && rounds[counted -= 2] > 0) return neededIn(node);
    if (node.parent === undefined) return [];
    const later = node.parent.kind === "sequence" ? node.parent.children.slice(node.index + 1) : [];
    const needed = later.find((sibling) => !isOptional(sibling));
    if (needed !== undefined) return neededIn(needed);
  }
}

/** The leaves that can start an expression when its optional parts are skipped. The expression must not be optional. */
export function neededIn<Leaf>({ kind, leaf, children }: Expression<Leaf>): Leaf[] {
  if (kind === "leaf") return [leaf!];
  return kind === "choice" ? children.flatMap(neededIn) : neededIn(children.find((child) => !isOptional(child))!);
}

/**
 * A position at a leaf, for recovering from an error. The counts are unknown, so no enclosing repeat needs more rounds.
 */
export function anyPositionAt<Leaf>(at: Expression<Leaf>): Position<Leaf> {
  const rounds: number[] = [];
  for (let node: Expression<Leaf> | undefined = at; node !== undefined; node = node.parent) {
    if (node.counts) rounds.unshift(0, node.max - 1);
  }
  return { at, rounds };
}

function enter<Leaf>(node: Expression<Leaf>, rounds: Rounds, walk: Walk<Leaf>): void {
  startRound(node, node.counts ? [...rounds, Math.max(node.min - 1, 0), node.max - 1] : rounds, walk);
}

function startRound<Leaf>(node: Expression<Leaf>, rounds: Rounds, walk: Walk<Leaf>): void {
  if (node.kind !== "leaf") enterChildren(node, 0, rounds, walk);
  else if (walk.wanted !== undefined && firstFrom(node.firstId!, walk.wanted) !== node) return;
  else if (walk.next.push({ at: node, rounds }) > MOST_NEXT) {
    throw new LimitReached(`The schema can go on in more than ${MOST_NEXT} ways here, which is the limit`);
  }
}

/** Enters each child that can come first, from the place `from` on. Gives whether a sequence may leave them all out. */
function enterChildren<Leaf>(node: Expression<Leaf>, from: number, rounds: Rounds, walk: Walk<Leaf>): boolean {
  const { children } = node;
  const { wanted, entered } = walk;
  const last = node.kind === "sequence" && from < children.length ? children[from].nextRequired : children.length;
  for (let index = from; index <= last && index < children.length; index++) {
    let child: Expression<Leaf> | undefined = children[index];
    if (child.firstId === undefined) continue;
    if (wanted !== undefined) {
      child = firstFrom(child.firstId, wanted);
      while (child !== undefined && child.parent !== node) child = child.parent;
      if (child === undefined || (index = child.index) > last) break;
    }
    // Whatever entered this child has entered the later ones too.
    if (entered?.get(child)?.every((count, at) => count === rounds[at])) break;
    entered?.set(child, rounds);
    enter(child, rounds, walk);
  }
  return last === children.length;
}

/** The first of the leaves that has this id or a higher one. */
function firstFrom<Leaf>(id: number, leaves: readonly Expression<Leaf>[]): Expression<Leaf> | undefined {
  let low = 0;
  for (let high = leaves.length; low < high;) {
    const middle = low + high >> 1;
    if (leaves[middle].firstId! < id) low = middle + 1;
    else high = middle;
  }
  return low < leaves.length ? leaves[low] : undefined;
}

/** Finds the positions that can follow a leaf, by climbing through each enclosing expression that may end there. */
function leave<Leaf>({ at: node, rounds }: Position<Leaf>, walk: Walk<Leaf>): void {
  for (;;) {
    if (node.counts) {
      const least = rounds[rounds.length - 2];
      const most = rounds[rounds.length - 1];
      if (most > 0) {
        const later = rounds.slice();
        later[later.length - 2] = Math.max(least - 1, 0);
        later[later.length - 1] = most - 1;
        startRound(node, later, walk);
      }
      rounds = rounds.length === 2 ? NO_ROUNDS : rounds.slice(0, -2);
      if (least > 0) return;
    } else if (node.max > 1) startRound(node, rounds, walk);
    const { parent } = node;
    if (parent === undefined) return;
    if (parent.kind === "sequence" && !enterChildren(parent, node.index + 1, rounds, walk)) return;
    node = parent;
  }
}

/**
 * Merges positions into fewer that allow the same input to follow. Without this, nested repeats would multiply the
 * positions at each step.
 */
export function simplify<Leaf>(positions: Position<Leaf>[]): Position<Leaf>[] {
  if (positions.length < 2) return positions;
  const byLeaf = new Map<Expression<Leaf>, Rounds[]>();
  for (const { at, rounds } of positions) {
    const known = byLeaf.get(at);
    if (known === undefined) byLeaf.set(at, [rounds]);
    else if (rounds.length > 0) known.push(rounds);
  }
  const simplified: Position<Leaf>[] = [];
  for (const [at, all] of byLeaf) {
    for (const rounds of all[0].length === 2 ? joinRanges(all) : joinAll(all)) simplified.push({ at, rounds });
  }
  return simplified;
}

/** With one repeat, ranges that can be joined are neighbours once they are sorted. */
function joinRanges(all: Rounds[]): Rounds[] {
  const kept: Rounds[] = [];
  for (const rounds of all.sort((a, b) => a[0] - b[0])) {
    const joined = kept.length > 0 ? join(kept[kept.length - 1], rounds) : undefined;
    if (joined === undefined) kept.push(rounds);
    else kept[kept.length - 1] = joined;
  }
  return kept;
}

/** Each is compared with each, so their number is limited. */
function joinAll(all: Rounds[]): Rounds[] {
  if (all.length === 1) return all;
  const kept: Rounds[] = [];
  for (let rounds of all) {
    for (let index = kept.length - 1; index >= 0; index--) {
      const joined = join(kept[index], rounds);
      if (joined === undefined) continue;
      kept.splice(index, 1);
      // The widened range may join an entry that the loop has already passed, so the search starts again.
      if (joined !== rounds) index = kept.length;
      rounds = joined;
    }
    if (kept.push(rounds) > MOST_COUNTINGS) {
      throw new LimitReached(
        `Nested repeats can be counted in more than ${MOST_COUNTINGS} ways here, which is the limit`,
      );
    }
  }
  return kept;
}

/**
 * Merges the counts of two positions at the same leaf, or gives undefined. They merge if one allows all that the other
 * does, or if they differ for just one repeat, and there their ranges overlap or touch.
 */
function join(a: Rounds, b: Rounds): Rounds | undefined {
  let aCovers = true;
  let bCovers = true;
  let differences = 0;
  let at = 0;
  for (let i = 0; i < a.length; i += 2) {
    if (a[i] === b[i] && a[i + 1] === b[i + 1]) continue;
    aCovers &&= a[i] <= b[i] && a[i + 1] >= b[i + 1];
    bCovers &&= b[i] <= a[i] && b[i + 1] >= a[i + 1];
    if (++differences > 1 && !aCovers && !bCovers) return undefined;
    at = i;
  }
  if (aCovers || bCovers) return bCovers ? b : a;
  if (a[at] > b[at + 1] + 1 || b[at] > a[at + 1] + 1) return undefined;
  const joined = [...a];
  joined[at] = Math.min(a[at], b[at]);
  joined[at + 1] = Math.max(a[at + 1], b[at + 1]);
  return joined;
}

/** Equal for equal lists of positions. */
export function keyOfPositions(positions: readonly Position<{ readonly id: number }>[]): string {
  let key = "";
  for (const { at, rounds } of positions) key += rounds.length === 0 ? `${at.leaf!.id};` : `${at.leaf!.id}:${rounds};`;
  return key;
}
