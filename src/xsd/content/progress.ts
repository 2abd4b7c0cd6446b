/** How far the children of an element have come through its content model: Part 1, section 3.9.4. */
import {
  anyPositionAt,
  keyOfPositions,
  mayEnd,
  neededAfter,
  neededIn,
  type Position,
  positionsAfter,
  simplify,
} from "../../datatypes/regular/positions.ts";
import type { Particle } from "../components.ts";
import type { QName } from "../qnames.ts";
import { allows } from "../wildcards.ts";
import type { Slot } from "./expression.ts";
import type { ContentModel } from "./model.ts";

/** A slot has taken a child. */
export interface Move {
  readonly slot: Slot;
  readonly progress: Progress;
}

export interface Progress {
  /** Identifies the state. If two keys are equal, the same children may follow. */
  readonly key: string;
  /** Roughly what it holds beyond its own object, with its key. */
  readonly bytes: number;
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
  /** Undefined if no child of this name may come next. Its time does not depend on how many slots are open. */
  after(name: QName): Move | undefined;
  /** Where to go on after a child that belongs in this slot, but came at the wrong time. */
  resumeAfter(slot: Slot): Progress;
}

export function startOf({ term, min }: Particle, model: ContentModel): Progress {
  if (term.kind !== "all") return new InOrder(model, []);
  const required = model.slots.filter(({ particle }) => particle.min > 0).length;
  return new AnyOrder(model, "\0".repeat(model.slots.length + 15 >> 4), required, min === 0);
}

/** Sequences and choices. */
class InOrder implements Progress {
  readonly oneOfMany: boolean;
  readonly complete: boolean;
  readonly needsEach = false;
  readonly #model: ContentModel;
  /** Empty before the first child. */
  readonly #positions: readonly Position<Slot>[];

  constructor(model: ContentModel, positions: Position<Slot>[]) {
    this.#model = model;
    this.#positions = positions;
    this.oneOfMany = positions.some(({ rounds }) => rounds.length > 0);
    this.complete = mayEnd(model.expression, positions);
  }

  get key(): string {
    return keyOfPositions(this.#positions);
  }

  get bytes(): number {
    return this.#positions.reduce((sum, { rounds }) => sum + 200 + 24 * rounds.length, 0);
  }

  needed(): Slot[] {
    if (this.complete) return [];
    return this.#positions.length === 0 ? neededIn(this.#model.expression) : this.#positions.flatMap(neededAfter);
  }

  open(): Slot[] {
    return positionsAfter(this.#model.expression, this.#positions).map(({ at }) => at.leaf!);
  }

  passed(): Slot[] {
    return [...new Set(this.#positions.map(({ at }) => at.leaf!))];
  }

  /** Under `lenient`, several slots may take the child. All are followed, and one that names it gives its type. */
  after(name: QName): Move | undefined {
    const { expression, wildcards } = this.#model;
    const next = positionsAfter(expression, this.#positions, this.#model.naming(name));
    if (wildcards.length > 0) {
      for (const position of positionsAfter(expression, this.#positions, wildcards)) {
        if (allows(position.at.leaf!.wildcard!, name.namespace)) next.push(position);
      }
    }
    return next.length === 0
      ? undefined
      : { slot: next[0].at.leaf!, progress: new InOrder(this.#model, simplify(next)) };
  }

  resumeAfter(slot: Slot): Progress {
    return new InOrder(this.#model, [anyPositionAt(this.#model.leaves[slot.id])]);
  }
}

/** An `xs:all`. */
class AnyOrder implements Progress {
  /** A bit for each slot that is taken, with 16 in each character. */
  readonly key: string;
  readonly oneOfMany = true;
  readonly needsEach = true;
  readonly complete: boolean;
  readonly #model: ContentModel;
  /** How many required slots are not taken. */
  readonly #missing: number;

  constructor(model: ContentModel, taken: string, missing: number, mayEnd = false) {
    this.#model = model;
    this.key = taken;
    this.#missing = missing;
    this.complete = mayEnd || missing === 0;
  }

  get bytes(): number {
    return 2 * this.key.length;
  }

  open(): Slot[] {
    return this.#model.slots.filter((slot) => !this.#isTaken(slot));
  }

  needed(): Slot[] {
    return this.complete ? [] : this.open().filter(({ particle }) => particle.min > 0);
  }

  passed(): Slot[] {
    return this.#model.slots.filter((slot) => this.#isTaken(slot));
  }

  after(name: QName): Move | undefined {
    const slot = this.#model.naming(name).find(({ leaf }) => !this.#isTaken(leaf!))?.leaf;
    if (slot === undefined) return undefined;
    const { key } = this;
    const at = slot.id >> 4;
    const taken = key.slice(0, at) + String.fromCharCode(key.charCodeAt(at) | 1 << (slot.id & 15)) + key.slice(at + 1);
    return { slot, progress: new AnyOrder(this.#model, taken, this.#missing - slot.particle.min) };
  }

  resumeAfter(): Progress {
    return this;
  }

  #isTaken({ id }: Slot): boolean {
    return (this.key.charCodeAt(id >> 4) >> (id & 15) & 1) === 1;
  }
}
