/** When one type may stand for another: Part 1, sections 3.4.6 and 3.14.6. */
import { ANY_TYPE } from "../any_type.ts";
import type { Derivations, Particle, Type, ValueConstraint } from "../components.ts";
import { keyOf } from "../simple/values.ts";

/** Whether `type` is `base`, or derives from it by no step that is `blocked`. */
export function derivesFrom(type: Type, base: Type, blocked: Derivations): boolean {
  for (let step = type; step !== ANY_TYPE; step = step.base ?? ANY_TYPE) {
    if (step === base) return true;
    if (blocked.includes(step.kind === "complex" ? step.derivation : "restriction")) return false;
  }
  if (base.kind === "complex") return base === ANY_TYPE;
  return base.members !== undefined && base.members.some((member) => derivesFrom(type, member, blocked));
}

/** Whether the particle can match empty content. */
export function isEmptiable({ min, term }: Particle): boolean {
  if (min === 0) return true;
  if (!("particles" in term)) return false;
  return term.kind === "choice" && term.particles.length > 0
    ? term.particles.some(isEmptiable)
    : term.particles.every(isEmptiable);
}

/** Whether the type has mixed content and requires no child element, so that text alone is valid. */
export function takesPlainText(type: Type): boolean {
  return type.kind === "complex" && type.mixed && isEmptiable(type.particle!);
}

/** Whether `own` is fixed at the same value as `inherited`, if that is fixed. */
export function keepsFixedValue(own: ValueConstraint | undefined, inherited: ValueConstraint | undefined): boolean {
  if (!inherited?.fixed) return true;
  if (!own?.fixed) return false;
  if (own.value === undefined || inherited.value?.type.builtIn === "anySimpleType") return own.text === inherited.text;
  return inherited.value === undefined ? own.text === inherited.text : keyOf(own.value) === keyOf(inherited.value);
}
