/** A content model as a regular expression over elements. */
import type { ElementDeclaration, Particle, Wildcard } from "../components.ts";
import { substitutesFor } from "../constraints/substitution.ts";
import { type Expression, groupOf, leafOf } from "../../datatypes/regular/expression.ts";

/** A leaf of a content model: one element particle or wildcard, which matches one child element at a time. */
export interface Slot {
  readonly id: number;
  readonly particle: Particle;
  readonly wildcard: Wildcard | undefined;
  /** The declared element and those that may substitute for it. Empty for a wildcard. */
  readonly elements: readonly ElementDeclaration[];
}

/** An `xs:all` becomes a choice. That is enough for listing its slots, and for finding two that match the same name. */
export function expressionOf(root: Particle): Expression<Slot> {
  let slots = 0;
  const convert = (particle: Particle): Expression<Slot> => {
    const { term, min, max } = particle;
    if ("particles" in term) {
      return groupOf(term.kind === "sequence" ? "sequence" : "choice", term.particles.map(convert), min, max);
    }
    const slot = term.kind === "wildcard"
      ? { id: slots++, particle, wildcard: term, elements: [] }
      : { id: slots++, particle, wildcard: undefined, elements: substitutesFor(term) };

    return leafOf(slot, min, max);
  };
  return convert(root);
}
