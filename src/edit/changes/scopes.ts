/** What an element inherits from its ancestors: namespace bindings and `xml:space`. */

import { declaredPrefix, XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { DECLARATION } from "../../tree/layout.ts";
import type { LiveDocument } from "../document/document.ts";
import type { LiveNode } from "../document/node.ts";

export interface Scope {
  /** URIs by prefix; the default namespace has the prefix `""`. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** `xml:space` says that white space is content. */
  readonly preservesSpace: boolean;
}

export const OUTERMOST: Scope = {
  namespaces: /* @__PURE__ */ new Map([["xml", XML_NAMESPACE]]),
  preservesSpace: false,
};

/**
 * Caches the scopes that it works out, so an instance is valid for one edit only. Elements that declare nothing share
 * their parent's scope.
 */
export class Scopes {
  readonly #document: LiveDocument;
  readonly #known = new Map<LiveNode, Scope>();

  constructor(document: LiveDocument) {
    this.#document = document;
  }

  inside(element: LiveNode): Scope {
    const unknown = [];
    let node = element.parent;
    for (; node !== undefined && !this.#known.has(node); node = node.parent) unknown.push(node);
    let scope = node === undefined ? OUTERMOST : this.#known.get(node)!;
    for (const ancestor of unknown.reverse()) this.#known.set(ancestor, scope = this.#enter(scope, ancestor));
    return this.#known.get(element) ?? this.#enter(scope, element);
  }

  #enter(outer: Scope, element: LiveNode): Scope {
    const document = this.#document;
    let namespaces: Map<string, string> | undefined;
    let { preservesSpace } = outer;
    for (const attribute of document.inside(element).attributes) {
      const name = document.name(attribute);
      if (name.qname === "xml:space") preservesSpace = document.store.value(attribute.id) !== "default";
      if (attribute.kind !== DECLARATION) continue;
      (namespaces ??= new Map(outer.namespaces)).set(declaredPrefix(name), document.store.value(attribute.id));
    }
    if (namespaces === undefined && preservesSpace === outer.preservesSpace) return outer;
    return { namespaces: namespaces ?? outer.namespaces, preservesSpace };
  }
}
