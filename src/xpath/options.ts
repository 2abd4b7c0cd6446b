/** What an expression is given, and what it gives. */

import type { NamespaceOptions } from "../syntax/namespace_options.ts";
import type { XmlNode } from "../tree/node.ts";

/** The value of an XPath expression. A node-set is an array in document order. */
export type XPathValue = string | number | boolean | XmlNode[];

/** A function of the caller's. It is given each argument as an {@link XPathValue}, and returns what a variable may hold. */
// deno-lint-ignore no-explicit-any
export type XPathFunction = (...args: any[]) => XPathValue | XmlNode | readonly XmlNode[] | undefined | null;

/** What an expression's prefixes, variables and own functions stand for. */
export interface XPathOptions extends NamespaceOptions {
  /** Values by name, without the `$`. A node, or an array of nodes of one document, is a node-set. */
  variables?: Readonly<Record<string, string | number | boolean | XmlNode | readonly XmlNode[]>>;
  /** Functions by their names as the expression writes them. Returning nothing gives the empty node-set. */
  functions?: Readonly<Record<string, XPathFunction>>;
}

/** What a caller gave under a name. A name such as `constructor` must not find what every object inherits. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
