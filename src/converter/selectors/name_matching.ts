/** Matches the name of a node against a name test, as XPath does. */

import { showName } from "../../paths/near_misses.ts";
import type { Namespaces } from "../../syntax/namespace_options.ts";
import { XML_NAMESPACE, XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import type { NameTest } from "../../xpath/ast.ts";
import { spelling } from "../../xpath/expressions.ts";

/** Stands for text nodes among the names of children. */
export const TEXT_NAME = "#text";

/** The key under which an object keeps the type that its element names. */
export const TYPE_KEY = "xsi:type";

/** What the tape's names and the tree's have in common. */
export interface NodeName {
  readonly prefix: string;
  readonly localName: string;
}

/** The URI that a prefix of the schema stands for. The default namespace does not hold for attributes. */
export function uriOfPrefix(prefix: string, namespaces: Namespaces, isAttribute: boolean): string | undefined {
  if (prefix === "xml") return XML_NAMESPACE;
  if (prefix === "" && isAttribute) return "";
  return Object.hasOwn(namespaces, prefix) ? namespaces[prefix] : prefix === "" ? "" : undefined;
}

/** With `namespaces` names match by URI, and without them as they are written. */
export function matchesName(
  { prefix, localName }: NodeName,
  name: NodeName,
  uri: string,
  namespaces: Namespaces | undefined,
  isAttribute: boolean,
): boolean {
  if (localName === "*" ? prefix === "" : prefix === "*") return localName === "*" || localName === name.localName;
  if (localName !== "*" && localName !== name.localName) return false;
  if (namespaces === undefined) return prefix === name.prefix;
  // A name with an undeclared prefix has no URI, but must not match a test for a name in no namespace.
  return uri === uriOfPrefix(prefix, namespaces, isAttribute) && (uri !== "" || name.prefix === "");
}

/** Whether some element could match both tests. */
export function mayBeSameName(one: NameTest, other: NameTest, namespaces: Namespaces | undefined): boolean {
  const isAny = ({ prefix, localName }: NameTest) => prefix === "*" || (prefix === "" && localName === "*");
  if (one.localName !== other.localName && one.localName !== "*" && other.localName !== "*") return false;
  if (isAny(one) || isAny(other) || one.prefix === other.prefix) return true;
  const uri = namespaces && uriOfPrefix(one.prefix, namespaces, false);
  return uri !== undefined && uri === uriOfPrefix(other.prefix, namespaces!, false);
}

/** Whether an attribute is that one of `xsi`. A fragment may have lost the declaration of the usual prefix. */
export function isXsi(name: NodeName, uri: string, localName: string): boolean {
  return name.localName === localName && (uri === XSI_NAMESPACE || (uri === "" && name.prefix === "xsi"));
}

/** A test and a name that fails it, as messages show them: with their namespaces, if those differ. */
export function contrast(
  test: NameTest,
  name: NodeName,
  uri: string,
  namespaces: Namespaces | undefined,
  isAttribute: boolean,
): [wanted: string, found: string] {
  const wanted = namespaces && uriOfPrefix(test.prefix, namespaces, isAttribute);
  const differs = wanted !== undefined && wanted !== uri;
  const show = (each: NodeName, uri?: string) => showName({ qname: spelling(each), uri: differs ? uri : undefined });
  return [show(test, wanted), show(name, uri)];
}
