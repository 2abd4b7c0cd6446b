/** What XSD 1.1 has added, and the `vc:` attributes with which a schema hides that from a processor of XSD 1.0. */
import { builtInType } from "../any_type.ts";
import type { ResolvePrefix } from "../components.ts";
import { XSD_NAMESPACE } from "../qnames.ts";
import { resolveQName } from "../simple/primitives.ts";
import { wordsOf } from "../simple/values.ts";
import { FACETS } from "./grammar.ts";
import type { SchemaNode } from "./node.ts";

export const VERSIONING_NAMESPACE = "http://www.w3.org/2007/XMLSchema-versioning";

const NEWER_ELEMENTS: readonly string[] = [
  "alternative",
  "assert",
  "assertion",
  "defaultOpenContent",
  "explicitTimezone",
  "openContent",
  "override",
];

const NEWER_ATTRIBUTES: readonly string[] = [
  "defaultAttributes",
  "defaultAttributesApply",
  "inheritable",
  "notNamespace",
  "notQName",
  "targetNamespace",
  "xpathDefaultNamespace",
];

export const NEWER_TYPES: readonly string[] = [
  "anyAtomicType",
  "dateTimeStamp",
  "dayTimeDuration",
  "error",
  "yearMonthDuration",
];

/** Whether a child that XSD 1.0 does not allow here is a feature of XSD 1.1. */
export function isNewerChild(parent: SchemaNode, { kind }: SchemaNode): boolean {
  return NEWER_ELEMENTS.includes(kind) || (parent.kind === "all" && (kind === "any" || kind === "group"));
}

/** Whether an attribute that XSD 1.0 does not allow here is a feature of XSD 1.1. */
export function isNewerAttribute({ kind }: SchemaNode, name: string): boolean {
  return NEWER_ATTRIBUTES.includes(name) || (name === "ref" && ["unique", "key", "keyref"].includes(kind));
}

/** Whether the attribute `vc:name` tells a processor of XSD 1.0 to leave its element out. */
export function versionExcludes(name: string, value: string, resolve: ResolvePrefix): boolean {
  if (name === "minVersion") return Number(value) > 1;
  if (name === "maxVersion") return Number(value) <= 1;
  const [, subject, condition] = /^(type|facet)(Available|Unavailable)$/.exec(name) ?? [];
  if (subject === undefined) return false;
  const available = wordsOf(value).every((word) => {
    const [namespace, local = ""] = resolveQName(word, resolve) ?? [];
    if (namespace !== XSD_NAMESPACE) return false;
    return subject === "facet" ? FACETS.includes(local) : builtInType(local) !== undefined;
  });
  return available === (condition === "Unavailable");
}
