/** `xs:any` and `xs:anyAttribute`: Part 1, section 3.10.2. */
import type { Wildcard } from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { needsXsd11 } from "../error.ts";
import { wordsOf } from "../simple/values.ts";
import type { Context } from "./context.ts";

export function buildWildcard(context: Context, { attributes, document }: SchemaNode): Wildcard {
  const written = attributes.get("namespace") ?? "##any";
  const keywords = new Map([
    ["##any", []],
    ["##other", [document.namespace, ""]],
    ["##targetNamespace", [document.namespace]],
    ["##local", [""]],
  ]);
  const namespaces = [...new Set(wordsOf(written).flatMap((word) => keywords.get(word) ?? word))];
  for (const namespace of namespaces) context.definitions.names.addNamespace(namespace);
  const process = (attributes.get("processContents") ?? "strict") as Wildcard["process"];
  return { kind: "wildcard", negated: written === "##any" || written === "##other", namespaces, process };
}

/**
 * Throws unless XSD 1.0 can express the wildcard. A negated one may exclude nothing, or the names in no namespace, or
 * those names and one namespace, as `##other` does.
 */
export function expressible(wildcard: Wildcard, node: SchemaNode): Wildcard {
  const { negated, namespaces } = wildcard;
  if (!negated || namespaces.length === 0 || (namespaces.length <= 2 && namespaces.includes(""))) return wildcard;
  throw needsXsd11("The set of namespaces that these xs:anyAttribute allow together", node);
}
