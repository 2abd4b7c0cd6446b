/**
 * A thread is a state of the path automaton, together with the record (an array of slots) that its matches fill. Each
 * open element has its own list of live threads, so nested matches need no special handling.
 */

import type { Slots, State } from "./actions.ts";

/** Up to this many threads, running any duplicates costs less than looking for them. */
const FEW_THREADS = 8;

/** The threads of all open elements; those of the innermost are from `from` to `to`. */
export class Threads {
  readonly states: State[];
  readonly records: Slots[];
  from = 0;
  to = 1;
  /** `from` of each element further out. */
  readonly #outerFrom: number[] = [];

  constructor(start: State, top: Slots) {
    this.states = [start];
    this.records = [top];
  }

  /** Opens an element, with no threads so far. */
  enter(): void {
    this.#outerFrom.push(this.from);
    this.from = this.to;
  }

  leave(): void {
    this.to = this.from;
    this.from = this.#outerFrom.pop()!;
  }

  spawn(state: State, slots: Slots): void {
    this.states[this.to] = state;
    this.records[this.to++] = slots;
  }

  /** Drops the threads that can match nothing inside the element. Gives false if none is left. */
  dropSpent(): boolean {
    const states = this.states;
    let kept = this.from;
    for (let thread = kept; thread < this.to; thread++) {
      const state = states[thread];
      if (state.isLeaf && state.payload.onText.length === 0) continue;
      if (kept < thread) {
        states[kept] = state;
        this.records[kept] = this.records[thread];
      }
      kept++;
    }
    return (this.to = kept) > this.from;
  }

  /** `//a[@k]//b` starts the same thread again at each `a` inside an `a`. */
  dropRepeats(): void {
    const { states, records, from, to } = this;
    if (to - from <= FEW_THREADS) return;
    const seen = new Map<State, Set<Slots>>();
    this.to = from;
    for (let thread = from; thread < to; thread++) {
      const state = states[thread];
      const owners = seen.get(state) ?? seen.set(state, new Set()).get(state)!;
      if (owners.has(records[thread])) continue;
      owners.add(records[thread]);
      this.spawn(state, records[thread]);
    }
  }
}
