/**
 * How far a match has come. Repeats are counted and never expanded, so a large count costs no memory. Every way in
 * which the input can match is followed at once, so there is no backtracking.
 */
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

/** What may follow the input so far. */
export interface Continuations<Leaf> {
  /** Where each leaf that may come next would lead. */
  readonly next: Position<Leaf>[];
  /** The input may end here. */
  readonly complete: boolean;
}

export function continuationsAtStart<Leaf>(root: Expression<Leaf>): Continuations<Leaf> {
  const next: Position<Leaf>[] = [];
  enter(root, [], next);
  return { next, complete: isOptional(root) };
}

export function continuationsAfter<Leaf>(positions: readonly Position<Leaf>[]): Continuations<Leaf> {
  const next: Position<Leaf>[] = [];
  let complete = false;
  for (const position of positions) complete = leave(position, next) || complete;
  return { next, complete };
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

function enter<Leaf>(node: Expression<Leaf>, rounds: Rounds, next: Position<Leaf>[]): void {
  startRound(node, node.counts ? [...rounds, Math.max(node.min - 1, 0), node.max - 1] : rounds, next);
}

function startRound<Leaf>(node: Expression<Leaf>, rounds: Rounds, next: Position<Leaf>[]): void {
  if (node.kind === "leaf") next.push({ at: node, rounds });
  else if (node.kind === "sequence") enterSequence(node, 0, rounds, next);
  else for (const child of node.children) enter(child, rounds, next);
}

/** Gives whether all children from `from` on may be left out. */
function enterSequence<Leaf>(node: Expression<Leaf>, from: number, rounds: Rounds, next: Position<Leaf>[]): boolean {
  for (let index = from; index < node.children.length; index++) {
    enter(node.children[index], rounds, next);
    if (!isOptional(node.children[index])) return false;
  }
  return true;
}

/**
 * Adds to `next` the positions that can follow a leaf, by climbing through each enclosing expression that may end
 * there. Gives whether the whole expression may end.
 */
function leave<Leaf>({ at: node, rounds }: Position<Leaf>, next: Position<Leaf>[]): boolean {
  for (;;) {
    if (node.counts) {
      const least = rounds[rounds.length - 2];
      const most = rounds[rounds.length - 1];
      rounds = rounds.slice(0, -2);
      if (most > 0) startRound(node, [...rounds, Math.max(least - 1, 0), most - 1], next);
      if (least > 0) return false;
    } else if (node.max > 1) startRound(node, rounds, next);
    const { parent } = node;
    if (parent === undefined) return true;
    if (parent.kind === "sequence" && !enterSequence(parent, node.index + 1, rounds, next)) return false;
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

function joinAll(all: Rounds[]): Rounds[] {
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
    kept.push(rounds);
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
