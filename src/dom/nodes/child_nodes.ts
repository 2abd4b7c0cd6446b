/** The nodes that have a parent but no children: text, CDATA, comments, instructions and the DOCTYPE. */

import type { XmlDocType } from "../../syntax/doctype.ts";
import { CDATA, COMMENT, DOCTYPE, INSTRUCTION, TEXT } from "../constants.ts";
import { nullAsEmpty, orEmpty } from "../names.ts";
import { Document } from "./document.ts";
import type { Element } from "./element.ts";
import { markChanged, preInsert, putAfter, putBefore, unlink } from "./mutation.ts";
import { Node } from "./node.ts";
import { elementFrom, elementUpTo, isText } from "./walk.ts";

/** @internal */
export abstract class LeafNode extends Node {
  constructor(document: Document) {
    super(document);
    this._parent = this._previous = this._next = null;
  }

  /** Adds nodes, and strings as text, before this node. */
  before(...nodes: (Node | string)[]): void {
    putBefore(this, nodes);
  }

  /** Adds nodes, and strings as text, after this node. */
  after(...nodes: (Node | string)[]): void {
    putAfter(this, nodes, false);
  }

  /** Puts nodes, and strings as text, in the place of this node. */
  replaceWith(...nodes: (Node | string)[]): void {
    putAfter(this, nodes, true);
  }

  /** Takes this node from its parent. */
  remove(): void {
    unlink(this);
  }
}

/** Text, a comment or an instruction. Offsets count UTF-16 units. */
export abstract class CharacterData extends LeafNode {
  /** @internal Undefined while the data is read from the source. */
  declare _data: string | undefined;

  /** Makes a node that belongs to `document`, by default a new one. */
  constructor(data = "", document: Document = new Document()) {
    super(document);
    this._data = `${data}`;
  }

  /** The characters. */
  get data(): string {
    return this._data ?? this._source!.tree.text(this._number);
  }

  set data(data: string) {
    this._data = nullAsEmpty(data);
    markChanged(this._parent);
    this._document._changes.edited();
  }

  /** The same as `data`. */
  override get nodeValue(): string {
    return this.data;
  }

  override set nodeValue(data: string | null) {
    this.data = orEmpty(data);
  }

  /** The same as `data`. */
  override get textContent(): string {
    return this.data;
  }

  override set textContent(text: string | null) {
    this.nodeValue = text;
  }

  /** The length of `data`. */
  get length(): number {
    return this.data.length;
  }

  /** The nearest earlier sibling that is an element. */
  get previousElementSibling(): Element | null {
    return elementUpTo(this._previous);
  }

  /** The nearest later sibling that is an element. */
  get nextElementSibling(): Element | null {
    return elementFrom(this._next);
  }

  /** A part of the data. */
  substringData(offset: number, count: number): string {
    const start = offsetIn(this.data, offset);
    return this.data.slice(start, start + (count >>> 0));
  }

  /** Adds to the end of the data. */
  appendData(data: string): void {
    this.data += `${data}`;
  }

  /** Adds to the data at an offset. */
  insertData(offset: number, data: string): void {
    this.replaceData(offset, 0, data);
  }

  /** Removes a part of the data. */
  deleteData(offset: number, count: number): void {
    this.replaceData(offset, count, "");
  }

  /** Replaces a part of the data. */
  replaceData(offset: number, count: number, data: string): void {
    const start = offsetIn(this.data, offset);
    this.data = `${this.data.slice(0, start)}${data}${this.data.slice(start + (count >>> 0))}`;
  }
}

function offsetIn(data: string, given: number): number {
  const offset = given >>> 0;
  if (offset <= data.length) return offset;
  throw new DOMException(`The offset ${offset} is beyond the node's length, ${data.length}`, "IndexSizeError");
}

/** A run of text. */
export class Text extends CharacterData {
  /** 3, or 4 for a CDATA section. */
  get nodeType(): number {
    return TEXT;
  }

  /** `"#text"`. */
  get nodeName(): string {
    return "#text";
  }

  /** The text of this node and of the text nodes that touch it. */
  get wholeText(): string {
    let first = this as Node;
    while (isText(first._previous)) first = first._previous!;
    let text = "";
    for (let node: Node | null = first; isText(node); node = node!._next) text += node!.nodeValue;
    return text;
  }

  /** Moves the text from `offset` on into a new next sibling, and gives that. */
  splitText(offset: number): Text {
    const at = offsetIn(this.data, offset);
    const rest = this._copy(this._document);
    rest._data = this.data.slice(at);
    if (this._parent !== null) preInsert(this._parent, rest, this._next);
    this.data = this.data.slice(0, at);
    return rest;
  }

  /** @internal */
  _copy(document: Document): Text {
    return new Text(this.data, document);
  }
}

/** Text that is written as `<![CDATA[…]]>`. */
export class CDATASection extends Text {
  /** 4. */
  override get nodeType(): number {
    return CDATA;
  }

  /** `"#cdata-section"`. */
  override get nodeName(): string {
    return "#cdata-section";
  }

  /** @internal */
  override _copy(document: Document): Text {
    return new CDATASection(this.data, document);
  }
}

/** A comment. */
export class Comment extends CharacterData {
  /** 8. */
  get nodeType(): number {
    return COMMENT;
  }

  /** `"#comment"`. */
  get nodeName(): string {
    return "#comment";
  }

  /** @internal */
  _copy(document: Document): Node {
    return new Comment(this.data, document);
  }
}

/** An instruction, such as `<?xml-stylesheet href="a.css"?>`. */
export class ProcessingInstruction extends CharacterData {
  /** The name after `<?`. */
  readonly target: string;

  /** @internal */
  constructor(target: string, data: string, document: Document) {
    super(data, document);
    this.target = target;
  }

  /** 7. */
  get nodeType(): number {
    return INSTRUCTION;
  }

  /** The same as `target`. */
  get nodeName(): string {
    return this.target;
  }

  /** @internal */
  _copy(document: Document): Node {
    return new ProcessingInstruction(this.target, this.data, document);
  }
}

/** The DOCTYPE. */
export class DocumentType extends LeafNode {
  /** @internal */
  readonly _doctype: XmlDocType;

  /** @internal */
  constructor(doctype: XmlDocType, document: Document) {
    super(document);
    this._doctype = doctype;
  }

  /** 10. */
  get nodeType(): number {
    return DOCTYPE;
  }

  /** The same as `name`. */
  get nodeName(): string {
    return this.name;
  }

  /** The name of the root element. */
  get name(): string {
    return this._doctype.name;
  }

  /** The public identifier, or `""`. */
  get publicId(): string {
    return this._doctype.publicId ?? "";
  }

  /** The system identifier, or `""`. */
  get systemId(): string {
    return this._doctype.systemId ?? "";
  }

  /** Not standard: the declarations between the brackets. */
  get internalSubset(): string | null {
    return this._doctype.internalSubset ?? null;
  }

  /** @internal */
  _copy(document: Document): Node {
    return new DocumentType(this._doctype, document);
  }
}
