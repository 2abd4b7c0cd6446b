/**
 * The declarations that an element takes along when it is cut out of its document. Only a schema can tell whether a
 * value holds names. A declaration too many does no harm, so every namespace that a value may name is taken.
 */

import { declarationName } from "../syntax/namespaces.ts";
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from "./layout.ts";
import type { Tree } from "./tree.ts";

/** A colon between two names, as in `xs:date` or `//a:b[1]/c:*`. The group is the prefix. */
const PREFIXED_NAME = /:(?<=([A-Za-z_\xC0-\uFFFF][\w.\xB7-\uFFFF-]*):)[A-Za-z_*\xC0-\uFFFF]/g;
/** Roughly a list of names: it starts like one, and has only their characters and white space. */
const NAME_LIST = /^\s*[A-Za-z_#\xC0-\uFFFF][\s\w.:#\xB7-\uFFFF-]*$/;
const ONE_UNPREFIXED_NAME = /^\s*[A-Za-z_\xC0-\uFFFF][\w.\xB7-\uFFFF-]*\s*$/;
/** A longer value is not taken for a name or a list of them. It is still searched for prefixed names. */
const LONGEST_LIST = 4096;

/** Gives the `xmlns` attributes of the element's ancestors that it or anything inside it may rely on. */
export function carriedDeclarations(tree: Tree, element: number): Record<string, string> {
  const declarations: Record<string, string> = {};
  const inScope = tree.scopes.around(element);
  // The prefix `xml` is always in scope, and is never declared.
  const carried = new Set(["xml"]);
  for (let node = element, end = tree.end(element); node < end && carried.size < inScope.size; node++) {
    const kind = tree.kind(node);
    const { prefix, uri } = tree.name(node);
    const isInherited = kind === ELEMENT_NODE || (kind === ATTRIBUTE_NODE && prefix !== "");
    if (isInherited && inScope.get(prefix) === uri) carry(prefix);
    if (kind === TEXT_NODE) carryForText(tree.text(node));
    else if (kind === ATTRIBUTE_NODE && prefix !== "xml") carryForAttribute(tree.text(node));
  }
  return declarations;

  function carry(prefix: string): void {
    if (carried.has(prefix) || !inScope.has(prefix)) return;
    carried.add(prefix);
    declarations[declarationName(prefix)] = inScope.get(prefix)!;
  }

  function carryForText(value: string): void {
    if (value.includes(":")) {
      for (const [, prefix] of value.matchAll(PREFIXED_NAME)) carry(prefix);
    } else if (!carried.has("") && value.length <= LONGEST_LIST && ONE_UNPREFIXED_NAME.test(value)) carry("");
  }

  /** A word of a list may be a name in the default namespace, or a prefix by itself, as in `mc:Ignorable="w14 w15"`. */
  function carryForAttribute(value: string): void {
    carryForText(value);
    if (value.length > LONGEST_LIST || !NAME_LIST.test(value)) return;
    for (const word of value.trim().split(/\s+/)) {
      carry(word);
      if (!word.includes(":")) carry("");
    }
  }
}

/** Gives an `xmlns` attribute for every namespace that the element's ancestors have in scope. */
export function inheritedDeclarations(tree: Tree, element: number): Record<string, string> {
  return asDeclarations(tree.scopes.around(element));
}

export function asDeclarations(namespaces: ReadonlyMap<string, string>): Record<string, string> {
  const declared = [...namespaces].filter(([prefix]) => prefix !== "xml");
  return Object.fromEntries(declared.map(([prefix, uri]) => [declarationName(prefix), uri]));
}

/** Gives the `xmlns` attributes that the element needs in order to mean the same where `destination` is in scope. */
export function declarationsFor(
  tree: Tree,
  element: number,
  destination: ReadonlyMap<string, string>,
): Record<string, string> {
  const declarations = carriedDeclarations(tree, element);
  for (const [prefix, uri] of destination) {
    if (declarations[declarationName(prefix)] === uri) delete declarations[declarationName(prefix)];
  }
  if (!destination.get("") || tree.scopes.around(element).get("")) return declarations;
  for (let node = element, end = tree.end(element); node < end; node++) {
    const { prefix, uri } = tree.name(node);
    if (tree.kind(node) === ELEMENT_NODE && prefix === "" && uri === "") return { xmlns: "", ...declarations };
  }
  return declarations;
}
