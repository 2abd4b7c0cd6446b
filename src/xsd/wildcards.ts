/** Wildcards as sets of namespaces: Part 1, sections 3.10.4 and 3.10.6. */
import { printable } from "../syntax/fault.ts";
import type { Wildcard } from "./components.ts";
import { listOf, showNamespace } from "./qnames.ts";

const STRENGTHS = ["skip", "lax", "strict"];

export function allows({ negated, namespaces }: Wildcard, namespace: string): boolean {
  return namespaces.includes(namespace) !== negated;
}

/** The result has the `processContents` of `a`. */
export function intersect(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, a.negated && b.negated, (namespace) => allows(a, namespace) && allows(b, namespace));
}

/** The result has the `processContents` of `a`. */
export function unite(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, a.negated || b.negated, (namespace) => allows(a, namespace) || allows(b, namespace));
}

export function overlap(a: Wildcard, b: Wildcard): boolean {
  const { negated, namespaces } = intersect(a, b);
  return negated || namespaces.length > 0;
}

export function isSubset(part: Wildcard, whole: Wildcard): boolean {
  return !overlap(part, { ...whole, negated: !whole.negated });
}

export function checksAsStrictly(a: Wildcard, b: Wildcard): boolean {
  return STRENGTHS.indexOf(a.process) >= STRENGTHS.indexOf(b.process);
}

/** `noun` is "element" or "attribute". */
export function showWildcard({ negated, namespaces }: Wildcard, noun: string): string {
  if (!negated) return `any ${noun} in ${listOf(namespaces.map(showNamespace)) || "an empty list of namespaces"}`;
  if (namespaces.length === 0) return `any ${noun}`;
  const excluded = namespaces.find((namespace) => namespace !== "");
  return `any ${noun} in a namespace${excluded === undefined ? "" : ` other than "${printable(excluded)}"`}`;
}

function combine(a: Wildcard, b: Wildcard, negated: boolean, isAllowed: (namespace: string) => boolean): Wildcard {
  const mentioned = [...new Set([...a.namespaces, ...b.namespaces])];
  return { ...a, negated, namespaces: mentioned.filter((namespace) => isAllowed(namespace) !== negated) };
}
