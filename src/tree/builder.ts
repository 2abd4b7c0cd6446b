/** Builds a tree from the tokenizer's tape, or from pull events. */

import { XmlLimitError } from "../syntax/errors.ts";
import type { AnyXmlEvent, StartElementEvent } from "../syntax/events.ts";
import { XMLNS_NAMESPACE } from "../syntax/namespaces.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DECLARATION,
  ELEMENT_NODE,
  ESCAPED,
  FROM,
  INSTRUCTION_NODE,
  KIND,
  NAME_SHIFT,
  NONE,
  STORED,
  TEXT_NODE,
  TO,
  WIDTH,
} from "./layout.ts";
import { NameTable } from "./names.ts";
import type { Inherited } from "./scopes.ts";
import { charactersOf, TextRuns, ValueStore } from "./strings.ts";
import { type IdAttributes, Tree } from "./tree.ts";

export interface BuilderOptions {
  /** The most characters in a text node that is joined from several pieces. */
  maxTokenLength?: number;
  /** Keeps the line of each start tag that comes from a tape. */
  lines?: boolean;
  /** See `Tree.copiesValues`. */
  copiesValues?: boolean;
}

/** A shorter window is not worth keeping for the few values in it: they are stored instead. */
const SHORTEST_WINDOW = 128;
/** A builder that makes tree after tree keeps their names, until there are this many. */
const MOST_KEPT_NAMES = 8192;
/** Copying the nodes to save less room than this is not worth its time. */
const MOST_SPARE_ROOM = 1.125;
const FEW_NODES = 64;
const NO_NODES = /* @__PURE__ */ new Int32Array(0);

/** One builder serves one reader, and may make any number of trees from parts of its input, one at a time. */
export class TreeBuilder {
  readonly #options: BuilderOptions;
  readonly #maxTextLength: number;
  #nodes: Int32Array = NO_NODES;
  #lines: Int32Array | undefined;
  #size = 1;
  readonly #open: number[] = [];
  #names = new NameTable();
  #window: string | undefined;
  #windows = new TextRuns();
  #store = new ValueStore();
  /** The text node that more text would join. */
  #text = NONE;
  #inherited: Inherited | undefined;

  constructor(options: BuilderOptions = {}) {
    this.#options = options;
    this.#maxTextLength = options.maxTokenLength ?? Infinity;
    if (options.lines) this.#lines = NO_NODES;
  }

  /** The number of open elements. */
  get depth(): number {
    return this.#open.length;
  }

  /** The number of nodes so far. */
  get size(): number {
    return this.#size;
  }

  /** The number of nodes that there is room for. */
  get capacity(): number {
    return this.#nodes.length / WIDTH;
  }

  /** The innermost open element, or the document node. */
  get current(): number {
    return this.#open.length === 0 ? 0 : this.#open[this.#open.length - 1];
  }

