/** Functions on nodes and on names (Functions and Operators, sections 2, 11, 14 and 15.5). */

import { isNcName, isQName } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { ELEMENT_NODE, NONE } from "../../tree/tree.ts";
import { inDocumentOrder } from "../../xpath/order.ts";
import { isLanguage } from "../../xpath/values.ts";
import type { Library } from "../expressions/calls.ts";
import { resolveName } from "../expressions/types.ts";
import { fail, WRONG_TYPE } from "../values/failure.ts";
import { NodeItem, QName, Typed } from "../values/items.ts";
import { EMPTY, itemsOfNodes } from "../values/sequences.ts";
import { anyUri, resolveUri } from "./uris.ts";

export const NODE_FUNCTIONS: Library = {
  "name": ["node?=.", "string", (item?: NodeItem) => item?.tree.name(item.node).qname ?? ""],
  "local-name": ["node?=.", "string", (item?: NodeItem) => item?.tree.name(item.node).localName ?? ""],
  "namespace-uri": ["node?=.", "anyURI", (item?: NodeItem) => anyUri(item?.tree.name(item.node).uri ?? "")],
  "node-name": ["node!", "QName?", nodeName],
  "nilled": ["node!", "boolean?", ({ tree, node }: NodeItem) => tree.kind(node) === ELEMENT_NODE ? false : undefined],
  "root": ["node!=.", "node", ({ tree }: NodeItem) => new NodeItem(tree, 0), "document"],
  "base-uri": ["node!=.", "anyURI?", baseUri, "document"],
  "document-uri": ["node!", "anyURI?", () => undefined],
  "lang": [
    "text node=.",
    "boolean",
    (wanted: string, { tree, node }: NodeItem) => isLanguage(tree.scopes.language(node), wanted),
    "scope",
  ],
  "id": ["string* node=.", "node*", elementsWithIds, "document"],
  "element-with-id": ["string* node=.", "node*", elementsWithIds, "document"],
  "idref": ["string* node=.", "node*", () => EMPTY, "document"],
  "doc": ["string!", "node", noDocument],
  "doc-available": ["string?", "boolean", () => false],
  "collection": ["string?=", "node*", noDocument],

  "QName": ["text string", "QName", qualifiedName],
  "resolve-QName": [
    "string! node",
    "QName",
    (name: string, element: NodeItem) => resolveName(name, (prefix) => namespacesAt(element).get(prefix), "FOCA0002"),
    "scope",
  ],
  "prefix-from-QName": [
    "QName!",
    "NCName?",
    ({ prefix }: QName) => prefix === "" ? undefined : new Typed("NCName", prefix),
  ],
  "local-name-from-QName": ["QName!", "NCName", ({ localName }: QName) => new Typed("NCName", localName)],
  "namespace-uri-from-QName": ["QName!", "anyURI", ({ uri }: QName) => anyUri(uri)],
  "namespace-uri-for-prefix": ["text node", "anyURI?", uriForPrefix, "scope"],
  "in-scope-prefixes": ["node", "string*", (element: NodeItem) => [...namespacesAt(element).keys()], "scope"],
};

function nodeName({ tree, node }: NodeItem): QName | undefined {
  const { qname, uri } = tree.name(node);
  return qname === "" ? undefined : new QName(uri, qname);
}

/** A document has no URI of its own, so only `xml:base` gives one. */
function baseUri({ tree, node }: NodeItem): Typed | undefined {
  const bases: string[] = [];
  for (let at = node; at !== NONE; at = tree.parent(at)) {
    const attribute = tree.attributes(at).find((each) => tree.name(each).qname === "xml:base");
    if (attribute !== undefined) bases.push(tree.text(attribute));
  }
  return bases.length === 0 ? undefined : anyUri(bases.reduceRight((base, relative) => resolveUri(relative, base)));
}

function elementsWithIds(lists: string[], { tree }: NodeItem): NodeItem[] {
  const ids = lists.flatMap((list) => list.split(/[ \t\r\n]+/)).filter(isNcName);
  return itemsOfNodes(tree, inDocumentOrder(ids.map((id) => tree.elementWithId(id)).filter((node) => node !== NONE)));
}

function noDocument(uri = ""): never {
  fail("FODC0002", `There is no document at ${quote(uri)}: pass it in a variable`);
}

function qualifiedName(uri: string, name: string): QName {
  if (!isQName(name)) fail("FOCA0002", `${quote(name)} is not a valid xs:QName`);
  if (uri === "" && name.includes(":")) {
    fail("FOCA0002", `The name ${quote(name)} has a prefix, so it needs a namespace`);
  }
  return new QName(uri, name);
}

function uriForPrefix(prefix: string, element: NodeItem): Typed | undefined {
  const uri = namespacesAt(element).get(prefix);
  return uri === undefined ? undefined : anyUri(uri);
}

function namespacesAt({ tree, node }: NodeItem): ReadonlyMap<string, string> {
  return tree.kind(node) === ELEMENT_NODE
    ? tree.scopes.namespaces(node)
    : fail(WRONG_TYPE, "Only an element has namespaces");
}
