import { quote } from "../../syntax/fault.ts";
import type { Attr } from "../nodes/attr.ts";
import type { Element } from "../nodes/element.ts";
import { IndexedList, showItems } from "./node_list.ts";

/** The attributes of an element, as a live list. */
export class NamedNodeMap extends IndexedList<Attr> {
  readonly #element: Element;
  #length = 0;

  /** @internal */
  constructor(element: Element) {
    super();
    this.#element = element;
  }

  /** The number of attributes. */
  get length(): number {
    return this.#length;
  }

  /** The attribute of this name as written. */
  getNamedItem(qualifiedName: string): Attr | null {
    return this.#element.getAttributeNode(qualifiedName);
  }

  /** The attribute of this namespace and local name. */
  getNamedItemNS(namespace: string | null, localName: string): Attr | null {
    return this.#element.getAttributeNodeNS(namespace, localName);
  }

  /** Adds an attribute, and gives the one that it replaces. */
  setNamedItem(attribute: Attr): Attr | null {
    return this.#element.setAttributeNode(attribute);
  }

  /** The same as `setNamedItem`. */
  setNamedItemNS(attribute: Attr): Attr | null {
    return this.setNamedItem(attribute);
  }

  /** Removes the attribute of this name as written, which must be there, and gives it. */
  removeNamedItem(qualifiedName: string): Attr {
    return this.#remove(this.getNamedItem(qualifiedName), qualifiedName);
  }

  /** Removes the attribute of this namespace and local name, which must be there, and gives it. */
  removeNamedItemNS(namespace: string | null, localName: string): Attr {
    return this.#remove(this.getNamedItemNS(namespace, localName), localName);
  }

  /** @internal */
  _show(attributes: readonly Attr[]): this {
    this.#length = showItems(this, attributes, this.#length);
    return this;
  }

  #remove(attribute: Attr | null, name: string): Attr {
    if (attribute === null) throw new DOMException(`There is no attribute ${quote(name)}`, "NotFoundError");
    return this.#element.removeAttributeNode(attribute);
  }
}