  /** Starts another tree in the memory of the last one, which must no longer be used. */
  begin(inherited?: Inherited): void {
    this.#size = 1;
    if (this.#open.length > 0) this.#open.length = 0;
    this.#window = undefined;
    this.#windows = new TextRuns();
    this.#store = new ValueStore();
    this.#text = NONE;
    this.#inherited = inherited;
    if (this.#names.names.length > MOST_KEPT_NAMES) this.#names = new NameTable();
  }

  /** Adds the tokens from `from` up to `to` of the reader's tape. A start tag must come with all its attributes. */
  addTokens(reader: TapeReader, from: number, to: number): void {
    const { tape } = reader;
    this.#reserve((to - from) >> 2);
    // A token with any of these bits cannot point into the window. Every token has a bit of `KIND`.
    let stored = reader.settings.decode ? token.STORED : token.STORED | token.ESCAPED;
    if (!this.#useWindow(tape.text)) stored = token.KIND;
    const first = this.#size;
    for (let i = this.#addPlain(tape, from, to, stored); i < to; i = this.#addPlain(tape, i + 4, to, stored)) {
      this.#addUnusual(reader, i, stored);
    }
    if (this.#lines) this.#noteLines(reader, from, to, first);
  }

  /** Adds a pull parser's event, and throws the error of an `ERROR` event. */
  addEvent(event: AnyXmlEvent): void {
    this.#reserve(1);
    switch (event.type) {
      case "START_ELEMENT":
        return this.#addStartEvent(event);
      case "END_ELEMENT":
        if (this.depth === 0) throw new TypeError(`Cannot build a tree: the end of "${event.name}" has no start`);
        return this.#endElement();
      case "CHARACTERS":
      case "CDATA":
        return this.#addTextEvent(event.value);
      case "COMMENT":
        return this.#addStored(COMMENT_NODE, event.value);
      case "PROCESSING_INSTRUCTION":
        return this.#addStored(this.#intern(event.target, "") | INSTRUCTION_NODE, event.data);
      case "ERROR":
        throw event.error;
    }
  }

  /** Gives the tree, with any element that is still open ended. It is valid until `begin` is called. */
  finish(idAttributes?: IdAttributes): Tree {
    const nodes = this.#reserve(0);
    while (this.#open.length > 0) this.#endElement();
    nodes[FROM] = 1;
    nodes[TO] = this.#size;
    this.#store.flush();
    return new Tree({
      nodes,
      names: this.#names,
      windows: this.#windows,
      stored: this.#store.runs,
      inherited: this.#inherited,
      idAttributes,
      lines: this.#lines,
      copiesValues: this.#options.copiesValues ?? false,
    });
  }

  /** Makes room for about `count` nodes in all. Growing by steps costs a large tree more than filling it does. */
  expect(count: number): void {
    if (count * WIDTH > this.#nodes.length) this.#resize(count);
  }

  /** Gives back the room that was kept for more nodes, before finishing a tree that will live long. */
  trim(): void {
    if (this.capacity > this.#size * MOST_SPARE_ROOM + FEW_NODES) this.#resize(this.#size);
  }

  /** Adds tags, and values that have none of the `stored` bits. Gives the first token that is neither. */
  #addPlain(tape: token.Tape, from: number, to: number, stored: number): number {
    const { data } = tape;
    const nodes = this.#nodes;
    const names = this.#names;
    const open = this.#open;
    let size = this.#size;
    let text = this.#text;
    let i = from;
    for (; i < to; i += 4) {
      const word = data[i];
      const kind = word & token.KIND;
      const at = size * WIDTH;
      if (kind === token.END) {
        nodes[open.pop()! * WIDTH + TO] = size;
        text = NONE;
        continue;
      }
      if (kind === token.START) {
        nodes[at] = names.indexOf(tape.name(i), tape.uri(i)) << NAME_SHIFT | ELEMENT_NODE;
        nodes[at + FROM] = size + 1 + data[i + 3];
        open.push(size++);
        continue;
      }
      if ((word & stored) !== 0) break;
      const escaped = word & token.ESCAPED ? ESCAPED : 0;
      if (kind === token.ATTRIBUTE) nodes[at] = attributeTag(names, tape, i) | escaped;
      else if (kind === token.TEXT && text !== size - 1 && data[i + 2] < data[i + 3]) {
        nodes[at] = TEXT_NODE | escaped;
        text = size;
      } else break;
      nodes[at + FROM] = data[i + 2];
      nodes[at + TO] = data[i + 3];
      size++;
    }
    this.#size = size;
    this.#text = text;
    return i;
  }

  #addUnusual(reader: TapeReader, i: number, stored: number): void {
    const { tape } = reader;
    const { data } = tape;
    const inWindow = (data[i] & (stored | token.ESCAPED)) === 0;
    let tag: number;
    switch (data[i] & token.KIND) {
      case token.ATTRIBUTE:
        tag = attributeTag(this.#names, tape, i);
        break;
      case token.TEXT:
      case token.CDATA:
        if (inWindow && this.#text !== this.#size - 1 && data[i + 2] < data[i + 3]) {
          this.#text = this.#size;
          tag = TEXT_NODE;
          break;
        }
        if (!this.#addText(tape.view(i))) throw reader.tooLong(i);
        return;
      case token.COMMENT:
        tag = COMMENT_NODE;
        break;
      case token.INSTRUCTION:
        tag = this.#intern(tape.name(i).qname, "") | INSTRUCTION_NODE;
        break;
      default:
        return;
    }
    if (inWindow) this.#put(this.#size++, tag, data[i + 2], data[i + 3]);
    else this.#addStored(tag, tape.view(i));
  }

  /** The start tags among the tokens became the elements from `node` on. */
  #noteLines(reader: TapeReader, from: number, to: number, node: number): void {
    for (let i = from; i < to; i += 4) {
      if ((reader.tape.data[i] & token.KIND) !== token.START) continue;
      while ((this.#nodes[node * WIDTH] & KIND) !== ELEMENT_NODE) node++;
      this.#lines![node++] = reader.positionOf(i).line;
    }
  }

  /** Makes room for `count` more nodes. */
  #reserve(count: number): Int32Array {
    const needed = this.#size + count;
    if (needed * WIDTH > this.#nodes.length) this.#resize(Math.max(needed, 2 * this.capacity));
    return this.#nodes;
  }

  #resize(capacity: number): void {
    this.#nodes = resized(this.#nodes, capacity * WIDTH);
    this.#lines &&= resized(this.#lines, capacity);
  }

  /** Tells whether nodes may point into this text. */
  #useWindow(text: string): boolean {
    if (text.length < SHORTEST_WINDOW) return false;
    if (text !== this.#window) this.#windows.add(this.#size, this.#window = text);
    return true;
  }

  /** The name's part of a tag. */
  #intern(qname: string, uri: string): number {
    return this.#names.intern(qname, uri) << NAME_SHIFT;
  }

  #endElement(): void {
    this.#nodes[this.#open.pop()! * WIDTH + TO] = this.#size;
    this.#text = NONE;
  }

  #addStored(tag: number, value: string): void {
    this.#putStored(this.#size++, tag, value);
  }

  #putStored(node: number, tag: number, value: string): void {
    this.#put(node, tag | STORED, this.#store.open(node), this.#store.append(value));
  }

  #put(node: number, tag: number, from: number, to: number): void {
    const at = node * WIDTH;
    this.#nodes[at] = tag;
    this.#nodes[at + FROM] = from;
    this.#nodes[at + TO] = to;
  }

  /** Joins the last node if that is text. Gives false where that would make it too long. */
  #addText(more: string): boolean {
    if (more === "") return true;
    const nodes = this.#nodes;
    const node = this.#text;
    if (node !== this.#size - 1) {
      this.#text = this.#size;
      this.#addStored(TEXT_NODE, more);
      return true;
    }
    const at = node * WIDTH;
    if (!(nodes[at] & STORED)) this.#putStored(node, TEXT_NODE, charactersOf(nodes, node, this.#windows));
    if (nodes[at + TO] - nodes[at + FROM] + more.length > this.#maxTextLength) return false;
    nodes[at + TO] = this.#store.append(more);
    return true;
  }

  #addTextEvent(value: string): void {
    if (this.#addText(value)) return;
    // Events do not say where they stand.
    const cause = `A run of text is longer than ${this.#maxTextLength} characters`;
    throw new XmlLimitError("maxTokenLength", cause, { line: 1, column: 1, offset: 0 });
  }

  #addStartEvent(event: StartElementEvent): void {
    const attributes = Object.entries(event.attributes ?? {});
    const nodes = this.#reserve(1 + attributes.length);
    const element = this.#size++;
    nodes[element * WIDTH] = this.#intern(event.name, event.uri ?? "") | ELEMENT_NODE;
    nodes[element * WIDTH + FROM] = this.#size + attributes.length;
    this.#open.push(element);
    for (const [name, value] of attributes) {
      const declares = name === "xmlns" || name.startsWith("xmlns:");
      const uri = declares ? XMLNS_NAMESPACE : name.includes(":") ? event.attributesWithPrefix?.[name]?.uri : "";
      this.#addStored(this.#intern(name, uri ?? "") | (declares ? DECLARATION : ATTRIBUTE_NODE), value);
    }
  }
}

function attributeTag(names: NameTable, tape: token.Tape, i: number): number {
  const name = tape.name(i);
  return names.indexOf(name, tape.uri(i)) << NAME_SHIFT | (name.declares ? DECLARATION : ATTRIBUTE_NODE);
}

function resized(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array.slice(0, length);
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}
