/** Which elements may stand for another: Part 1, section 3.3.6. */
import type { Derivations, ElementDeclaration, Type } from "../components.ts";

/** Sums up the derivation steps from a base type to a derived one: the methods that they use, and those blocked. */
interface Descent {
  readonly used: Derivations;
  readonly blocked: Derivations;
}

/** The elements that may appear where `head` is named, itself first even if it is abstract. */
export function substitutesFor(head: ElementDeclaration): ElementDeclaration[] {
  return substitutionGroupOf(head).filter((member) => member === head || !member.abstract);
}

/** The head, and the members of its group that it does not block, abstract or not. */
export function substitutionGroupOf(head: ElementDeclaration): ElementDeclaration[] {
  const group = [head];
  if (head.members.length === 0 || head.block.includes("substitution")) return group;
  for (const { members } of group) for (const member of members) group.push(member);
  const descents = new Map<Type | undefined, Descent>();
  // A member type of a union may replace the union without having it as a base. Its chain of bases then never meets
  // `head.type`, and ends at `undefined`.
  for (const top of [head.type, undefined]) descents.set(top, { used: [], blocked: head.block });
  return group.filter((member) => {
    const { used, blocked } = descentTo(member.type, descents);
    return member === head || !used.some((derivation) => blocked.includes(derivation));
  });
}

/** Caches the result for each base on the way, so that a long chain of derived types is walked only once. */
function descentTo(type: Type, descents: Map<Type | undefined, Descent>): Descent {
  const line: Type[] = [];
  for (let step: Type | undefined = type; !descents.has(step); step = step!.base) line.push(step!);
  for (const step of line.reverse()) {
    const { used, blocked } = descents.get(step.base)!;
    descents.set(step, {
      used: joined(used, [step.kind === "complex" ? step.derivation : "restriction"]),
      blocked: joined(blocked, step.base?.kind === "complex" ? step.base.block : []),
    });
  }
  return descents.get(type)!;
}

function joined(a: Derivations, b: Derivations): Derivations {
  return b.every((derivation) => a.includes(derivation)) ? a : [...a, ...b];
}
