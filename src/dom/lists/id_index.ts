/** The elements of a document by their IDs, kept right through changes, for `getElementById` and XPath's `id()`. */

import { wordsOf } from "../names.ts";
import type { Element } from "../nodes/element.ts";
import type { Node } from "../nodes/node.ts";
import { findDescendant, following, isElement, rootOf } from "../nodes/walk.ts";

export const ID_NAMES: readonly string[] = ["id", "xml:id"];

/** In a DOM, these attributes of every element are IDs, whatever a DTD says. */
export class IdsByName extends Map<string, readonly string[]> {
  override get(): readonly string[] {
    return ID_NAMES;
  }
}

export class IdIndex {
  readonly #document: Node;
  /** It may have elements too many, which are dropped when their ID is asked for. */
  #elements: Map<string, Set<Element>> | undefined;
  /** The number of nodes that may still be added. Then the index is dropped, and with it the nodes that have left. */
  #credit = 0;
  /** The elements that `first` has searched since the index was last dropped. */
  #searched = 0;

  constructor(document: Node) {
    this.#document = document;
  }

  /** The first element whose `id` is this. The index makes every node, so it waits until searches have cost as much. */
  first(id: string): Element | null {
    const [word] = wordsOf(id);
    if (word !== undefined && this.#searched > (this.#document._source?.tree.size ?? 0)) {
      const [one, another] = this.find(word);
      if (another === undefined) return one?.id === id ? one : null;
    }
    return id === "" ? null : findDescendant(this.#document, (element) => {
      this.#searched++;
      return element.id === id;
    });
  }

  /** The elements of the document that may have this ID, in any order. */
  *find(id: string): Generator<Element> {
    if (this.#elements === undefined) {
      this.#elements = new Map();
      this.#credit = Infinity;
      this.#credit = this.add(this.#document, true);
    }
    const elements = this.#elements.get(id) ?? new Set();
    for (const each of elements) {
      if (rootOf(each) === this.#document && idsOf(each).includes(id)) yield each;
      else elements.delete(each);
    }
  }

  /** Notes a node that was inserted or got an ID, and gives the number of nodes that it looked at. */
  add(root: Node, deep: boolean): number {
    let count = 0;
    for (let node: Node | null = root; this.#elements && node !== null; node = deep ? following(node, root) : null) {
      for (const id of isElement(node) ? idsOf(node) : []) {
        this.#elements.set(id, (this.#elements.get(id) ?? new Set<Element>()).add(node as Element));
      }
      if (--this.#credit < 0) [this.#elements, this.#searched] = [undefined, 0];
      count++;
    }
    return count;
  }
}

/** Only attributes that were set can have the same name twice. Those that were parsed need not be made. */
function idsOf(element: Element): string[] {
  if (element._attributes === undefined) return ID_NAMES.flatMap((name) => wordsOf(element.getAttribute(name)));
  return [...element._attributes].flatMap(({ name, value }) => ID_NAMES.includes(name) ? wordsOf(value) : []);
}
