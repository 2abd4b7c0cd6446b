/** What an element inherits from its ancestors: namespace bindings and `xml:space`. */

import { InScope } from "../../reading/prefixes.ts";
import { declaredPrefix } from "../../syntax/namespaces.ts";
import { DECLARATION } from "../../tree/layout.ts";
import { nameTest } from "../../xpath/expressions.ts";
import type { Editable } from "../document/editable.ts";
import type { LiveNode, Scope } from "../document/node.ts";

/** Elements that declare nothing share their parent's scope. */
export function scopeIn(document: Editable, element: LiveNode): Scope {
  const { scopeChanges } = document;
  if (element.inside?.scope?.asOf === scopeChanges) return element.inside.scope;
  const unknown = [];
  let node: LiveNode | undefined = element;
  for (; node !== undefined && node.inside?.scope?.asOf !== scopeChanges; node = node.parent) unknown.push(node);
  let scope = node?.inside?.scope ??
    { prefixes: new InScope(undefined, 0), preservesSpace: false, asOf: scopeChanges };
  while ((node = unknown.pop())) document.inside(node).scope = scope = enter(document, scope, node);
  return scope;
}

function enter(document: Editable, outer: Scope, element: LiveNode): Scope {
  let { prefixes, preservesSpace } = outer;
  for (const attribute of document.inside(element).attributes) {
    const { qname } = document.name(attribute);
    if (qname === "xml:space") preservesSpace = document.value(attribute) !== "default";
    if (attribute.kind !== DECLARATION) continue;
    if (prefixes === outer.prefixes) prefixes = new InScope(prefixes, 0);
    prefixes.declare(declaredPrefix(nameTest(qname)), document.value(attribute));
  }
  const isSame = prefixes === outer.prefixes && preservesSpace === outer.preservesSpace;
  return isSame ? outer : { ...outer, prefixes, preservesSpace };
}
