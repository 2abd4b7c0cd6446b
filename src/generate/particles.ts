/** Content models as the generator sees them: with substitution groups resolved, and no needless groups. */
import type { ElementDeclaration, Particle, Wildcard } from "../xsd/components.ts";
import { substitutesFor } from "../xsd/constraints/substitution.ts";
import { allows, overlap } from "../xsd/wildcards.ts";

interface Counted {
  readonly min: number;
  readonly max: number;
}

export interface ElementTerm extends Counted {
  readonly kind: "element";
  /** The element that the model names. */
  readonly head: ElementDeclaration;
  /** Those that may stand there. */
  readonly elements: readonly ElementDeclaration[];
  readonly documentation: string | undefined;
}

export interface WildcardTerm extends Counted {
  readonly kind: "wildcard";
  readonly wildcard: Wildcard;
}

export interface Group extends Counted {
  readonly kind: "sequence" | "choice" | "all";
  readonly terms: readonly Term[];
}

export type Leaf = ElementTerm | WildcardTerm;
export type Term = Leaf | Group;

export const EMPTY: Group = { kind: "sequence", terms: [], min: 1, max: 1 };

/** Undefined if no content matches, as for an abstract element that nothing stands for. */
export function termOf({ term, min, max, documentation }: Particle): Term | undefined {
  const impossible = min === 0 ? EMPTY : undefined;
  if (term.kind === "wildcard") return { kind: "wildcard", wildcard: term, min, max };
  if (term.kind === "element") {
    const elements = substitutesFor(term).filter((element) => !element.abstract);
    if (elements.length === 0) return impossible;
    return { kind: "element", head: term, elements, min, max, documentation: documentation ?? term.documentation };
  }
  const all = term.particles.map(termOf);
  const terms = all.filter((each) => each !== undefined);
  const isPossible = term.kind === "choice" ? terms.length > 0 || all.length === 0 : terms.length === all.length;
  return isPossible ? simplified({ kind: term.kind, terms, min, max }) : impossible;
}

function simplified(group: Group): Term {
  const { kind, max } = group;
  const min = isEmptiable(group) ? kind !== "choice" && max === 1 && group.terms.every(isEmptiable) ? 1 : 0 : group.min;
  const terms: Term[] = [];
  const isInline = (term: Term): term is Group => term.kind === kind && term.min === 1 && term.max === 1;
  for (
    const term of group.terms.filter((term) => term !== EMPTY).flatMap((term) => isInline(term) ? term.terms : term)
  ) {
    const last = terms.at(-1);
    if (kind === "sequence" && last?.kind === "element" && term.kind === "element" && isSameElement(last, term)) {
      terms[terms.length - 1] = { ...last, min: last.min + term.min, max: last.max + term.max };
    } else terms.push(term);
  }
  if (terms.length === 0) return EMPTY;
  const [only] = terms;
  // The counts of nested repeats multiply, unless that would fill a gap: (a{2}){1,2} has no three of a.
  if (terms.length === 1 && (min === max || only.min <= 1 || (min > 0 && only.max === Infinity))) {
    return { ...only, min: only.min * min, max: only.max * max };
  }
  const simple = { kind, terms, min, max };
  // If each element can be a round by itself, any order will do, as in (a?, b*)*.
  const leaves = leavesOf(simple);
  if (max < Infinity || min > 1 || loneLeavesOf(simple).length < leaves.length) return simple;
  return { kind: "choice", terms: leaves.map((leaf) => ({ ...leaf, min: 1, max: 1 })), min, max };
}

/** The leaves that can be all of the content. */
function loneLeavesOf(term: Term): Leaf[] {
  if (term.min > 1 && !isEmptiable({ ...term, min: 1 })) return [];
  if (!("terms" in term)) return [term];
  const required = term.kind === "choice" ? [] : term.terms.filter((each) => !isEmptiable(each));
  return required.length > 1 ? [] : (required.length > 0 ? required : term.terms).flatMap(loneLeavesOf);
}

export function isEmptiable(term: Term): boolean {
  if (term.min === 0 || !("terms" in term)) return term.min === 0;
  return term.kind === "choice" ? term.terms.some(isEmptiable) : term.terms.every(isEmptiable);
}

export function leavesOf(term: Term): Leaf[] {
  return "terms" in term ? term.terms.flatMap(leavesOf) : [term];
}

export function isSameElement(
  { head: a, elements: { length } }: ElementTerm,
  { head: b, elements }: ElementTerm,
): boolean {
  return a === b || (a.name === b.name && a.type === b.type && a.nillable === b.nillable &&
    a.constraint?.text === b.constraint?.text && length === 1 && elements.length === 1);
}

/** Whether one element could match both, so that its name does not tell where it belongs. */
export function overlaps(a: Leaf, b: Leaf): boolean {
  if (a.kind === "wildcard") return b.kind === "wildcard" ? overlap(a.wildcard, b.wildcard) : overlaps(b, a);
  return a.elements.some(({ name }) =>
    b.kind === "wildcard" ? allows(b.wildcard, name.namespace) : b.elements.some((other) => other.name === name)
  );
}
