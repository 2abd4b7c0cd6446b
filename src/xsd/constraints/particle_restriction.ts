/**
 * Whether one content model restricts another: Part 1, section 3.9.6. The specification's rules compare the two part by
 * part, so they refuse some models that really do allow less than their base. A `Fault` is a phrase that says why a
 * model is refused, or undefined if it is not. Names such as NameAndTypeOK are those of the specification's rules.
 */
import { quote } from "../../syntax/fault.ts";
import { ANY_TYPE, showType } from "../any_type.ts";
import type { ElementDeclaration, ModelGroup, Particle, Wildcard } from "../components.ts";
import { showName } from "../qnames.ts";
import { allows, checksAsStrictly, isSubset, showWildcard } from "../wildcards.ts";
import { derivesFrom, isEmptiable, keepsFixedValue } from "./derivation.ts";
import { substitutionGroupOf } from "./substitution.ts";

type Fault = string | undefined;
type Range = Pick<Particle, "min" | "max">;

const ANY_NUMBER: Range = { min: 0, max: Infinity };

/** `base` is undefined for empty content. */
export function particleRestrictionFault(particle: Particle, base: Particle | undefined): Fault {
  const own = tidy(particle);
  const inherited = base && tidy(base);
  if (own === undefined) {
    return inherited === undefined || isEmptiable(inherited) ? undefined : "the base cannot be empty";
  }
  return inherited === undefined ? "the base has no elements" : faultOf(own, inherited);
}

/**
 * Simplifies a particle for the comparison: removes the groups that the specification calls pointless, such as a
 * sequence of one item, and turns each substitution group into a choice. Undefined if nothing is left.
 */
function tidy(particle: Particle): Particle | undefined {
  const { term } = particle;
  if (term.kind === "wildcard") return particle;
  if (term.kind === "element") {
    const group = substitutionGroupOf(term);
    if (group.length === 1) return particle;
    return grouped(particle, "choice", group.map((member) => ({ ...particle, min: 1, max: 1, term: member })));
  }
  const parts = term.particles.flatMap((child) => {
    const part = tidy(child);
    return part === undefined ? [] : part.term.kind === term.kind && isOnce(part) ? partsOf(part) : [part];
  });
  if (parts.length === 0 && (term.kind !== "choice" || particle.min === 0)) return undefined;
  return parts.length === 1 && isOnce(particle) ? parts[0] : grouped(particle, term.kind, parts);
}

function grouped(particle: Particle, kind: ModelGroup["kind"], particles: readonly Particle[]): Particle {
  return { ...particle, term: { kind, particles, size: 0, depth: 0 } };
}

function isOnce({ min, max }: Range): boolean {
  return min === 1 && max === 1;
}

function partsOf({ term }: Particle): readonly Particle[] {
  return (term as ModelGroup).particles;
}

function faultOf(own: Particle, base: Particle): Fault {
  const { term } = own;
  const inherited = base.term;
  if (inherited.kind === "wildcard") return wildcardFault(own, inherited, base);
  if (term.kind === "element") {
    if (inherited.kind !== "element") return faultOf(grouped({ ...own, min: 1, max: 1 }, inherited.kind, [own]), base);
    if (term.name !== inherited.name) return noCounterpart(own);
    return rangeFault(own, own, base) ?? elementFault(term, inherited);
  }
  if (term.kind === inherited.kind) return rangeFault(own, own, base) ?? orderedFault(own, base);
  if (term.kind === "sequence" && inherited.kind === "all") {
    return rangeFault(own, own, base) ?? unorderedFault(own, base);
  }
  if (term.kind === "sequence" && inherited.kind === "choice") return choicesFault(own, base);
  return `${show(own)} cannot take the place of ${show(base)}`;
}

/** NameAndTypeOK */
function elementFault(own: ElementDeclaration, base: ElementDeclaration): Fault {
  if (own === base) return undefined;
  const subject = `the element ${showName(own.name)}`;
  if (own.nillable && !base.nillable) return `${subject} cannot become nillable`;
  if (!keepsFixedValue(own.constraint, base.constraint)) {
    return `${subject} must stay fixed at ${quote(base.constraint!.text)}`;
  }
  if (own.identities.some((identity) => !base.identities.includes(identity))) return `${subject} cannot gain keys`;
  const unblocked = base.block.find((word) => word !== "list" && word !== "union" && !own.block.includes(word));
  if (unblocked !== undefined) return `${subject} must still block ${unblocked}`;
  if (derivesFrom(own.type, base.type, ["extension"])) return undefined;
  return `the type of ${subject} must be a restriction of the one in the base, which is ${showType(base.type)}`;
}

