/** What an expression is given, and what it gives. */

import type { XmlNode } from "../tree/node.ts";

/** The value of an XPath expression. A node-set is an array in document order. */
export type XPathValue = string | number | boolean | XmlNode[];

/** What an expression's prefixes and variables stand for. */
export interface XPathOptions {
  /**
   * URIs by prefix. Without this option, names match as the document writes them. With it, they match by URI, and an
   * unprefixed name is in no namespace, unless the key `""` gives one for elements.
   */
  xpathNamespaces?: Readonly<Record<string, string>>;
  /** Values by name, without the `$`. A node, or an array of nodes of one document, is a node-set. */
  variables?: Readonly<Record<string, string | number | boolean | XmlNode | readonly XmlNode[]>>;
}
