/** Finds the elements that documents may start with. */
import type { ElementDeclaration, Particle, Schema, Type } from "../xsd/components.ts";
import { substitutesFor } from "../xsd/constraints/substitution.ts";

/** The global elements that `name` means: a local name, or `{uri}name`. */
export function rootsNamed(schema: Schema, name: string): ElementDeclaration[] {
  const [, uri, local] = /^(?:\{(.*)\})?(.*)$/s.exec(name)!;
  return [...schema.elements.values()].filter(({ name }) =>
    name.local === local && (uri ?? name.namespace) === name.namespace
  );
}

/**
 * The global elements that nothing else refers to, or all of them if there is none. Those of an imported namespace
 * count only if the given documents have none, since a library has many elements that one schema leaves unused.
 */
export function defaultRoots(schema: Schema): ElementDeclaration[] {
  const all = [...schema.elements.values()].filter((element) => !element.abstract);
  const own = all.filter(({ name }) => schema.ownNamespaces.has(name.namespace));
  const candidates = own.length > 0 ? own : all;
  const referred = referredElements(schema);
  const unreferred = candidates.filter((element) => !referred.has(element));
  return unreferred.length > 0 ? unreferred : candidates;
}

/** The named types of the given documents, or all if they have none. */
export function ownTypes({ types, ownNamespaces }: Schema): Type[] {
  const own = [...types.values()].filter(({ name }) => ownNamespaces.has(name!.namespace));
  return own.length > 0 ? own : [...types.values()];
}

function referredElements({ elements, types }: Schema): Set<ElementDeclaration> {
  const referred = new Set<ElementDeclaration>();
  const all = new Set<Type>([...types.values(), ...[...elements.values()].map(({ type }) => type)]);
  for (const type of all) {
    const particles: Particle[] = type.kind === "complex" && type.particle ? [type.particle] : [];
    for (const { term } of particles) {
      if ("particles" in term) { for (const particle of term.particles) particles.push(particle); }
      if (term.kind !== "element") continue;
      all.add(term.type);
      for (const element of substitutesFor(term)) if (element.type !== type) referred.add(element);
    }
  }
  return referred;
}
