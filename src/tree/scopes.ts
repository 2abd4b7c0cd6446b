/** What an element takes from its ancestors: namespaces and `xml:lang`. */

import { declaredPrefix, XML_NAMESPACE } from "../syntax/namespaces.ts";
import { ATTRIBUTE_NODE, DECLARATION, ELEMENT_NODE, NONE } from "./layout.ts";
import type { Tree } from "./tree.ts";

/** The namespaces and `xml:lang` that a tree inherits, if it is only a part of its document. */
export interface Inherited {
  /** URIs by prefix; the default namespace has the prefix `""`. */
  readonly namespaces?: ReadonlyMap<string, string>;
  readonly language?: string;
}

type Binding = readonly [prefix: string, uri: string];

/** The distance between the numbers of two namespace nodes. A double holds it exactly beside any node's number. */
const NAMESPACE_STEP = 1 / (1 << 24);

export class Scopes {
  readonly #tree: Tree;
  readonly #inherited: Inherited | undefined;
  #declarations: Int32Array | undefined;
  #languages: Int32Array | undefined;
  /** The last result of `namespaces`, with the nearest `xmlns` attribute, which neighbours nearly always share. */
  #last: { declaration: number; namespaces: Map<string, string>; bindings?: Binding[] } | undefined;

  constructor(tree: Tree, inherited: Inherited | undefined) {
    this.#tree = tree;
    this.#inherited = inherited;
  }

  /** The value of the nearest `xml:lang`. */
  language(node: number): string | undefined {
    const tree = this.#tree;
    this.#languages ??= this.#indexNearest((at) =>
      tree.kind(at) === ATTRIBUTE_NODE && tree.name(at).qname === "xml:lang"
    );
    const attribute = this.#languages[tree.kind(node) <= ELEMENT_NODE ? node : tree.parent(node)];
    return attribute === NONE ? this.#inherited?.language : tree.text(attribute);
  }

  /** The namespaces in scope at an element or the document node, by prefix, from `xml` inwards. */
  namespaces(element: number): ReadonlyMap<string, string> {
    const tree = this.#tree;
    const nearest = this.#declarations ??= this.#indexNearest((at) => tree.kind(at) === DECLARATION);
    const last = this.#last;
    let declaration = nearest[element];
    if (declaration === last?.declaration) return last.namespaces;

    const declarers = [];
    while (declaration !== NONE && declaration !== last?.declaration) {
      const declarer = tree.parent(declaration);
      declarers.push(declarer);
      declaration = nearest[tree.parent(declarer)];
    }
    const namespaces = declaration === last?.declaration ? new Map(last.namespaces) : this.#outermost();
    for (const declarer of declarers.reverse()) this.#declare(declarer, namespaces);
    this.#last = { declaration: nearest[element], namespaces };
    return namespaces;
  }

  /** The namespaces in scope at an element's parent. For the root element, this avoids building the index. */
  around(element: number): ReadonlyMap<string, string> {
    return element === this.#tree.root ? this.#outermost() : this.namespaces(this.#tree.parent(element));
  }

  /** The namespace nodes of an element. */
  namespaceNodes(element: number): number[] {
    return this.#bindings(element).map((_, index) => element + (index + 1) * NAMESPACE_STEP);
  }

  /** The prefix and URI of a namespace node. */
  binding(node: number): Binding {
    const element = node | 0;
    return this.#bindings(element)[(node - element) / NAMESPACE_STEP - 1];
  }

  #bindings(element: number): Binding[] {
    const namespaces = this.namespaces(element);
    return this.#last!.bindings ??= [...namespaces];
  }

  #outermost(): Map<string, string> {
    const namespaces = new Map([["xml", XML_NAMESPACE]]);
    for (const [prefix, uri] of this.#inherited?.namespaces ?? []) if (uri !== "") namespaces.set(prefix, uri);
    return namespaces;
  }

  #declare(element: number, namespaces: Map<string, string>): void {
    const tree = this.#tree;
    for (let node = element + 1, end = tree.content(element); node < end; node++) {
      if (tree.kind(node) !== DECLARATION) continue;
      const prefix = declaredPrefix(tree.name(node));
      const uri = tree.text(node);
      if (uri === "") namespaces.delete(prefix);
      else namespaces.set(prefix, uri);
    }
  }

  /** Maps each element to an attribute that passes `isWanted`, on the element or on its nearest ancestor with one. */
  #indexNearest(isWanted: (attribute: number) => boolean): Int32Array {
    const tree = this.#tree;
    const nearest = new Int32Array(tree.size);
    nearest[0] = NONE;
    for (let node = 1; node < tree.size; node++) {
      const kind = tree.kind(node);
      if (kind === ELEMENT_NODE) nearest[node] = nearest[tree.parent(node)];
      else if (kind >= ATTRIBUTE_NODE && isWanted(node)) nearest[tree.parent(node)] = node;
    }
    return nearest;
  }
}
