/** Builds trees of single matches as their tokens pass. */

import { Prefixes } from "../reading/prefixes.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import type { BuilderOptions, TreeBuilder } from "../tree/builder.ts";
import type { Tree } from "../tree/tree.ts";

import { treeBuilderFor } from "./element_tree.ts";
import { type Capture, type Reached, Sieve } from "./sieve.ts";
import type { Tail } from "./tail.ts";

export class Captures<Note> {
  /** Outermost first. */
  readonly open: Capture<Note>[] = [];
  readonly #reader: TapeReader;
  readonly #options: BuilderOptions;
  readonly #idle: TreeBuilder[] = [];
  readonly #prefixes = new Prefixes();
  readonly #sieve: Sieve<Note>;

  /** `read` gets each tree that has ended, in document order, once its late predicates are decided, and `drop` each that fails them. */
  constructor(reader: TapeReader, options: BuilderOptions, read: (capture: Capture<Note>) => void, drop?: typeof read) {
    this.#reader = reader;
    this.#options = options;
    this.#sieve = new Sieve(read, (dropped) => {
      drop?.(dropped);
      this.recycle(dropped);
    });
  }

  /** Starts a tree at `token`, which ends with the element at `depth`. `enter` must not have seen `token` yet. */
  begin(token: number, depth: number, keepsOrder = true): Capture<Note> {
    const builder = this.#idle.pop() ?? treeBuilderFor(this.#reader, this.#options);
    builder.begin(this.#prefixes.inScope);
    const capture = { builder, depth, keepsOrder, from: token, reached: [] };
    this.open.push(capture);
    return capture;
  }

  /** Notes that a branch has reached the element that starts at `token`. */
  reach(capture: Capture<Note>, token: number, tail: Tail, note: Note): void {
    this.#feed(capture, token);
    const { reached, builder: { nextNode: node } } = capture;
    // A branch may come to one element in several ways, and must count it once.
    for (let i = reached.length - 1; i >= 0 && reached[i].node === node; i--) if (reached[i].tail === tail) return;
    reached.push({ node, tail, note });
  }

  /** Ends the innermost tree before the token `to`. */
  end(to: number): void {
    const capture = this.open.pop()!;
    this.#feed(capture, to);
    this.#sieve.add(capture);
  }

  /** Lets a later tree use the memory of this one. */
  recycle({ builder }: Capture<Note>): void {
    this.#idle.push(builder);
  }

  /** Notes what a start tag declares for the elements inside it. */
  enter(token: number, depth: number): void {
    this.#prefixes.enter(this.#reader.tape, token, depth);
  }

  /** Takes the end of an element, or with the depth 0 that of the input. `to` is the token after it. */
  leave(to: number, depth: number): void {
    this.#prefixes.leave(depth);
    this.#sieve.leave(depth);
    while (this.open.length > 0 && this.open[this.open.length - 1].depth === depth) this.end(to);
  }

  /** Adds the rest of the tape to the open trees, since the tape is about to be cleared. */
  leaveTape(end: number): void {
    for (const capture of this.open) {
      this.#feed(capture, end);
      capture.from = 0;
    }
  }

  #feed(capture: Capture<Note>, to: number): void {
    if (to > capture.from) capture.builder.addTokens(this.#reader, capture.from, to);
    capture.from = to;
  }
}

/** The nodes that the tails select, in document order. */
export function matchesIn(tree: Tree, reached: readonly Reached<unknown>[]): readonly number[] {
  const select = ({ node, tail: { query } }: Reached<unknown>) => query?.select(tree, node) ?? [node];
  return reached.length === 1 ? select(reached[0]) : [...new Set(reached.flatMap(select))].sort((a, b) => a - b);
}
