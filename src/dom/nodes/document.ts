/** Documents and fragments, and the making of nodes. */

import { skipNameChars, startsName } from "../../syntax/chars.ts";
import type { Declaration } from "../../syntax/markup.ts";
import { TO_XML } from "../../tokenizer/input/kinds.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { ATTRIBUTE, DOCTYPE, DOCUMENT, FRAGMENT, XHTML_NAMESPACE } from "../constants.ts";
import { Changes } from "../lists/changes.ts";
import { invalidName, nullAsEmpty, plainName, qualifiedName } from "../names.ts";
import { checkContext, XPathExpression, type XPathNSResolver } from "../xpath/expression.ts";
import type { XPathResult } from "../xpath/result.ts";
import { Views } from "../xpath/views.ts";
import { Attr } from "./attr.ts";
import { CDATASection, Comment, DocumentType, ProcessingInstruction, Text } from "./child_nodes.ts";
import { Element } from "./element.ts";
import { adopt, asNode, clone } from "./mutation.ts";
import type { Node } from "./node.ts";
import { Origin } from "./origin.ts";
import { ParentNode, setTextInside } from "./parent_node.ts";
import { childrenOf, findDescendant, textInside } from "./walk.ts";

/** Libraries that were written for xmldom check that a document has this as its own property. */
const OWN_DOCUMENT_ELEMENT: PropertyDescriptor = {
  get(this: Document): Element | null {
    return this.firstElementChild;
  },
};

/** An XML document. */
export class Document extends ParentNode {
  /** The root element. */
  declare readonly documentElement: Element | null;
  /** @internal The origin of its nodes that were not parsed. */
  readonly _created: Origin = new Origin(this);
  /** @internal */
  readonly _changes: Changes = new Changes(this);
  /** @internal */
  readonly _views: Views = new Views(this);
  /** @internal */
  _contentType = "application/xml";
  /** @internal */
  _declaration: Declaration | undefined;
  /** @internal The options that it was parsed with, which also hold for `innerHTML`. */
  _options: XmlReadOptions = {};
  /** @internal */
  _implementation: DOMImplementation | undefined;

  /** Makes an empty document. */
  constructor() {
    super(null!);
    this._origin = this._created;
    Object.defineProperty(this, "documentElement", OWN_DOCUMENT_ELEMENT);
  }

  /** 9. */
  get nodeType(): number {
    return DOCUMENT;
  }

  /** `"#document"`. */
  get nodeName(): string {
    return "#document";
  }

  /** The DOCTYPE. */
  get doctype(): DocumentType | null {
    return childrenOf(this).find(({ nodeType }) => nodeType === DOCTYPE) as DocumentType ?? null;
  }

  /** What makes other documents. */
  get implementation(): DOMImplementation {
    return this._implementation ??= new DOMImplementation(this);
  }

  /** The MIME type. */
  get contentType(): string {
    return this._contentType;
  }

  /** Always `"UTF-8"`. */
  get characterSet(): string {
    return "UTF-8";
  }

  /** Always `"about:blank"`. */
  get URL(): string {
    return this.baseURI;
  }

  /** Always `"about:blank"`. */
  get documentURI(): string {
    return this.baseURI;
  }

  /** The version that the XML declaration gives, or else `"1.0"`. */
  get xmlVersion(): string {
    return this._declaration?.version ?? "1.0";
  }

  /** The encoding that the XML declaration gives. */
  get xmlEncoding(): string | null {
    return this._declaration?.encoding ?? null;
  }

  /** Whether the XML declaration has `standalone="yes"`. */
  get xmlStandalone(): boolean {
    return this._declaration?.standalone ?? false;
  }

  /** The first element whose attribute `id` has this value. */
  getElementById(id: string): Element | null {
    return this._changes.ids.first(`${id}`);
  }

  /** Makes an element. It is in no namespace, unless the document is XHTML. */
  createElement(localName: string): Element {
    const uri = this._contentType === "application/xhtml+xml" ? XHTML_NAMESPACE : "";
    return new Element(plainName(`${localName}`, "element", uri), this);
  }

  /** Makes an element in a namespace. The name may have a prefix. */
  createElementNS(namespace: string | null, name: string): Element {
    return new Element(qualifiedName(namespace, `${name}`, "element"), this);
  }

  /** Makes an attribute in no namespace. */
  createAttribute(localName: string): Attr {
    return new Attr(plainName(`${localName}`, "attribute"), "", this);
  }

  /** Makes an attribute in a namespace. The name may have a prefix. */
  createAttributeNS(namespace: string | null, name: string): Attr {
    return new Attr(qualifiedName(namespace, `${name}`, "attribute"), "", this);
  }

  /** Makes a text node. */
  createTextNode(data: string): Text {
    return new Text(`${data}`, this);
  }

  /** Makes a CDATA section. */
  createCDATASection(data: string): CDATASection {
    return new CDATASection(without("]]>", data), this);
  }

  /** Makes a comment. */
  createComment(data: string): Comment {
    return new Comment(`${data}`, this);
  }

  /** Makes an instruction. */
  createProcessingInstruction(target: string, data: string): ProcessingInstruction {
    const name = `${target}`;
    if (!startsName(name, 0) || skipNameChars(name, 0) < name.length) throw invalidName(name, "instruction");
    return new ProcessingInstruction(name, without("?>", data), this);
  }

