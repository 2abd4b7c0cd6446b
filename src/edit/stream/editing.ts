/** Goes through the nodes in document order, has their jobs done, writes them, and forgets them. */

import { ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import { marginBefore } from "../changes/lines.ts";
import { respellEndTag } from "../changes/rename.ts";
import { childAfter, link, NOTHING, type Span, spanOf } from "../document/node.ts";
import { addStart } from "../document/spans.ts";
import { cannot } from "../error.ts";
import type { Builder } from "./builder.ts";
import { dropContent, type PassingDocument, type PassingNode } from "./document.ts";
import { fatalJob, Jobs } from "./jobs.ts";
import { Output } from "./output.ts";
import { LOOKAHEAD } from "./reader.ts";
import { Units } from "./units.ts";

/** What a waiting text node counts for, besides its length. */
const NODE_COST = 32;

export class Editing {
  readonly output: Output;
  readonly #builder: Builder;
  readonly #document: PassingDocument;
  readonly #jobs: Jobs;
  /** The node whose children have their turn. */
  #parent: PassingNode;
  /** The last child that was written. Text waits for the next markup, since a removal may still trim it. */
  #written: PassingNode | undefined = undefined;
  #waitingText = 0;
  /** An element without nodes for its children, of which only a part is read and written. */
  #halfway: PassingNode | undefined = undefined;
  /** A node that is written, but not what is to be inserted after it. */
  #trailing: PassingNode | undefined = undefined;
  /** An element was read outside all others, and one was written there. */
  #hadRoot = false;
  #hasRoot = false;
  readonly #add = (span: Span): void => this.output.add(span, this.#builder.style.encoding);

  constructor(builder: Builder) {
    const { units } = builder.reader;
    this.output = new Output(units);
    this.output.copy(units.start, 0);
    this.#builder = builder;
    this.#document = builder.document;
    this.#jobs = new Jobs(builder);
    this.#parent = builder.document.top;
  }

  /** Gives the bytes that the input so far has settled. */
  advance(): Uint8Array {
    while (this.#step());
    const bytes = this.output.take();
    this.#forget();
    return bytes;
  }

  /** The root's last byte is held until this is called, so that after a fault the output is no whole document. */
  finish(): Uint8Array {
    if (!this.#hasRoot && this.#hadRoot) {
      throw cannot("remove every root", "no element would be left");
    }
    this.#writeUpTo(undefined);
    this.output.copy(this.#builder.at, this.#builder.at);
    this.output.release();
    return this.output.take();
  }

  /** Gives false if more must be read first. */
  #step(): boolean {
    const document = this.#document;
    const parent = this.#parent;
    if (this.#halfway !== undefined) return this.#writeWhole(this.#halfway);
    if (this.#trailing !== undefined && !this.#jobs.insert(this.#trailing, "after")) return false;
    this.#trailing = undefined;
    const node = childAfter(parent, document.behind);
    if (node === undefined) return !parent.isOpen && parent !== document.top && this.#leave(parent);
    if (node.undecided > 0) return false;
    if (node.source === this.#builder.reader.units) document.place = node.from;
    this.#hadRoot ||= node.kind === ELEMENT_NODE;
    const fatal = node.jobs && fatalJob(node);
    if (fatal !== undefined) return this.#jobs.takeAway(node, fatal);
    const mayLoseNil = this.#jobs.mayLoseNil(node);
    if ((mayLoseNil && node.isOpen) || (node.jobs !== undefined && !this.#jobs.enter(node))) return false;
    if (mayLoseNil) this.#jobs.settleNil(node);
    if (node.kind === TEXT_NODE) return this.#passText(node);
    this.#writeUpTo(node);
    if (parent === document.top && node.kind === ELEMENT_NODE) this.output.release();
    if (node.patches !== undefined) node.from = this.output.copyPatched(node.from, node.patches);
    if (node.inside === undefined) return this.#writeWhole(node);
    addStart(node, false, this.#add);
    this.#parent = node;
    this.#written = document.behind = undefined;
    return true;
  }

  #passText(node: PassingNode): boolean {
    this.#document.behind = node;
    if (node.jobs !== undefined) this.#trailing = node;
    this.#waitingText += node.to - node.from + NODE_COST;
    if (this.#waitingText < 2 * LOOKAHEAD || node.previous === this.#written) return true;
    // Many removals have left their text behind. A stand-in keeps later edits away from what is written of it.
    const { source, from, to } = node.previous!;
    const tail = source.text.slice(Math.max(from, to - NODE_COST), to);
    this.#writeUpTo(node);
    this.#written = this.#document.create(ELEMENT_NODE, spanOf(tail));
    this.#written.origin = "entity";
    link(this.#parent, node.previous, this.#written);
    return true;
  }

  #writeWhole(node: PassingNode): boolean {
    this.#halfway = node.isOpen ? node : undefined;
    if (!node.isOpen) {
      this.#add(node);
      return this.#pass(node);
    }
    const { reached } = this.#builder.offsets;
    if (node.origin === undefined && reached > node.from) this.output.copy(node.from, node.from = reached);
    return false;
  }

  #leave(element: PassingNode): boolean {
    if (element.jobs !== undefined) {
      if (!this.#jobs.insert(element, "end")) return false;
      if (element.source !== this.#builder.reader.units) respellEndTag(this.#document, element);
    }
    this.#writeUpTo(undefined);
    this.#add(element.inside!.endTag);
    this.#parent = element.parent!;
    return this.#pass(element);
  }

  /** Takes markup that is written to its end. */
  #pass(node: PassingNode): true {
    this.#written = this.#document.behind = node;
    if (node.jobs !== undefined) this.#trailing = node;
    if (node.kind === ELEMENT_NODE && this.#parent === this.#document.top) {
      this.output.hold();
      this.#hasRoot = true;
    }
    return true;
  }

  /** Writes the text and the inserted XML that stand before `end`. */
  #writeUpTo(end: PassingNode | undefined): void {
    const { lenient } = this.#document.reading.settings;
    this.#waitingText = 0;
    const first = childAfter(this.#parent, this.#written);
    for (let node = first; node !== end; node = node!.next) addStart(node!, lenient, this.#add);
  }

  /** Drops the nodes that are written, and lets the input drop their units. */
  #forget(): void {
    const { units } = this.#builder.reader;
    const { behind } = this.#document;
    const next = this.#halfway ?? childAfter(this.#parent, behind);
    // Waiting text would keep all that is removed after it.
    for (let node = this.#halfway ? this.#written : behind; node !== this.#written; node = node!.previous) {
      if (node!.source === units) Object.assign(node!, units.copyOf(node!.from, node!.to));
      else if (node!.source instanceof Units) break;
    }
    const written = this.#halfway ?? this.#written;
    if (written !== undefined) this.#forgetBefore(written);
    for (let open = this.#parent; open.parent !== undefined; open = open.parent) this.#forgetBefore(open);
    // New text tells nothing of where the input goes on.
    let needed = next === undefined ? this.#builder.at : next.source === units ? next.from : this.#document.place;
    if (next === undefined && !this.#parent.isOpen) needed = Math.min(needed, this.#document.place);
    if (next?.isOpen && next.undecided === 0 && next.jobs !== undefined && !this.#halfway && fatalJob(next)) {
      dropContent(next);
      needed = this.#builder.horizon;
    }
    units.keptFrom = Math.max(units.keptFrom, Math.min(needed, this.#builder.offsets.reached));
  }

  /** Leaves only what the rules on lines ask of earlier siblings: how the line is indented, and whether it has others. */
  #forgetBefore(node: PassingNode): void {
    const document = this.#document;
    const parent = node.parent!;
    let first: PassingNode | undefined = node;
    while (first !== undefined && (first.kind === TEXT_NODE || marginBefore(first) === undefined)) {
      first = first.previous;
    }
    const margin = first && marginBefore(first)!;
    // The links are cut, because a dead node that the collector has not noticed would keep all later ones alive.
    for (let old = node.previous; old !== undefined; old = old.previous) old.next = undefined;
    node.previous = undefined;
    parent.inside!.first = node;
    if (first !== node) link(parent, undefined, document.create(ELEMENT_NODE, NOTHING));
    if (margin !== undefined) {
      link(parent, undefined, document.create(TEXT_NODE, spanOf(margin.lineEnd + margin.blanks)));
    }
  }
}
