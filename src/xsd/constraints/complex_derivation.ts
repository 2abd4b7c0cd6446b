/** What a complex type must keep of its base: Part 1, section 3.4.6. */
import { quote } from "../../syntax/fault.ts";
import { ANY_TYPE, showType } from "../any_type.ts";
import type { AttributeSet, AttributeUse, ComplexType } from "../components.ts";
import type { XsdPlace } from "../error.ts";
import { showName } from "../qnames.ts";
import type { Tolerance } from "../tolerance.ts";
import { allows, checksAsStrictly, isSubset } from "../wildcards.ts";
import { derivesFrom, isEmptiable, keepsFixedValue } from "./derivation.ts";
import { particleRestrictionFault } from "./particle_restriction.ts";

export function checkDerivation(type: ComplexType, place: XsdPlace, tolerance: Tolerance): void {
  const { base } = type;
  if (base?.kind !== "complex" || base === ANY_TYPE) return;
  const fault = type.derivation === "extension"
    ? returningAttributeFault(type, base)
    : attributeRestrictionFault(type, base) ?? contentRestrictionFault(type, base);
  if (fault === undefined) return;
  tolerance.excuse("invalid_derivation", `This is no valid ${type.derivation} of ${showType(base)}: ${fault}`, place);
}

/** An extension cannot add back, with an unrelated type, an attribute that a restriction removed (clause 1.5). */
function returningAttributeFault(type: ComplexType, base: ComplexType): string | undefined {
  if (type.attributes === base.attributes) return undefined;
  const added = [...type.attributes.values()].filter(({ name }) => !base.attributes.has(name));
  for (let ancestor = base.base; ancestor?.kind === "complex"; ancestor = ancestor.base) {
    for (const use of added) {
      const removed = ancestor.attributes.get(use.name);
      if (removed === undefined || derivesFrom(use.type, removed.type, [])) continue;
      return `the attribute ${showName(use.name)} has another type in ${showType(ancestor)}`;
    }
  }
  return undefined;
}

export function attributeRestrictionFault(own: AttributeSet, base: AttributeSet): string | undefined {
  if (own.attributes !== base.attributes) {
    for (const use of own.attributes.values()) {
      const fault = useFault(use, base);
      if (fault !== undefined) return `the attribute ${showName(use.name)} ${fault}`;
    }
    for (const { name, required } of base.attributes.values()) {
      if (required && !own.attributes.get(name)?.required) return `the attribute ${showName(name)} must stay required`;
    }
  }
  const wildcard = own.attributeWildcard;
  const inherited = base.attributeWildcard;
  if (wildcard === undefined) return undefined;
  if (inherited === undefined || !isSubset(wildcard, inherited)) {
    return "xs:anyAttribute allows more than the base does";
  }
  if (checksAsStrictly(wildcard, inherited)) return undefined;
  return `the processContents of xs:anyAttribute cannot be weaker than ${quote(inherited.process)}`;
}

function useFault({ name, type, constraint }: AttributeUse, base: AttributeSet): string | undefined {
  const inherited = base.attributes.get(name);
  if (inherited === undefined) {
    return base.attributeWildcard && allows(base.attributeWildcard, name.namespace) ? undefined : "is not in the base";
  }
  if (!derivesFrom(type, inherited.type, [])) return `must have a type derived from ${showType(inherited.type)}`;
  if (keepsFixedValue(constraint, inherited.constraint)) return undefined;
  return `must stay fixed at ${quote(inherited.constraint!.text)}`;
}

/** Simple content was checked when it was built. */
function contentRestrictionFault({ simple, particle, mixed }: ComplexType, base: ComplexType): string | undefined {
  if (simple !== undefined) return undefined;
  if (base.simple !== undefined) return "the base holds text alone, so it needs xs:simpleContent";
  if (mixed && !base.mixed) return "it is mixed, and the base is not";
  if (particle === undefined) {
    return base.particle === undefined || isEmptiable(base.particle) ? undefined : "the base cannot be empty";
  }
  return particleRestrictionFault(particle, base.particle);
}