  /** Makes an empty fragment. */
  createDocumentFragment(): DocumentFragment {
    return new DocumentFragment(this);
  }

  /** Copies a node into this document, with all its descendants if `deep`. */
  importNode<T extends Node>(node: T, deep = false): T {
    return clone(movable(node), this, Boolean(deep)) as T;
  }

  /** Takes a node from its parent, and makes it this document's. */
  adoptNode<T extends Node>(node: T): T {
    if (movable(node).nodeType === ATTRIBUTE) {
      const attribute = node as Node as Attr;
      attribute._element?.removeAttributeNode(attribute);
    }
    adopt(node, this);
    return node;
  }

  /** Evaluates an XPath 1.0 expression. `type` is a constant of `XPathResult`. Every call makes a new result. */
  evaluate(
    expression: string,
    contextNode: Node,
    resolver?: XPathNSResolver | null,
    type?: number,
    _result?: XPathResult | null,
  ): XPathResult {
    checkContext(contextNode);
    return this.createExpression(expression, resolver).evaluate(contextNode, type);
  }

  /** Compiles an XPath 1.0 expression. */
  createExpression(expression: string, resolver?: XPathNSResolver | null): XPathExpression {
    return new XPathExpression(`${expression}`, resolver);
  }

  /** Gives the node, which resolves prefixes as they are bound there. */
  createNSResolver(node: Node): Node {
    return asNode(node);
  }

  /** Not standard: it lets Xylem's readers take the document as their input. */
  get kind(): "document" {
    return "document";
  }

  /** @internal */
  [TO_XML](): string {
    return childrenOf(this).filter(({ nodeType }) => nodeType !== DOCTYPE).join("");
  }

  /** @internal */
  _copy(): Node {
    const { _contentType, _declaration, _options } = this;
    return Object.assign(new (this.constructor as typeof Document)(), { _contentType, _declaration, _options });
  }
}

/** The class of the documents that `DOMParser` and `DOMImplementation` make. */
export class XMLDocument extends Document {}

function without(terminator: string, given: string): string {
  const data = `${given}`;
  if (data.includes(terminator)) throw new DOMException(`The data holds "${terminator}"`, "InvalidCharacterError");
  return data;
}

function movable(node: Node): Node {
  if (asNode(node).nodeType !== DOCUMENT) return node;
  throw new DOMException("A document cannot be put into another: use its documentElement", "NotSupportedError");
}

/** Nodes with no parent of their own. Inserting a fragment moves its children. */
export class DocumentFragment extends ParentNode {
  /** Makes a fragment that belongs to `document`, by default a new one. */
  constructor(document: Document = new Document()) {
    super(document);
  }

  /** 11. */
  get nodeType(): number {
    return FRAGMENT;
  }

  /** `"#document-fragment"`. */
  get nodeName(): string {
    return "#document-fragment";
  }

  /** All the text inside. Setting it replaces the children. */
  override get textContent(): string {
    return textInside(this);
  }

  override set textContent(text: string | null) {
    setTextInside(this, text);
  }

  /** The first element whose attribute `id` has this value. */
  getElementById(id: string): Element | null {
    const wanted = `${id}`;
    return wanted === "" ? null : findDescendant(this, (element) => element.id === wanted);
  }

  /** @internal */
  _copy(document: Document): Node {
    return new DocumentFragment(document);
  }
}

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  "http://www.w3.org/1999/xhtml": "application/xhtml+xml",
  "http://www.w3.org/2000/svg": "image/svg+xml",
};

/**
 * Makes documents.
 *
 * ```ts
 * import { DOMImplementation } from "@xylem/xml/dom";
 *
 * console.log(`${new DOMImplementation().createDocument("urn:garden", "shed")}`); // <shed xmlns="urn:garden"/>
 * ```
 */
export class DOMImplementation {
  readonly #document: Document;

  /** A DOCTYPE belongs to `document`, by default a new one, until it is inserted. */
  constructor(document: Document = new Document()) {
    this.#document = document;
  }

  /** Makes a document, with a root element unless `name` is empty. */
  createDocument(
    namespace: string | null = null,
    name: string | null = null,
    doctype?: DocumentType | null,
  ): XMLDocument {
    if (doctype && !(doctype instanceof DocumentType)) {
      throw new TypeError("Cannot use the third argument: it must be a DOCTYPE");
    }
    const document = new XMLDocument();
    const root = nullAsEmpty(name) === "" ? null : document.createElementNS(namespace, name!);
    if (doctype) document.appendChild(doctype);
    if (root) document.appendChild(root);
    if (Object.hasOwn(CONTENT_TYPES, `${namespace}`)) document._contentType = CONTENT_TYPES[namespace!];
    return document;
  }

  /** Makes a DOCTYPE. An identifier that is `""` is left out. */
  createDocumentType(name: string, publicId = "", systemId = ""): DocumentType {
    if (/[\0\t\n\f\r >]/.test(name)) throw invalidName(name, "DOCTYPE");
    const doctype = { name: `${name}`, publicId: `${publicId}` || undefined, systemId: `${systemId}` || undefined };
    return new DocumentType(doctype, this.#document);
  }

  /** Always true. */
  hasFeature(..._: unknown[]): true {
    return true;
  }
}
