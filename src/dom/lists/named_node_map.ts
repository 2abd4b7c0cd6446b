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

  /** @internal The list is the element's only store of its attributes, which saves an array for each element. */
  _add(attribute: Attr): void {
    (this as Record<number, Attr>)[this.#length++] = attribute;
    attribute._element = this.#element;
  }

  /** @internal Takes an attribute out, and may put another in its place. */
  _replace(old: Attr, added: Attr | null): void {
    const attributes = [...this].flatMap((attribute) => attribute === old ? added ?? [] : attribute);
    this.#length = showItems(this, attributes, this.#length);
    old._element = null;
    if (added !== null) added._element = this.#element;
  }

  #remove(attribute: Attr | null, name: string): Attr {
    if (attribute === null) throw new DOMException(`There is no attribute ${quote(name)}`, "NotFoundError");
    return this.#element.removeAttributeNode(attribute);
  }
}
