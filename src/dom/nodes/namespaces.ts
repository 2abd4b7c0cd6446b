/** The namespaces in scope at a node. */

import { declaredPrefix, XML_NAMESPACE, XMLNS_NAMESPACE } from "../../syntax/namespaces.ts";
import { DOCUMENT } from "../constants.ts";
import type { Document } from "./document.ts";
import type { Element } from "./element.ts";
import type { Node } from "./node.ts";
import { holderOf, isElement } from "./walk.ts";

/** The element at which a look-up starts. */
function startOf(node: Node): Element | null {
  if (node.nodeType === DOCUMENT) return (node as Document).documentElement;
  const start = isElement(node) ? node : holderOf(node);
  return isElement(start) ? start : null;
}

/** What the names and the declarations bind, from the node outwards. The default namespace has the prefix `""`. */
export function* bindingsAt(node: Node): Generator<[prefix: string, uri: string]> {
  for (let element = startOf(node); element !== null; element = element.parentElement) {
    if (element._name.uri !== "") yield [element._name.prefix, element._name.uri];
    for (const { _name, value } of element.attributes) {
      if (_name.uri === XMLNS_NAMESPACE) yield [declaredPrefix(_name), value];
    }
  }
}

/** The binding that counts for each prefix. */
export function namespacesAt(node: Node): Map<string, string> {
  const namespaces = new Map([...bindingsAt(node)].reverse());
  for (const [prefix, uri] of namespaces) if (uri === "") namespaces.delete(prefix);
  return namespaces;
}

export function locateNamespace(node: Node, wanted: string): string | null {
  if (startOf(node) === null) return null;
  if (wanted === "xml") return XML_NAMESPACE;
  if (wanted === "xmlns") return XMLNS_NAMESPACE;
  for (const [prefix, uri] of bindingsAt(node)) if (prefix === wanted) return uri || null;
  return null;
}

export function locatePrefix(node: Node, wanted: string): string | null {
  for (const [prefix, uri] of bindingsAt(node)) if (uri === wanted && uri !== "" && prefix !== "") return prefix;
  return null;
}
