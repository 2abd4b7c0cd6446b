import type { NodeName } from "../../tree/tree_names.ts";
import { ATTRIBUTE } from "../constants.ts";
import { orEmpty } from "../names.ts";
import { serializeAttribute } from "../serializer.ts";
import type { Document } from "./document.ts";
import type { Element } from "./element.ts";
import { Node } from "./node.ts";

/** An attribute. An `xmlns` declaration is one too. */
export class Attr extends Node {
  /** @internal */
  declare readonly _name: NodeName;
  /** @internal Undefined while the value is read from the source. */
  declare _value: string | undefined;
  /** @internal */
  declare _element: Element | null;

  /** @internal */
  constructor(name: NodeName, value: string | undefined, document: Document) {
    super(document);
    this._name = name;
    this._value = value;
    this._element = null;
  }

  static {
    // An attribute is never a child, so it needs no fields for these.
    Object.assign(this.prototype, { _parent: null, _previous: null, _next: null });
  }

  /** 2. */
  get nodeType(): number {
    return ATTRIBUTE;
  }

  /** The same as `name`. */
  get nodeName(): string {
    return this._name.qname;
  }

  /** The name as written. */
  get name(): string {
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

  /** The value. */
  get value(): string {
    return this._value ?? this._source!.tree.text(this._number);
  }

  set value(value: string) {
    this._value = `${value}`;
    this._element?._attributeChanged(this);
  }

  /** The same as `value`. */
  override get nodeValue(): string {
    return this.value;
  }

  override set nodeValue(value: string | null) {
    this.value = orEmpty(value);
  }

  /** The same as `value`. */
  override get textContent(): string {
    return this.value;
  }

  override set textContent(text: string | null) {
    this.nodeValue = text;
  }

  /** The element that has the attribute. */
  get ownerElement(): Element | null {
    return this._element;
  }

  /** Always true. */
  get specified(): boolean {
    return true;
  }

  /** Not standard: the attribute as it stands in a tag, after a space. */
  override toString(): string {
    return serializeAttribute(this._name.qname, this.value);
  }

  /** @internal */
  _copy(document: Document): Attr {
    return new Attr(this._name, this.value, document);
  }
}
