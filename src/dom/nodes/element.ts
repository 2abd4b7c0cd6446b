import { quote } from "../../syntax/fault.ts";
import { TO_XML } from "../../tokenizer/input/kinds.ts";
import type { NodeName } from "../../tree/tree_names.ts";
import { DOCUMENT, ELEMENT } from "../constants.ts";
import { ID_NAMES } from "../lists/id_index.ts";
import { NamedNodeMap } from "../lists/named_node_map.ts";
import { asInput, parseFragment } from "../markup.ts";
import { nullAsEmpty, orEmpty, plainName, qualifiedName } from "../names.ts";
import { matcherOf } from "../selectors/parser.ts";
import { serialize, serializeChildren } from "../serializer.ts";
import { Attr } from "./attr.ts";
import type { Document } from "./document.ts";
import { asNode, markChanged, preInsert, putAfter, putBefore, replace, replaceAll, unlink } from "./mutation.ts";
import type { Node } from "./node.ts";
import { ParentNode, setTextInside } from "./parent_node.ts";
import { elementFrom, elementUpTo, textInside } from "./walk.ts";

/** An element. */
export class Element extends ParentNode {
  /** @internal */
  declare readonly _name: NodeName;
  /** @internal Undefined while the attributes are only in the source, from which their values can be read. */
  declare _attributes: NamedNodeMap | undefined;

  /** @internal */
  constructor(name: NodeName, document: Document) {
    super(document);
    this._name = name;
    this._attributes = undefined;
  }

  /** 1. */
  get nodeType(): number {
    return ELEMENT;
  }

  /** The same as `tagName`. */
  get nodeName(): string {
    return this._name.qname;
  }

  /** The name as written. */
  get tagName(): string {
    return this._name.qname;
  }

  /** The name without its prefix. */
  get localName(): string {
    return this._name.localName;
  }

  /** The name's prefix. */
  get prefix(): string | null {
    return this._name.prefix || null;
  }

  /** The name's namespace. */
  get namespaceURI(): string | null {
    return this._name.uri || null;
  }

  /** The attribute `id`, or `""`. */
  get id(): string {
    return this.getAttributeNS(null, "id") ?? "";
  }

  set id(id: string) {
    this.setAttributeNS(null, "id", id);
  }

  /** The attribute `class`, or `""`. */
  get className(): string {
    return this.getAttributeNS(null, "class") ?? "";
  }

  set className(names: string) {
    this.setAttributeNS(null, "class", names);
  }

  /** All the text inside. Setting it replaces the children. */
  override get textContent(): string {
    return textInside(this);
  }

  override set textContent(text: string | null) {
    setTextInside(this, text);
  }

  /** The children as XML. Setting it parses XML, in which the prefixes that are in scope here may be used. */
  get innerHTML(): string {
    return serializeChildren(this);
  }

  set innerHTML(xml: string) {
    replaceAll(this, parseFragment(nullAsEmpty(xml), this));
  }

  /** The element as XML. Setting it parses XML that takes the element's place. */
  get outerHTML(): string {
    return serialize(this);
  }

  set outerHTML(xml: string) {
    if (this._parent !== null) replace(this._parent, parseFragment(nullAsEmpty(xml), changeable(this._parent)), this);
  }

  /** The nearest earlier sibling that is an element. */
  get previousElementSibling(): Element | null {
    return elementUpTo(this._previous);
  }

  /** The nearest later sibling that is an element. */
  get nextElementSibling(): Element | null {
    return elementFrom(this._next);
  }

  /** The attributes, as a live list. */
  get attributes(): NamedNodeMap {
    if (this._attributes === undefined) {
      this._attributes = new NamedNodeMap(this);
      this._source?.makeAttributes(this);
    }
    return this._attributes;
  }

  /** Whether there is an attribute. */
  hasAttributes(): boolean {
    return this.attributes.length > 0;
  }

  /** The attributes' names as written. */
  getAttributeNames(): string[] {
    return Array.from(this.attributes, ({ name }) => name);
  }

  /** The value of the attribute of this name as written. */
  getAttribute(qualifiedName: string): string | null {
    return valueOf(this, undefined, `${qualifiedName}`);
  }

