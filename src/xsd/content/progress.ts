/** How far the children of an element have come through its content model: Part 1, section 3.9.4. */
import type { Particle } from "../components.ts";
import { type Expression, leavesOf } from "../../datatypes/regular/expression.ts";
import {
  anyPositionAt,
  type Continuations,
  continuationsAfter,
  continuationsAtStart,
  keyOfPositions,
  neededAfter,
  neededIn,
  type Position,
  simplify,
} from "../../datatypes/regular/positions.ts";
import { expressionOf, type Slot } from "./expression.ts";

/**
 * `Continuations` with more next positions than this are worked out each time and not cached. In a long sequence of
 * optional elements, caching it for every state would take quadratic memory.
 */
const WIDEST_KEPT = 32;

export interface Progress {
  /** Identifies the state. If two keys are equal, the same children may follow. */
  readonly key: string;
  /**
   * The model may have too many states like this one to cache them all: a counted repeat has one for each count, and an
   * `xs:all` has one for each subset of its elements.
   */
  readonly oneOfMany: boolean;
  /** The element may end here. */
  readonly complete: boolean;
  /** The slots that can take the next child. */
  open(): Slot[];
  /** The open slots that bring the element nearer to being complete. */
  needed(): Slot[];
  /** Every needed slot must be filled, and not just one of them. */
  readonly needsEach: boolean;
  /** The slot of the last child; in an `xs:all`, those of all children so far. */
  passed(): Slot[];
  /** The progress after a child has matched `slot`, which must be one of the open slots. */
  after(slot: Slot): Progress;
  /** Where to go on after a child that belongs in this slot, but came at the wrong time. */
  resumeAfter(slot: Slot): Progress;
}

export function startOf(particle: Particle): { progress: Progress; slots: Slot[] } {
  const expression = expressionOf(particle);
  const leaves = leavesOf(expression);
  const slots = leaves.map(({ leaf }) => leaf!);
  const progress = particle.term.kind === "all"
    ? new AnyOrder(slots, "0".repeat(slots.length), particle.min === 0)
    : new InOrder(expression, leaves, []);
  return { progress, slots };
}

/** Sequences and choices. */
class InOrder implements Progress {
  readonly oneOfMany: boolean;
  readonly complete: boolean;
  readonly needsEach = false;
  readonly #expression: Expression<Slot>;
  readonly #leaves: readonly Expression<Slot>[];
  /** Empty before the first child. */
  readonly #positions: readonly Position<Slot>[];
  readonly #kept: Continuations<Slot> | undefined = undefined;

  constructor(expression: Expression<Slot>, leaves: readonly Expression<Slot>[], positions: Position<Slot>[]) {
    this.#expression = expression;
    this.#leaves = leaves;
    this.#positions = positions;
    this.oneOfMany = positions.some(({ rounds }) => rounds.length > 0);
    const continuations = this.#continuations();
    this.complete = continuations.complete;
    if (continuations.next.length <= WIDEST_KEPT) this.#kept = continuations;
  }

  get key(): string {
    return keyOfPositions(this.#positions);
  }

  needed(): Slot[] {
    if (this.complete) return [];
    return this.#positions.length === 0 ? neededIn(this.#expression) : this.#positions.flatMap(neededAfter);
  }

  open(): Slot[] {
    return this.#continuations().next.map(({ at }) => at.leaf!);
  }

  passed(): Slot[] {
    return [...new Set(this.#positions.map(({ at }) => at.leaf!))];
  }

  after(slot: Slot): Progress {
    const positions = simplify(this.#continuations().next.filter(({ at }) => at.leaf === slot));
    return new InOrder(this.#expression, this.#leaves, positions);
  }

  resumeAfter(slot: Slot): Progress {
    return new InOrder(this.#expression, this.#leaves, [anyPositionAt(this.#leaves[slot.id])]);
  }

  #continuations(): Continuations<Slot> {
    if (this.#kept !== undefined) return this.#kept;
    return this.#positions.length === 0 ? continuationsAtStart(this.#expression) : continuationsAfter(this.#positions);
  }
}

/** An `xs:all`. */
class AnyOrder implements Progress {
  /** For each slot, `1` if it is taken and `0` if not. */
  readonly key: string;
  readonly oneOfMany = true;
  readonly needsEach = true;
  readonly complete: boolean;
  readonly #slots: readonly Slot[];

  constructor(slots: readonly Slot[], taken: string, mayEnd = false) {
    this.#slots = slots;
    this.key = taken;
    this.complete = mayEnd || slots.every(({ id, particle }) => particle.min === 0 || taken[id] === "1");
  }

  open(): Slot[] {
    return this.#slots.filter(({ id }) => this.key[id] === "0");
  }

  needed(): Slot[] {
    return this.complete ? [] : this.open().filter(({ particle }) => particle.min > 0);
  }

  passed(): Slot[] {
    return this.#slots.filter(({ id }) => this.key[id] === "1");
  }

  after({ id }: Slot): Progress {
    return new AnyOrder(this.#slots, `${this.key.slice(0, id)}1${this.key.slice(id + 1)}`);
  }

  resumeAfter(): Progress {
    return this;
  }
}
