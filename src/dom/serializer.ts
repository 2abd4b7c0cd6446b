/** Walks nodes for the writers' serialiser, which checks and spells all that it is given. */

import { messageOf, withoutAdvice } from "../syntax/advice.ts";
import { Cursor } from "../syntax/cursor.ts";
import { type Declaration, xmlDeclaration } from "../syntax/markup.ts";
import { normaliseLineEnds } from "../syntax/references.ts";
import { asDeclarations } from "../tree/carried_namespaces.ts";
import { COMMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../tree/tree.ts";
import { cannotWrite, XmlWriteError } from "../writer/error.ts";
import { serializeDocType } from "../writer/events.ts";
import { Serializer } from "../writer/serializer.ts";
import { CDATA, COMMENT, DOCTYPE, DOCUMENT, INSTRUCTION, TEXT } from "./constants.ts";
import type { DocumentType } from "./nodes/child_nodes.ts";
import type { Document } from "./nodes/document.ts";
import type { Element } from "./nodes/element.ts";
import { asNode } from "./nodes/mutation.ts";
import type { Node } from "./nodes/node.ts";
import { childrenOf, isElement } from "./nodes/walk.ts";
import type { Source } from "./source.ts";
import { Tags } from "./tags.ts";

/** Output is taken in pieces of this length, so that the serialiser's buffer stays small. */
const PIECE_LENGTH = 1 << 16;

/**
 * Writes nodes as XML.
 *
 * ```ts
 * import { DOMParser, XMLSerializer } from "@xylem/xml/dom";
 *
 * const shed = new DOMParser().parseFromString("<shed/>", "text/xml");
 * shed.documentElement?.append("axe & maul");
 * console.log(new XMLSerializer().serializeToString(shed)); // <shed>axe &amp; maul</shed>
 * ```
 */
export class XMLSerializer {
  /**
   * The node as XML, with the namespace declarations that its names need.
   *
   * @throws {DOMException} An `InvalidStateError`, if the XML would not be well-formed.
   */
  serializeToString(node: Node): string;
  serializeToString(node: Node, ...options: unknown[]): string {
    if (options.some(isNodeFilter)) throw new TypeError("Cannot use a filter: remove the nodes from a clone instead");
    return serialize(asNode(node));
  }
}

/** xmldom takes one, by itself or among options. Ignoring it would write what the caller meant to leave out. */
function isNodeFilter(option: unknown): boolean {
  return typeof option === "function" || typeof Object(option).nodeFilter === "function";
}

export function serialize(node: Node): string {
  if (node.nodeType !== DOCUMENT) return write(node, (writer) => writer.node(node));
  return write(node, (writer) => writer.document(node as Document));
}

export function serializeChildren(parent: Node): string {
  return write(parent, (writer) => childrenOf(parent).forEach((child) => writer.node(child)));
}

/** An element that declares `namespaces`, with `content` in it. */
export function serializeInside(name: string, namespaces: ReadonlyMap<string, string>, content?: Node): string {
  return write(content, (writer) => {
    writer.xml.startElement(name, { attributes: asDeclarations(namespaces) });
    writer.tags.inherit(namespaces);
    if (content) writer.node(content);
    writer.xml.endElement();
  });
}

export function serializeAttribute(name: string, value: string): string {
  const xml = new Serializer({}, { unboundPrefixes: true });
  xml.startElement("a");
  xml.take();
  xml.attribute(name, value);
  return xml.take();
}

function write(node: Node | undefined, add: (writer: NodeWriter) => void): string {
  const writer = new NodeWriter(node);
  try {
    add(writer);
  } catch (error) {
    if (!(error instanceof XmlWriteError)) throw error;
    throw new DOMException(withoutAdvice(messageOf(error)), "InvalidStateError");
  }
  return writer.finish();
}

class NodeWriter {
  readonly xml: Serializer;
  readonly tags: Tags;
  #done = "";

  /** What the options of the node's document let the parser accept is written back. */
  constructor(node: Node | undefined) {
    const { invalidCharacters, lenient } = node?._document._options ?? {};
    this.xml = new Serializer({}, { controls: invalidCharacters === "keep", unboundPrefixes: lenient });
    this.tags = new Tags(this.xml, (prefix) => uriAsWritten(node ?? null, prefix));
  }

  finish(): string {
    return this.#done + this.xml.take();
  }

  document(document: Document): void {
    if (document.documentElement === null) throw cannotWrite("the document", "it has no root element");
    const children = childrenOf(document);
    // Callers of xmldom give a document its declaration as an instruction.
    const isDeclared = children[0].nodeType === INSTRUCTION && children[0].nodeName === "xml";
    const declaration = isDeclared ? declarationIn(children.shift()!.nodeValue!) : document._declaration;
    if (declaration !== undefined) this.#done = spell(declaration);
    for (const child of children) this.node(child);
  }

  node(root: Node): void {
    for (let node = root;;) {
      const first = this.#start(node);
      if (first) node = first;
      else {
        for (; node !== root && node._next === null; node = node._parent!) this.#end(node);
        this.#end(node);
        if (node === root) return;
        node = node._next!;
      }
    }
  }

  /** Writes all of a node but its end tag and any children that must be walked, of which it gives the first. */
  #start(node: Node): Node | null {
    this.#drain();
    if (isElement(node)) return this.#startElement(node);
    if (node.nodeType === DOCTYPE) {
      const { _doctype, publicId, systemId } = node as DocumentType;
      serializeDocType(this.xml, publicId === "" ? _doctype : { ..._doctype, systemId });
    } else this.#leaf(node.nodeType, node.nodeName, node.nodeValue!);
    return node.firstChild;
  }

  #end(node: Node): void {
    if (isElement(node)) this.tags.end(node._name);
  }

  #startElement(element: Element): Node | null {
    const { _attributes: attributes, _source: source, _number: number } = element;
    if (attributes !== undefined) {
      for (let index = 0; index < attributes.length; index++) {
        this.tags.add(attributes[index]._name, attributes[index].value);
      }
    } else if (source !== undefined) this.#addAttributes(source, number);
    this.tags.start(element._name);
    if (!element._isAsParsed) return element.firstChild;
    this.#fromSource(source!, number);
    return null;
  }

  #addAttributes({ tree }: Source, element: number): void {
    for (let node = element + 1, end = tree.content(element); node < end; node++) {
      this.tags.add(tree.name(node), tree.text(node));
    }
  }

  /** Writes the content of an element straight from its source, without making nodes of it. */
  #fromSource(source: Source, element: number): void {
    const { tree } = source;
    const open: number[] = [];
    for (let node = tree.content(element), end = tree.end(element); node < end;) {
      const kind = tree.kind(node);
      if (kind === ELEMENT_NODE) {
        this.#addAttributes(source, node);
        this.tags.start(tree.name(node));
        open.push(node);
      } else {
        const type = kind === TEXT_NODE
          ? source.isSection(node) ? CDATA : TEXT
          : kind === COMMENT_NODE
          ? COMMENT
          : INSTRUCTION;
        this.#leaf(type, tree.name(node).qname, tree.text(node));
      }
      node = tree.content(node);
      while (open.length > 0 && tree.end(open[open.length - 1]) === node) this.tags.end(tree.name(open.pop()!));
      this.#drain();
    }
  }

  /** A comment or an instruction can hold no reference, so it is written as a reader would give it back. */
  #leaf(type: number, name: string, data: string): void {
    if (type === TEXT) this.xml.text(data);
    else if (type === CDATA) this.xml.cdata(data);
    else if (type === COMMENT) this.xml.comment(normaliseLineEnds(data));
    else if (type === INSTRUCTION) this.xml.instruction(name, normaliseLineEnds(data).replace(/^[\t\n ]+/, ""));
  }

  #drain(): void {
    if (this.xml.length >= PIECE_LENGTH) this.#done += this.xml.take();
  }
}

/** Unlike `lookupNamespaceURI`, it counts a declaration that was made with `setAttribute`. */
function uriAsWritten(place: Node | null, prefix: string): string | undefined {
  for (let node = place; isElement(node); node = node._parent) {
    const uri = node.prefix === prefix && node.namespaceURI || node.getAttribute(`xmlns:${prefix}`);
    if (uri) return uri;
  }
  return undefined;
}

function declarationIn(data: string): Declaration {
  try {
    return xmlDeclaration(new Cursor(` ${data}?>`, 0, "invalid_declaration"));
  } catch {
    throw cannotWrite('instruction "xml"', "its data is not that of an XML declaration");
  }
}

/** The writers declare the encoding of their own bytes. A string has none, so this keeps what was read. */
function spell({ version, encoding, standalone }: Declaration): string {
  const rest = (encoding ? ` encoding="${encoding}"` : "") +
    (standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`);
  return `<?xml version="${version}"${rest}?>`;
}