  /** The value of the attribute of this namespace and local name. */
  getAttributeNS(namespace: string | null, localName: string): string | null {
    return valueOf(this, orEmpty(namespace), `${localName}`);
  }

  /** Whether `getAttribute` finds a value. */
  hasAttribute(qualifiedName: string): boolean {
    return this.getAttribute(qualifiedName) !== null;
  }

  /** Whether `getAttributeNS` finds a value. */
  hasAttributeNS(namespace: string | null, localName: string): boolean {
    return this.getAttributeNS(namespace, localName) !== null;
  }

  /** The attribute of this name as written. */
  getAttributeNode(qualifiedName: string): Attr | null {
    return attributeOf(this, undefined, `${qualifiedName}`);
  }

  /** The attribute of this namespace and local name. */
  getAttributeNodeNS(namespace: string | null, localName: string): Attr | null {
    return attributeOf(this, orEmpty(namespace), `${localName}`);
  }

  /** Sets the attribute of this name as written. A new one is in no namespace. */
  setAttribute(qualifiedName: string, value: string): void {
    const name = plainName(`${qualifiedName}`, "attribute");
    setValue(this, this.getAttributeNode(name.qname), name, value);
  }

  /** Sets the attribute of this namespace and local name. A new one takes the given prefix. */
  setAttributeNS(namespace: string | null, name: string, value: string): void {
    const parts = qualifiedName(namespace, `${name}`, "attribute");
    setValue(this, this.getAttributeNodeNS(parts.uri, parts.localName), parts, value);
  }

  /** Adds an empty attribute or removes it, and tells whether it is there. `force` says which. */
  toggleAttribute(qualifiedName: string, force?: boolean): boolean {
    const has = this.hasAttribute(plainName(`${qualifiedName}`, "attribute").qname);
    const wanted = force === undefined ? !has : Boolean(force);
    if (!wanted) this.removeAttribute(qualifiedName);
    else if (!has) this.setAttribute(qualifiedName, "");
    return wanted;
  }

  /** Removes the attribute of this name as written, if it is there. */
  removeAttribute(qualifiedName: string): void {
    exchange(this, this.getAttributeNode(qualifiedName), null);
  }

  /** Removes the attribute of this namespace and local name, if it is there. */
  removeAttributeNS(namespace: string | null, localName: string): void {
    exchange(this, this.getAttributeNodeNS(namespace, localName), null);
  }

  /** Adds an attribute, and gives the one that it replaces. */
  setAttributeNode(attribute: Attr): Attr | null {
    if ((asAttribute(attribute)._element ?? this) !== this) {
      throw new DOMException(`The attribute ${quote(attribute.name)} is on another element`, "InUseAttributeError");
    }
    const old = this.getAttributeNodeNS(attribute.namespaceURI, attribute.localName);
    exchange(this, old, attribute);
    return old;
  }

  /** The same as `setAttributeNode`. */
  setAttributeNodeNS(attribute: Attr): Attr | null {
    return this.setAttributeNode(attribute);
  }

  /** Removes one of the element's attributes, and gives it. */
  removeAttributeNode(attribute: Attr): Attr {
    if (asAttribute(attribute)._element !== this) {
      throw new DOMException(`The attribute ${quote(attribute.name)} is not on this element`, "NotFoundError");
    }
    exchange(this, attribute, null);
    return attribute;
  }

  /** Whether the element matches a CSS selector. */
  matches(selectors: string): boolean {
    return matcherOf(`${selectors}`, this)(this);
  }

  /** The nearest of the element and its ancestors that matches a CSS selector. */
  closest(selectors: string): Element | null {
    const matches = matcherOf(`${selectors}`, this);
    let element = this as Element | null;
    while (element !== null && !matches(element)) element = element.parentElement;
    return element;
  }

  /** Adds nodes, and strings as text, before this element. */
  before(...nodes: (Node | string)[]): void {
    putBefore(this, nodes);
  }

  /** Adds nodes, and strings as text, after this element. */
  after(...nodes: (Node | string)[]): void {
    putAfter(this, nodes, false);
  }

  /** Puts nodes, and strings as text, in the place of this element. */
  replaceWith(...nodes: (Node | string)[]): void {
    putAfter(this, nodes, true);
  }