/** NSCompat, NSSubset and NSRecurseCheckCardinality */
function wildcardFault(own: Particle, wildcard: Wildcard, range: Range): Fault {
  const { term } = own;
  if ("particles" in term) {
    return firstFault(term.particles, (part) => wildcardFault(part, wildcard, ANY_NUMBER)) ??
      rangeFault(own, totalRange(own), range);
  }
  if (term.kind === "element" ? !allows(wildcard, term.name.namespace) : !isSubset(term, wildcard)) {
    return `${show(own)} is not within the base's ${showWildcard(wildcard, "element")}`;
  }
  if (term.kind === "wildcard" && wildcard !== ANY_TYPE.attributeWildcard && !checksAsStrictly(term, wildcard)) {
    return `the processContents of xs:any cannot be weaker than ${quote(wildcard.process)}`;
  }
  return rangeFault(own, own, range);
}

/** Recurse and RecurseLax: the parts keep their order, and only those of a choice may be left out at will. */
function orderedFault(own: Particle, base: Particle): Fault {
  const candidates = partsOf(base);
  const mayBeLeftOut = (part: Particle) => base.term.kind === "choice" || isEmptiable(part);
  let next = 0;
  for (const part of partsOf(own)) {
    let nearMiss: Fault;
    for (;;) {
      const candidate = candidates[next++];
      if (candidate === undefined) return nearMiss ?? noCounterpart(part);
      const fault = faultOf(part, candidate);
      if (fault === undefined) break;
      if (fault !== noCounterpart(part)) nearMiss ??= fault;
      if (!mayBeLeftOut(candidate)) return nearMiss ?? `${show(part)} stands where the base needs ${show(candidate)}`;
    }
  }
  return leftOut(candidates.slice(next).find((part) => !mayBeLeftOut(part)));
}

/** RecurseUnordered: a sequence that restricts an `xs:all`. */
function unorderedFault(own: Particle, base: Particle): Fault {
  const unused = new Set(partsOf(base));
  for (const part of partsOf(own)) {
    const match = [...unused].find((candidate) => faultOf(part, candidate) === undefined);
    if (match === undefined) return noCounterpart(part);
    unused.delete(match);
  }
  return leftOut([...unused].find((part) => !isEmptiable(part)));
}

/** MapAndSum: a sequence that restricts a repeating choice. */
function choicesFault(own: Particle, base: Particle): Fault {
  const parts = partsOf(own);
  const stray = parts.find((part) => partsOf(base).every((candidate) => faultOf(part, candidate) !== undefined));
  if (stray !== undefined) return noCounterpart(stray);
  return rangeFault(own, { min: own.min * parts.length, max: own.max * parts.length }, base);
}

/** Effective Total Range: the least and the most elements that the particle can match. */
function totalRange(particle: Particle): Range {
  const { min, max, term } = particle;
  if (!("particles" in term)) return particle;
  if (term.particles.length === 0) return { min: 0, max: 0 };
  const ranges = term.particles.map(totalRange);
  const isChoice = term.kind === "choice";
  const least = ranges.map((range) => range.min).reduce((a, b) => isChoice ? Math.min(a, b) : a + b);
  const most = ranges.map((range) => range.max).reduce((a, b) => isChoice ? Math.max(a, b) : a + b);
  return { min: min * least, max: most === 0 ? 0 : max * most };
}

function rangeFault(own: Particle, range: Range, base: Range): Fault {
  if (range.min >= base.min && range.max <= base.max) return undefined;
  return `${show(own)} can occur ${showRange(range)}, but in the base ${showRange(base)}`;
}

function firstFault(parts: readonly Particle[], check: (part: Particle) => Fault): Fault {
  for (const part of parts) {
    const fault = check(part);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

function noCounterpart(part: Particle): string {
  return `${show(part)} has no counterpart at its place in the base`;
}

function leftOut(required: Particle | undefined): Fault {
  return required && `${show(required)} of the base cannot be left out`;
}

function show({ term, place }: Particle): string {
  if (term.kind === "element") return `the element ${showName(term.name)}`;
  return `the xs:${term.kind === "wildcard" ? "any" : term.kind} on line ${place.line}`;
}

function showRange({ min, max }: Range): string {
  if (min === max) return min === 1 ? "once" : `${min} times`;
  return max === Infinity ? `${min} or more times` : `${min} to ${max} times`;
}
