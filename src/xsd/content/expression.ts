/** A content model as a regular expression over elements. */
import type { ElementDeclaration, Particle, Wildcard } from "../components.ts";
import { substitutesFor } from "../constraints/substitution.ts";
import type { QName } from "../names.ts";
import { type Expression, groupOf, leafOf } from "../regular/expression.ts";
import { allows } from "../wildcards.ts";

/** A place for one child element. */
export interface Slot {
  readonly id: number;
  readonly particle: Particle;
  readonly wildcard: Wildcard | undefined;
  /** Unless it is a wildcard: an element, and those that may stand for it. */
  readonly elements: readonly ElementDeclaration[];
}

/** An `xs:all` comes out as a choice, which has the same slots and lets the same ones compete. */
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

/** What takes an element of this name in the slot; undefined if it does not fit. */
export function termFor({ wildcard, elements }: Slot, name: QName): ElementDeclaration | Wildcard | undefined {
  if (wildcard === undefined) return elements.find((element) => element.name === name);
  return allows(wildcard, name.namespace) ? wildcard : undefined;
}
