/** A content model as a deterministic automaton over names, which is built as documents use it. */
import type { ElementDeclaration, Particle, Wildcard } from "../components.ts";
import type { QName } from "../qnames.ts";
import { type Slot, termFor } from "./expression.ts";
import { type Progress, startOf } from "./progress.ts";

/**
 * Counted repeats and `xs:all` can have a huge number of states (see `Progress.oneOfMany`). Only this many of those are
 * cached. The others are worked out each time, so that memory stays bounded.
 */
const MOST_KEPT = 512;

/** Decides how to validate a child, given the declaration or wildcard that matched it. The `Step` caches the result. */
export type Classify<Child> = (term: ElementDeclaration | Wildcard, name: QName) => Child;

export interface Step<Child> {
  readonly next: State<Child>;
  readonly child: Child;
}

export class Automaton<Child> {
  readonly start: State<Child>;
  readonly slots: readonly Slot[];
  readonly #classify: Classify<Child>;
  readonly #states = new Map<string, State<Child>>();
  #room = MOST_KEPT;
  #slotsByName: Map<QName, Slot> | undefined = undefined;

  constructor(particle: Particle, classify: Classify<Child>) {
    const { progress, slots } = startOf(particle);
    this.slots = slots;
    this.#classify = classify;
    this.start = new State(this, progress, true);
  }

  /** The first slot that names this element. */
  slotFor(name: QName): Slot | undefined {
    this.#slotsByName ??= new Map(
      this.slots.flatMap((slot) => slot.elements.map(({ name }) => [name, slot] as const)).reverse(),
    );
    return this.#slotsByName.get(name);
  }

  stepTo(progress: Progress, slot: Slot, name: QName): Step<Child> {
    return { next: this.#stateOf(progress), child: this.#classify(termFor(slot, name)!, name) };
  }

  #stateOf(progress: Progress): State<Child> {
    if (progress.oneOfMany && this.#room === 0) return new State(this, progress, false);
    const { key } = progress;
    let state = this.#states.get(key);
    if (state === undefined) {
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
  readonly kept: boolean;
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
    const slot = this.automaton.slotFor(name);
    return slot && this.automaton.stepTo(this.progress.resumeAfter(slot), slot, name);
  }

  #newStep(name: QName): Step<Child> | undefined {
    const slot = this.progress.open().find((slot) => termFor(slot, name) !== undefined);
    const step = slot && this.automaton.stepTo(this.progress.after(slot), slot, name);
    if (this.kept && step?.next.kept !== false) (this.#steps ??= new Map()).set(name, step);
    return step;
  }
}
