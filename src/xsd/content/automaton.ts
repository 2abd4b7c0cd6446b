/** A content model as a deterministic automaton over names, which is built as documents use it. */
import type { ElementDeclaration, Particle, Wildcard } from "../components.ts";
import type { QName } from "../qnames.ts";
import { ContentModel } from "./model.ts";
import { type Move, type Progress, startOf } from "./progress.ts";

/**
 * Counted repeats and `xs:all` can have a huge number of states (see `Progress.oneOfMany`). Only this many of those are
 * cached, and the others are worked out each time. After `MOST_MISSES` of those the automaton starts afresh, since the
 * cached states may come from one odd document.
 */
const MOST_KEPT = 512;
const MOST_MISSES = 8192;

const MOST_BYTES = 16 << 20;
const STATE_BYTES = 500;
const STEP_BYTES = 150;

/** The memory that the automata of one schema may cache in. When it is used up, they all start afresh. */
export class CacheBudget {
  #bytes = 0;
  readonly #users = new Set<{ forget(): void }>();

  /** Must be called before the bytes are taken. */
  spend(user: { forget(): void }, bytes: number): void {
    if ((this.#bytes += bytes) > MOST_BYTES) {
      for (const each of this.#users) each.forget();
      this.#users.clear();
      this.#bytes = bytes;
    }
    this.#users.add(user);
  }
}

/** Decides how to validate a child, given the term of the slot that took it. The `Step` caches the result. */
export type Classify<Child> = (term: ElementDeclaration | Wildcard, name: QName) => Child;

export interface Step<Child> {
  readonly next: State<Child>;
  readonly child: Child;
}

export class Automaton<Child> {
  readonly start: State<Child>;
  readonly budget: CacheBudget;
  readonly model: ContentModel;
  readonly #classify: Classify<Child>;
  readonly #states = new Map<string, State<Child>>();
  #room = MOST_KEPT;
  #misses = 0;

  constructor(particle: Particle, classify: Classify<Child>, budget: CacheBudget) {
    this.model = new ContentModel(particle);
    this.budget = budget;
    this.#classify = classify;
    this.start = new State(this, startOf(particle, this.model), true);
  }

  stepTo({ slot, progress }: Move, name: QName): Step<Child> {
    return { next: this.#stateOf(progress), child: this.#classify(slot.wildcard ?? slot.elements[0], name) };
  }

  /** Empties the cache. An open element may go on from a state that was in it. */
  forget(): void {
    this.start.forget(true);
    for (const state of this.#states.values()) state.forget(false);
    this.#states.clear();
    this.#room = MOST_KEPT;
    this.#misses = 0;
  }

  #stateOf(progress: Progress): State<Child> {
    if (progress.oneOfMany && this.#room === 0) {
      if (++this.#misses === MOST_MISSES) this.forget();
      return new State(this, progress, false);
    }
    const { key } = progress;
    let state = this.#states.get(key);
    if (state === undefined) {
      this.budget.spend(this, STATE_BYTES + progress.bytes);
      this.#states.set(key, state = new State(this, progress, true));
      if (progress.oneOfMany) this.#room--;
    }
    return state;
  }
}

export class State<Child> {
  readonly automaton: Automaton<Child>;
  readonly progress: Progress;
  readonly complete: boolean;
  /** It is in the cache. Steps are cached only between such states. */
  kept: boolean;
  /** The last look-up is cached, since a state is usually followed by the same child as last time. */
  #lastName: QName | undefined = undefined;
  #lastStep: Step<Child> | undefined = undefined;
  #steps: Map<QName, Step<Child> | undefined> | undefined = undefined;

  constructor(automaton: Automaton<Child>, progress: Progress, kept: boolean) {
    this.automaton = automaton;
    this.progress = progress;
    this.complete = progress.complete;
    this.kept = kept;
  }

  /** Undefined if no child of this name may come next. */
  step(name: QName): Step<Child> | undefined {
    if (name === this.#lastName) return this.#lastStep;
    const step = this.#steps?.get(name);
    if (step === undefined && !this.#steps?.has(name)) return this.#newStep(name);
    this.#lastName = name;
    return this.#lastStep = step;
  }

  /** Recovers from an error: the step for a child that may not come next, but that the model names somewhere. */
  resume(name: QName): Step<Child> | undefined {
    const slot = this.automaton.model.slotFor(name);
    return slot && this.automaton.stepTo({ slot, progress: this.progress.resumeAfter(slot) }, name);
  }

  forget(staysKept: boolean): void {
    this.kept = staysKept;
    this.#lastName = this.#lastStep = this.#steps = undefined;
  }

  #newStep(name: QName): Step<Child> | undefined {
    const { automaton } = this;
    if (this.kept) automaton.budget.spend(automaton, STEP_BYTES);
    const move = this.progress.after(name);
    const step = move && automaton.stepTo(move, name);
    if (this.kept && step?.next.kept !== false) (this.#steps ??= new Map()).set(name, step);
    return step;
  }
}