  /** Takes this element from its parent. */
  remove(): void {
    unlink(this);
  }

  /** Moves an element to `"beforebegin"`, `"afterbegin"`, `"beforeend"` or `"afterend"`. */
  insertAdjacentElement(where: string, element: Element): Element | null {
    if (!(element instanceof Element)) throw new TypeError("Cannot use the argument: it must be an element");
    const [parent, next] = adjacentPlace(this, where);
    return parent && parent.insertBefore(element, next);
  }

  /** Adds text at one of the places of `insertAdjacentElement`. */
  insertAdjacentText(where: string, text: string): void {
    const [parent, next] = adjacentPlace(this, where);
    parent?.insertBefore(this._document.createTextNode(text), next);
  }

  /** Parses XML, and adds it at one of the places of `insertAdjacentElement`. */
  insertAdjacentHTML(where: string, xml: string): void {
    const [parent, next] = adjacentPlace(this, where);
    preInsert(changeable(parent), parseFragment(`${xml}`, parent!), next);
  }

  /** Not standard: it lets Xylem's readers take the element as their input. */
  get kind(): "element" {
    return "element";
  }

  /** @internal */
  [TO_XML](destination?: ReadonlyMap<string, string>): string {
    return asInput(this, destination);
  }

  /** @internal */
  _attributeChanged({ name }: Attr): void {
    markChanged(this._parent);
    this._document._changes.edited(name);
    if (ID_NAMES.includes(name)) this._document._changes.ids.add(this, false);
  }

  /** @internal */
  _copy(document: Document): Node {
    const element = new Element(this._name, document);
    if (this._attributes === undefined) return element;
    const { attributes } = element;
    for (const attribute of this._attributes) attributes._add(attribute._copy(document));
    return element;
  }
}

function asAttribute(value: Attr): Attr {
  if (asNode(value) instanceof Attr) return value;
  throw new TypeError("Cannot use the argument: it must be an attribute");
}

/** Without a `uri`, `name` is the name as written. */
function isNamed({ qname, localName, uri: own }: NodeName, uri: string | undefined, name: string): boolean {
  return uri === undefined ? qname === name : localName === name && own === uri;
}

function attributeOf(element: Element, uri: string | undefined, name: string): Attr | null {
  const { attributes } = element;
  for (let index = 0; index < attributes.length; index++) {
    if (isNamed(attributes[index]._name, uri, name)) return attributes[index];
  }
  return null;
}

function valueOf(element: Element, uri: string | undefined, name: string): string | null {
  if (element._attributes !== undefined || !element._source) return attributeOf(element, uri, name)?.value ?? null;
  const { tree } = element._source;
  for (let node = element._number + 1, end = tree.content(element._number); node < end; node++) {
    if (isNamed(tree.name(node), uri, name)) return tree.text(node);
  }
  return null;
}

function setValue(element: Element, attribute: Attr | null, name: NodeName, value: string): void {
  if (attribute !== null) attribute.value = value;
  else exchange(element, null, new Attr(name, `${value}`, element._document));
}

/** Adds an attribute, removes one, or puts one in the place of another. */
function exchange(element: Element, old: Attr | null, added: Attr | null): void {
  if (old === added) return;
  if (old === null) element.attributes._add(added!);
  else element.attributes._replace(old, added);
  if (added !== null) added._origin = element._origin.with(added._source);
  element._attributeChanged((added ?? old)!);
}

function adjacentPlace(element: Element, where: string): [parent: ParentNode | null, next: Node | null] {
  switch (`${where}`.toLowerCase()) {
    case "beforebegin":
      return [element._parent, element];
    case "afterbegin":
      return [element, element.firstChild];
    case "beforeend":
      return [element, null];
    case "afterend":
      return [element._parent, element._next];
  }
  throw new DOMException(`${quote(where)} is not beforebegin, afterbegin, beforeend or afterend`, "SyntaxError");
}

function changeable(parent: ParentNode | null): ParentNode {
  if (parent !== null && parent.nodeType !== DOCUMENT) return parent;
  throw new DOMException("Cannot put XML beside or in the place of an outermost element", "NoModificationAllowedError");
}
