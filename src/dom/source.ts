/** A parsed text as a compact tree, from which the DOM's nodes are made when they are first reached. */

import { openReaderSync } from "../reading/open.ts";
import { readAllSync } from "../reading/read_all.ts";
import type { XmlDocType } from "../syntax/doctype.ts";
import type { XmlPosition } from "../syntax/errors.ts";
import type { Declaration } from "../syntax/markup.ts";
import type { XmlInput } from "../tokenizer/input/kinds.ts";
import { muted, type XmlReadOptions } from "../tokenizer/options.ts";
import { startOf } from "../tokenizer/positions.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import { TreeBuilder } from "../tree/builder.ts";
import { ESCAPED } from "../tree/layout.ts";
import { Positions } from "../tree/positions.ts";
import { ELEMENT_NODE, INSTRUCTION_NODE, TEXT_NODE, type Tree } from "../tree/tree.ts";
import { IdsByName } from "./lists/id_index.ts";
import { Attr } from "./nodes/attr.ts";
import { CDATASection, Comment, DocumentType, ProcessingInstruction, Text } from "./nodes/child_nodes.ts";
import type { Document } from "./nodes/document.ts";
import { Element } from "./nodes/element.ts";
import { attach } from "./nodes/mutation.ts";
import type { Node } from "./nodes/node.ts";
import type { ParentNode } from "./nodes/parent_node.ts";

export class Source {
  /** Unlike the tree of `parseXml`, it has a text node of its own for each CDATA section. */
  readonly tree: Tree;
  readonly #sections = new Set<number>();
  declaration: Declaration | undefined;
  #doctype: { value: XmlDocType; before: number } | undefined;
  /** Few callers ask for a position, so a string is read again for the first that does. */
  #locate: (() => Tree) | undefined;
  #located: Tree | undefined;

  constructor(input: XmlInput, options: XmlReadOptions) {
    this.tree = readAllSync(openReaderSync(input, options), (reader) => {
      const { maxTokenLength, positions } = reader.settings;
      const builder = new TreeBuilder({ maxTokenLength, positions: positions && Positions });
      return {
        readTape: () => this.#readTape(reader, builder),
        finish() {
          builder.draft.trim();
          return builder.finish(new IdsByName());
        },
      };
    });
    if (options.positions) this.#located = this.tree;
    else if (typeof input === "string") {
      this.#locate = () => new Source(input, { ...muted(options), signal: null, positions: true }).tree;
    }
  }

  position(node: number): XmlPosition | undefined {
    return node === 0 ? undefined : (this.#located ??= this.#locate?.())?.position(node);
  }

  /** Makes the children of the tree's node `number` those of `parent`. */
  makeChildren(parent: ParentNode, number: number = parent._number): void {
    const { tree } = this;
    const document = parent._document;
    const origin = parent._origin.with(this);
    let previous: Node | null = parent._first = null;
    for (let child = tree.content(number), end = tree.end(number); child < end; child = tree.end(child)) {
      const node = this.#makeNode(child, document);
      node._origin = origin;
      node._number = child;
      node._parent = parent;
      node._previous = previous;
      if (previous === null) parent._first = node;
      else previous._next = node;
      previous = node;
    }
    parent._last = previous;
    if (number === 0 && this.#doctype !== undefined) {
      let next = parent._first!;
      while (next._number < this.#doctype.before) next = next._next!;
      attach(parent, new DocumentType(this.#doctype.value, document), next);
    }
  }

  makeAttributes(element: Element): void {
    const { tree } = this;
    for (let number = element._number + 1, end = tree.content(element._number); number < end; number++) {
      const attribute = new Attr(tree.name(number), this.#valueToKeep(number), element._document);
      attribute._origin = element._origin;
      attribute._number = number;
      element.attributes._add(attribute);
    }
  }

  isSection(node: number): boolean {
    return this.#sections.size > 0 && this.#sections.has(node);
  }

  #makeNode(number: number, document: Document): Node {
    const { tree } = this;
    const kind = tree.kind(number);
    if (kind === ELEMENT_NODE) {
      const element = new Element(tree.name(number), document);
      element._first = undefined;
      element._isAsParsed = true;
      return element;
    }
    if (kind === INSTRUCTION_NODE) {
      return new ProcessingInstruction(tree.name(number).qname, tree.text(number), document);
    }
    const node = new (kind !== TEXT_NODE ? Comment : this.isSection(number) ? CDATASection : Text)("", document);
    node._data = this.#valueToKeep(number);
    return node;
  }

  /** Slicing a value again at each read costs less than collecting the garbage of keeping it. Decoding does not. */
  #valueToKeep(node: number): string | undefined {
    return this.tree.tag(node) & ESCAPED ? this.tree.text(node) : undefined;
  }

  /** Hands the tape to the builder, and stops at the tokens that a tree does not keep. */
  #readTape(reader: TapeReader, builder: TreeBuilder): void {
    const { tape } = reader;
    let from = 0;
    for (let at = 0; at < tape.end; at = tape.after(at)) {
      const kind = tape.kind(at);
      if (kind < token.CDATA) continue;
      builder.addTokens(reader, from, from = at);
      if (kind === token.DECLARATION) this.declaration = tape.declaration;
      else if (kind === token.DOCTYPE) this.#doctype = { value: tape.doctype!, before: builder.nextNode };
      else if (kind === token.CDATA) {
        this.#addSection(reader, builder, at);
        from = tape.next(at);
      }
    }
    builder.addTokens(reader, from, tape.end);
  }

  /** The builder would join a CDATA section to the text around it, and drop an empty one. */
  #addSection(reader: TapeReader, builder: TreeBuilder, at: number): void {
    const { draft } = builder;
    this.#sections.add(draft.size);
    draft.reserve(1);
    draft.addStored(TEXT_NODE, reader.tape.view(at));
    builder.positions?.add(startOf(reader, at));
  }
}
