/** Cuts a document into smaller ones, each with some of its records. The records' bytes are copied. */

import { concat, NO_BYTES } from "../../tokenizer/input/encoding/decoder.ts";
import type { XmlSource } from "../../tokenizer/input/kinds.ts";
import { ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import { childAfter, spanOf, unlink } from "../document/node.ts";
import { Edit } from "../edit.ts";
import { cannot } from "../error.ts";
import type { EditOptions, XmlEditorOptions } from "../types.ts";
import type { Builder } from "./builder.ts";
import { dropContent, type PassingNode } from "./document.ts";
import { follow, routed, type RoutedEdit, type Taker } from "./follow.ts";
import { Output } from "./output.ts";

export type SplitItem =
  /** More of the current part. The first part starts with the head: all that stands before the first record. */
  | Uint8Array
  /** The current part is whole. The next starts with this many bytes of the first. */
  | { readonly headSize: number }
  /** Comes last, if there is no record. The bytes so far are then no part. */
  | { readonly isEmpty: true }
  /** Comes last, if some nodes after the first record are in no part. */
  | { readonly leftOut: number; readonly first: string };

/** An element around the current place. */
interface Ancestor {
  /** Its start and end tags, each with the white space that leads up to it. */
  readonly start: Uint8Array;
  readonly end: Uint8Array;
  /** The number of nodes that were left out before it. */
  readonly leftOut: number;
  hasRecords: boolean;
}

/** The search for records, which finds them as a replacement does: by its `jobs`, and without opening them. */
export function recordsBy(xpath: string, options: EditOptions): RoutedEdit {
  return routed(xpath, new Edit("replace", "", options));
}

/** A part is ended only when the next begins or the source has proved whole. */
export function splitXml(
  source: XmlSource,
  options: XmlEditorOptions,
  records: RoutedEdit,
  perPart: number,
): AsyncIterable<SplitItem[]> {
  return follow(source, options, [records], (builder) => new Splitter(builder, perPart));
}

class Splitter implements Taker<SplitItem> {
  readonly #builder: Builder;
  readonly #perPart: number;
  readonly #output: Output;
  #parent: PassingNode;
  /** The elements that are open in the input, in the current part, and at the end of the head. */
  readonly #ancestors: Ancestor[] = [];
  #opened: Ancestor[] = [];
  #head: { readonly size: number; readonly opened: readonly Ancestor[] } | undefined;
  #given = 0;
  #records = 0;
  /** The white space before the next node. */
  #lead = NO_BYTES;
  /** The offset up to which the input is copied or left out. */
  #done = 0;
  /** The element whose bytes are passing, with no look inside. */
  #passing: { readonly node: PassingNode; readonly isKept: boolean } | undefined;
  #leftOut = 0;
  #firstLeftOut = "";

  constructor(builder: Builder, perPart: number) {
    this.#builder = builder;
    this.#perPart = perPart;
    this.#output = new Output(builder.reader.units);
    this.#parent = builder.document.top;
    this.#output.copy(builder.reader.units.start, 0);
  }

  advance(items: SplitItem[]): void {
    while (this.#step(items));
    this.#give(items);
    const { reader: { units }, offsets } = this.#builder;
    units.keptFrom = Math.max(units.keptFrom, Math.min(this.#done, offsets.reached));
  }

  finish(items: SplitItem[]): void {
    if (this.#head === undefined) items.push({ isEmpty: true });
    else this.#endPart(items);
    if (this.#leftOut > 0) items.push({ leftOut: this.#leftOut, first: this.#firstLeftOut });
  }

  /** Gives false if more must be read first. Each node is unlinked when it is done with. */
  #step(items: SplitItem[]): boolean {
    if (this.#passing !== undefined) return this.#pass(this.#passing.node, this.#passing.isKept);
    const parent = this.#parent;
    const node = childAfter(parent);
    if (node === undefined) return !parent.isOpen && parent.parent !== undefined && this.#leave(parent);
    if (node.undecided > 0) return false;
    if (node.jobs !== undefined) {
      this.#beginRecord(node, items);
      return this.#pass(node, true);
    }
    const { units } = this.#builder.reader;
    if (node.kind === TEXT_NODE && units.isBlank(node.from, node.to)) {
      this.#lead = units.bytesOf(node.from, node.to).slice();
      return this.#pass(node, false);
    }
    if (node.inside !== undefined && node.origin === undefined) return this.#enter(node);
    if (this.#head === undefined) this.#output.addBytes(this.#takeLead());
    else if (node.origin !== "prolog") this.#leaveOut(node);
    return this.#pass(node, this.#head === undefined);
  }

  #leaveOut(node: PassingNode): void {
    if (this.#leftOut++ === 0) this.#firstLeftOut = this.#builder.document.describe(node);
    this.#lead = NO_BYTES;
  }

  #takeLead(): Uint8Array {
    const lead = this.#lead;
    this.#lead = NO_BYTES;
    return lead;
  }

  #take(to: number, isKept: boolean): void {
    if (isKept && to > this.#done) this.#output.copy(this.#done, to);
    this.#done = Math.max(this.#done, to);
  }

  #pass(node: PassingNode, isKept: boolean): boolean {
    const { inside } = node;
    if (node.isOpen) {
      this.#passing = { node, isKept };
      if (node.origin === undefined) this.#take(this.#builder.horizon, isKept);
      dropContent(node);
      return false;
    }
    this.#passing = undefined;
    this.#take(inside === undefined ? node.to : Math.max(inside.tagEnd.to, inside.endTag.to), isKept);
    unlink(node);
    return true;
  }

  #enter(element: PassingNode): true {
    const { reader: { units }, style: { encoding } } = this.#builder;
    const lead = this.#takeLead();
    const tagEnd = Math.max(element.to, element.inside!.tagEnd.to);
    const start = concat(lead, units.bytesOf(element.from, tagEnd).slice());
    const name = units.bytesOf(element.from + 1, units.endOfName(element.from));
    const isRoot = this.#ancestors.length === 0;
    const end = [isRoot ? NO_BYTES : lead, encoding.encode("</"), name, encoding.encode(">")].reduce(concat);
    const ancestor = { start, end, leftOut: this.#leftOut, hasRecords: false };
    this.#ancestors.push(ancestor);
    if (this.#head === undefined) {
      this.#output.addBytes(lead);
      this.#opened.push(ancestor);
    }
    this.#take(tagEnd, this.#head === undefined);
    this.#parent = element;
    return true;
  }

  #leave(element: PassingNode): true {
    const { leftOut, hasRecords } = this.#ancestors.pop()!;
    if (this.#head === undefined) {
      this.#output.addBytes(this.#takeLead());
      this.#opened.pop();
    } else if (!hasRecords) {
      this.#leftOut = leftOut;
      this.#leaveOut(element);
    }
    this.#lead = NO_BYTES;
    this.#parent = element.parent!;
    this.#pass(element, this.#head === undefined);
    return true;
  }

  #beginRecord(node: PassingNode, items: SplitItem[]): void {
    const { document } = this.#builder;
    const [{ node: match }] = node.jobs!;
    document.requireWritten(match, "split at");
    if (match.kind !== ELEMENT_NODE) {
      throw cannot(`split at ${document.describe(match)}`, "a record must be an element");
    }
    if (this.#head === undefined) {
      this.#give(items);
      this.#head = { size: this.#given, opened: [...this.#opened] };
    } else if (this.#records % this.#perPart === 0) {
      this.#endPart(items);
      items.push({ headSize: this.#head.size });
      this.#opened = [...this.#head.opened];
    }
    this.#records++;
    if (this.#opened.at(-1) !== this.#ancestors.at(-1) || this.#records === 1) this.#openAncestors();
    this.#output.addBytes(this.#takeLead());
  }

  #openAncestors(): void {
    const [opened, ancestors] = [this.#opened, this.#ancestors];
    while (opened.at(-1) !== ancestors[opened.length - 1]) this.#close();
    while (opened.length < ancestors.length) {
      this.#output.addBytes(ancestors[opened.push(ancestors[opened.length]) - 1].start);
    }
    for (const ancestor of ancestors) ancestor.hasRecords = true;
  }

  #close(): void {
    const { end } = this.#opened.pop()!;
    if (this.#opened.length === 0) this.#addLineEnd();
    this.#output.addBytes(end);
  }

  #addLineEnd(): void {
    const { style } = this.#builder;
    this.#output.add(spanOf(style.lineEnd), style.encoding);
  }

  #endPart(items: SplitItem[]): void {
    while (this.#opened.length > 0) this.#close();
    this.#addLineEnd();
    this.#give(items);
  }

  #give(items: SplitItem[]): void {
    const bytes = this.#output.take();
    this.#given += bytes.length;
    if (bytes.length > 0) items.push(bytes);
  }
}
