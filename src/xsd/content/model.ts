/** A content model, with its slots indexed by name. */
import { type Expression, leavesOf } from "../../datatypes/regular/expression.ts";
import type { Particle } from "../components.ts";
import type { QName } from "../qnames.ts";
import { expressionOf, type Slot } from "./expression.ts";

export class ContentModel {
  readonly expression: Expression<Slot>;
  /** By the id of their slots. */
  readonly leaves: readonly Expression<Slot>[];
  readonly slots: readonly Slot[];
  readonly wildcards: readonly Expression<Slot>[];
  readonly #byName = new Map<QName, Expression<Slot>[]>();

  constructor(particle: Particle) {
    this.expression = expressionOf(particle);
    this.leaves = leavesOf(this.expression);
    this.slots = this.leaves.map(({ leaf }) => leaf!);
    this.wildcards = this.leaves.filter(({ leaf }) => leaf!.wildcard !== undefined);
    for (const leaf of this.leaves) {
      for (const { name } of leaf.leaf!.elements) {
        if (this.#byName.get(name)?.push(leaf) === undefined) this.#byName.set(name, [leaf]);
      }
    }
  }

  /** The leaves that name this element, in order. */
  naming(name: QName): readonly Expression<Slot>[] {
    return this.#byName.get(name) ?? [];
  }

  /** The first slot that names this element. */
  slotFor(name: QName): Slot | undefined {
    return this.naming(name)[0]?.leaf;
  }
}
