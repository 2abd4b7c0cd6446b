/** Spells the steps of the paths that the command prints. */
import { printable } from "../syntax/fault.ts";
import { XML_NAMESPACE } from "../syntax/namespaces.ts";

type Name = { readonly prefix: string; readonly localName: string; readonly qname: string };
export type Speller = (name: Name, uri: string, isAttribute: boolean) => string;

/**
 * Spells names as `select` matches them under the same `--ns`; a namespace that has no prefix there shows its URI.
 * Without `--ns` there is no speller, and names stay as they are written.
 */
export function speller(namespaces: Record<string, string> | undefined): Speller | undefined {
  if (!namespaces) return undefined;
  const bound = Object.entries({ ...namespaces, xml: XML_NAMESPACE }).filter(([prefix]) => prefix !== "");
  const prefixes = new Map(bound.map(([prefix, uri]) => [uri, `${prefix}:`]));
  return ({ prefix, localName, qname }, uri, isAttribute) => {
    if (prefix !== "" && uri === "") return qname;
    const unprefixed = isAttribute ? "" : namespaces[""] ?? "";
    return (uri === unprefixed ? "" : prefixes.get(uri) ?? `{${printable(uri)}}`) + localName;
  };
}
