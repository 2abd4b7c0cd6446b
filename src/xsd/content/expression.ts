/** A content model as a regular expression over elements. */
import type { ElementDeclaration, Particle, Wildcard } from "../components.ts";
import { substitutesFor } from "../constraints/substitution.ts";
import type { QName } from "../qnames.ts";
import { type Expression, groupOf, leafOf } from "../../datatypes/regular/expression.ts";
import { allows } from "../wildcards.ts";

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

/** The declaration or wildcard in the slot that matches an element of this name; undefined if none does. */
export function termFor({ wildcard, elements }: Slot, name: QName): ElementDeclaration | Wildcard | undefined {
  if (wildcard === undefined) return elements.find((element) => element.name === name);
  return allows(wildcard, name.namespace) ? wildcard : undefined;
}
