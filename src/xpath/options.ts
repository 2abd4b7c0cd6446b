/** What an expression is given, and what it gives. */

import type { NamespaceOptions } from "../syntax/namespace_options.ts";
import type { XmlNode } from "../tree/node.ts";

/** The value of an XPath expression. A node-set is an array in document order. */
export type XPathValue = string | number | boolean | XmlNode[];

/** What an expression's prefixes and variables stand for. */
export interface XPathOptions extends NamespaceOptions {
  /** Values by name, without the `$`. A node, or an array of nodes of one document, is a node-set. */
  variables?: Readonly<Record<string, string | number | boolean | XmlNode | readonly XmlNode[]>>;
}
