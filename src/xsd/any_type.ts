/** The type from which all others derive, and which allows anything: Part 1, section 3.4.7. */
import type { ComplexType, Type, Wildcard } from "./components.ts";
import { showName, XSD_NAMESPACE } from "./qnames.ts";
import { BUILT_IN_TYPES } from "./simple/built_in.ts";

/** A type that takes any attributes and content, and treats them as `process` says. */
export function openType(process: Wildcard["process"]): ComplexType {
  const wildcard: Wildcard = { kind: "wildcard", negated: true, namespaces: [], process };
  const place = { location: XSD_NAMESPACE, line: 1, column: 1 };
  const particles = [{ min: 0, max: Infinity, term: wildcard, place }];
  return {
    kind: "complex",
    name: { namespace: XSD_NAMESPACE, local: "anyType" },
    base: undefined,
    derivation: "restriction",
    abstract: false,
    final: [],
    block: [],
    attributes: new Map(),
    attributeWildcard: wildcard,
    simple: undefined,
    particle: { min: 1, max: 1, term: { kind: "sequence", particles, size: 2, depth: 1 }, place },
    mixed: true,
  };
}

export const ANY_TYPE: ComplexType = openType("lax");

export function builtInType(local: string): Type | undefined {
  return local === "anyType" ? ANY_TYPE : BUILT_IN_TYPES.get(local);
}

/** The type of an element's text, if it can hold nothing else. */
export function textTypeOf(type: Type): ComplexType["simple"] {
  return type.kind === "simple" ? type : type.simple;
}

export function showType({ name }: Type): string {
  return name === undefined ? "an unnamed type" : `the type ${showName(name)}`;
}
