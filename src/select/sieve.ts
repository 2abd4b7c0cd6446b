/**
 * Decides the predicates that count an element's siblings but cannot be decided at its start tag, such as `[last()]` or
 * the second of `[b][1]`. Each element is captured by itself, and is held only until enough siblings have followed it.
 */

import type { TreeBuilder } from "../tree/builder.ts";
import type { Tree } from "../tree/tree.ts";
import type { LateTest, Tail } from "./tail.ts";

/** A node of a captured tree that the moves of a branch have reached. `note` is for the caller. */
export interface Reached<Note> {
  readonly node: number;
  readonly tail: Tail;
  readonly note: Note;
}

/** One tree. Elements that are reached inside it share it, so that their matches come in document order. */
export interface Capture<Note> {
  readonly builder: TreeBuilder;
  /** That of its outermost element. */
  readonly depth: number;
  /** It waits for any earlier tree that is undecided. */
  readonly keepsOrder: boolean;
  /** The first token of the current tape that has not been added to the builder. */
  from: number;
  reached: Reached<Note>[];
}

interface HeldTree<Note> {
  readonly capture: Capture<Note>;
  readonly tree: Tree;
  readonly passed: Set<Reached<Note>>;
  /** How many of its reached elements have neither passed nor failed. */
  undecided: number;
}

interface Candidate<Note> {
  readonly held: HeldTree<Note>;
  readonly reached: Reached<Note>;
}

/** One predicate, at work on the children of one element. */
interface Stage<Note> {
  readonly test: LateTest;
  readonly next: Stage<Note> | undefined;
  /** How many children have come this far. */
  count: number;
  /** By position. */
  readonly waiting: Map<number, Candidate<Note>>;
}

/** The first stage of each tail, for the children of one element. */
type Siblings<Note> = Map<Tail, Stage<Note> | undefined>;

export class Sieve<Note> {
  readonly #onKept: (capture: Capture<Note>) => void;
  readonly #onDropped: (capture: Capture<Note>) => void;
  /** In document order. */
  readonly #held = new Set<HeldTree<Note>>();
  /** By the depth of their open parent. */
  readonly #siblings = new Map<number, Siblings<Note>>();

  /** `onKept` gets the captures in document order, each with only the reached elements that passed. */
  constructor(onKept: (capture: Capture<Note>) => void, onDropped: (capture: Capture<Note>) => void) {
    this.#onKept = onKept;
    this.#onDropped = onDropped;
  }

  /** Takes a capture that has ended. */
  add(capture: Capture<Note>): void {
    const all = capture.reached;
    const isNext = this.#held.size === 0 || !capture.keepsOrder;
    if (isNext && all.every(({ tail }) => tail.lateTests.length === 0)) return this.#onKept(capture);
    const held = { capture, tree: capture.builder.finish(), passed: new Set<Reached<Note>>(), undecided: all.length };
    this.#held.add(held);
    const inside = new Map<number, Siblings<Note>>();
    for (const reached of all) {
      const { node, tail } = reached;
      const siblings = node === all[0].node
        ? siblingsAt(this.#siblings, capture.depth - 1)
        : siblingsAt(inside, held.tree.parent(node));
      if (!siblings.has(tail)) siblings.set(tail, stagesOf(tail));
      this.#offer(siblings.get(tail), { held, reached });
    }
    for (const siblings of inside.values()) this.#endSiblings(siblings);
    this.#release();
  }

  /** Takes the end of the element at `depth`, or with 0 that of the input. */
  leave(depth: number): void {
    const siblings = this.#siblings.size > 0 ? this.#siblings.get(depth) : undefined;
    if (siblings === undefined) return;
    this.#siblings.delete(depth);
    this.#endSiblings(siblings);
    this.#release();
  }

  #offer(stage: Stage<Note> | undefined, candidate: Candidate<Note>): void {
    if (stage === undefined) return this.#settle(candidate, true);
    stage.waiting.set(++stage.count, candidate);
    if (stage.count > stage.test.lookahead) this.#decide(stage, stage.count - stage.test.lookahead);
  }

  #endSiblings(siblings: Siblings<Note>): void {
    for (let stage of siblings.values()) {
      for (; stage !== undefined; stage = stage.next) {
        for (const position of stage.waiting.keys()) this.#decide(stage, position);
      }
    }
  }

  /** The count so far stands for `last()`. Either it is final, or it is so large that more would change nothing. */
  #decide({ test, next, count, waiting }: Stage<Note>, position: number): void {
    const candidate = waiting.get(position)!;
    waiting.delete(position);
    if (test.passes(candidate.held.tree, candidate.reached.node, position, count)) this.#offer(next, candidate);
    else this.#settle(candidate, false);
  }

  #settle({ held, reached }: Candidate<Note>, hasPassed: boolean): void {
    if (hasPassed) held.passed.add(reached);
    if (--held.undecided > 0 || held.passed.size > 0) return;
    this.#held.delete(held);
    this.#onDropped(held.capture);
  }

  #release(): void {
    for (const held of this.#held) {
      if (held.undecided > 0) return;
      this.#held.delete(held);
      held.capture.reached = held.capture.reached.filter((reached) => held.passed.has(reached));
      this.#onKept(held.capture);
    }
  }
}

function siblingsAt<Note>(byParent: Map<number, Siblings<Note>>, parent: number): Siblings<Note> {
  return byParent.get(parent) ?? byParent.set(parent, new Map()).get(parent)!;
}

function stagesOf<Note>({ lateTests }: Tail): Stage<Note> | undefined {
  return lateTests.reduceRight<Stage<Note> | undefined>(
    (next, test) => ({ test, next, count: 0, waiting: new Map() }),
    undefined,
  );
}
