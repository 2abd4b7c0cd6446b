/** Turns the tapes into the nodes of a `PassingDocument`, with no more detail than the searches need. */

import { GREATER } from "../../syntax/chars.ts";
import * as tokens from "../../tokenizer/tape.ts";
import * as layout from "../../tree/layout.ts";
import { Style } from "../changes/style.ts";
import { Inside, link, NOTHING } from "../document/node.ts";
import { noteProlog } from "../document/prolog.ts";
import { PassingDocument, PassingNode } from "./document.ts";
import { Offsets } from "./offsets.ts";
import type { Passage } from "./passage.ts";
import { NO_CHANGE } from "./patches.ts";
import type { KeepingReader } from "./reader.ts";
import { CHILDREN, DESCENDANTS, DETAILS, ROOM, type Route } from "./route.ts";
import { Seeker } from "./seeker.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, COMMENT, END, INSTRUCTION, START, TEXT } = tokens;
const { ATTRIBUTE_NODE, COMMENT_NODE, DECLARATION, ELEMENT_NODE, INSTRUCTION_NODE, TEXT_NODE } = layout;

export class Builder implements Passage {
  readonly reader: KeepingReader;
  readonly offsets: Offsets;
  readonly document: PassingDocument;
  readonly style: Style;
  readonly seekers: readonly Seeker[];
  /** The end of the last piece of markup. The text after it has no node yet. */
  at = 0;
  /** The innermost element whose children get nodes. */
  #parent: PassingNode;
  /** What is needed of the document and of each element down to `#parent`, by depth. */
  readonly #needs: number[];
  #depth = 0;
  /** The element that is being passed over, and the number of open elements from that one down. */
  #skipped: PassingNode | undefined = undefined;
  #skippedDepth = 0;
  /** The value of the text after `at`, if it is needed. */
  #text = "";
  /** Markup from an entity has come since `at`. */
  #hasBorrowed = false;
  /** The run that more siblings on this tape may join. */
  #lastRun: PassingNode | undefined = undefined;
  readonly #editsOnlyTags: boolean;
  readonly #findsText: boolean;

  /** The reader must have its first tape. */
  constructor(reader: KeepingReader, routes: readonly Route[]) {
    const sample = reader.begin();
    const { settings, tape, units } = this.reader = reader;
    const prolog = { declaration: undefined, text: "", rules: undefined };
    this.offsets = new Offsets(reader);
    this.document = new PassingDocument(units, { options: sample.options, settings, prolog });
    this.style = new Style(sample, tape.declaration);
    this.seekers = routes.map((route, rank) => new Seeker(route, rank, this));
    this.#parent = this.document.top;
    this.#needs = [CHILDREN | DETAILS];
    this.#editsOnlyTags = routes.every(({ patched, edit, findsText, needsTrees }) =>
      patched !== undefined || (edit.verb === "rename" && !findsText && !needsTrees)
    );
    this.#findsText = routes.some(({ findsText }) => findsText);
  }

  /** All text that starts before this offset has its node. */
  get horizon(): number {
    return this.#skipped === undefined ? this.at : this.offsets.reached;
  }

  readTape(): void {
    const { tape } = this.reader;
    this.offsets.enterTape();
    this.#lastRun = undefined;
    for (let token = this.#skip(0); token < tape.end;) {
      const kind = tape.kind(token);
      if (kind === START) {
        token = this.#startTag(token);
        continue;
      }
      if (kind === END) this.#endTag(token);
      else if (kind !== TEXT && kind !== CDATA) this.#otherMarkup(token, kind);
      else if (this.#needs[this.#depth] & DETAILS) this.#text += tape.value(token);
      token = tape.next(token);
    }
    for (const seeker of this.seekers) seeker.leaveTape();
    this.offsets.leaveTape();
  }

  finish(): void {
    const { top } = this.document;
    const { units, settings } = this.reader;
    const { at } = this;
    this.#textUpTo(units.length);
    const rest = top.inside!.last!;
    if (!settings.fragment && at < units.length && top.wordsAt >= at) rest.origin = "junk";
    if (!settings.fragment) top.wordsAt = -1;
    for (const seeker of this.seekers) seeker.leave(top, 0, 0);
    top.isOpen = false;
  }

  /** Gives the next token to look at. */
  #startTag(token: number): number {
    const { tape } = this.reader;
    const { seekers } = this;
    const depth = this.#depth + 1;
    let needs = this.#needs[depth - 1] & DESCENDANTS ? CHILDREN | DETAILS | DESCENDANTS : 0;
    /** What is needed if no search does more here than patch the tag. */
    let least = needs;
    let editor: Seeker | undefined;
    let editors = 0;
    for (let index = 0; index < seekers.length; index++) {
      const seeker = seekers[index];
      needs |= seeker.look(token, depth);
      least |= seeker.needsBelow;
      if (seeker.stops.length > 0 && editors++ === 0) editor = seeker;
    }
    const isEmpty = tape.isEmptyTag(token);
    const isBorrowed = this.#isBorrowed(token);
    const isTelling = (needs & ROOM || (!isEmpty && least !== 0)) && this.#bearsOnContent(token);
    const mayPatch = editors === 1 && !isTelling && !(least & DETAILS) && !isBorrowed && this.#allowsPatches();
    const patch = mayPatch ? editor!.patch(token) : undefined;
    if (patch !== undefined) needs = least;
    if (isTelling) needs |= DETAILS;
    const opens = needs & (DETAILS | ROOM) || (needs !== 0 && !isEmpty);
    const joins = this.#editsOnlyTags && !opens && depth > 1 && !isBorrowed && !this.#hasBorrowed;
    const node = joins
      ? this.#run()
      : this.#markup(ELEMENT_NODE, isBorrowed ? -1 : this.offsets.of(tape.startOf(token)));
    node.isOpen = true;
    if (patch !== undefined && patch !== NO_CHANGE) (node.patches ??= []).push(patch);
    if (!joins) {
      node.name = tape.name(token);
      node.uri = tape.uri(token);
      if (opens) this.#open(node, token, needs);
      for (let index = 0; index < seekers.length; index++) seekers[index].enter(node, token, depth);
      if (opens) return tape.after(token);
    }
    this.#skipped = node;
    this.#skippedDepth = 1;
    return this.#skip(tape.after(token));
  }

  /** A patch knows nothing of the DTD's rules, or of references that are left as written. */
  #allowsPatches(): boolean {
    const { settings, prolog } = this.document.reading;
    return settings.decode && prolog.rules === undefined;
  }

  /** Where edits touch only attributes and names, one node stands for a run of siblings and the text between them. */
  #run(): PassingNode {
    this.#text = "";
    if (this.#lastRun !== undefined && this.#lastRun === this.#parent.inside!.last) return this.#lastRun;
    return this.#lastRun = this.#add(ELEMENT_NODE, this.at, this.at);
  }

  /** Whether an attribute of the tag matters to edits of the content. */
  #bearsOnContent(tag: number): boolean {
    const { tape } = this.reader;
    for (let token = tape.next(tag), end = tape.after(tag); token < end; token = tape.next(token)) {
      const { declares, prefix, localName } = tape.name(token);
      if (declares || localName === "nil" || (prefix === "xml" && localName === "space")) return true;
    }
    return false;
  }

  /** Without `DETAILS`, the node's span takes in the attributes. With them it is `<name`. */
  #open(node: PassingNode, tag: number, needs: number): void {
    const { tape, units } = this.reader;
    const inside = node.inside = new Inside(NOTHING, NOTHING);
    this.#parent = node;
    this.#needs[++this.#depth] = needs;
    const isWritten = node.origin === undefined;
    let at = node.from;
    if (isWritten) node.to = at = units.endOfName(at);
    for (let token = tape.next(tag), end = tape.after(tag); token < end; token = tape.next(token)) {
      const isDefault = tape.startOf(token) === tape.startOf(tag);
      if (!(needs & DETAILS) && tape.next(token) < end && tape.startOf(tape.next(token)) > tape.startOf(token)) {
        continue;
      }
      const value = isWritten && !isDefault ? this.offsets.of(tape.startOf(token) - 1) + 1 : at;
      const to = value === at ? at : units.after(units.charCodeAt(value - 1), value);
      if (needs & DETAILS) {
        const name = tape.name(token);
        const attribute = new PassingNode(name.declares ? DECLARATION : ATTRIBUTE_NODE, units, at, value);
        attribute.rest = { source: units, from: value, to };
        attribute.origin = node.origin ?? (isDefault ? "default" : undefined);
        attribute.parent = node;
        attribute.name = name;
        attribute.uri = tape.uri(token);
        attribute.value = tape.value(token);
        inside.attributes.push(attribute);
      }
      at = to;
    }
    if (!isWritten) return;
    this.at = units.after(GREATER, at);
    inside.tagEnd = { source: units, from: at, to: this.at };
    if (!(needs & DETAILS)) node.to = at;
    // An empty span would say that the element has no end tag.
    if (!tape.isEmptyTag(tag)) inside.endTag = node;
  }

  #endTag(token: number): void {
    const { tape, units } = this.reader;
    const node = this.#parent;
    if (node.origin !== undefined) this.#borrow();
    else if (!tape.isEmptyTag(token)) {
      const from = this.offsets.of(tape.startOf(token));
      this.#textUpTo(from);
      node.inside!.endTag = { source: units, from, to: this.at = units.after(GREATER, from) };
    }
    this.#parent = node.parent!;
    this.#leave(node, token, this.#depth--);
  }

  #skip(token: number): number {
    const node = this.#skipped;
    if (node === undefined) return token;
    const { tape, units } = this.reader;
    let open = this.#skippedDepth;
    for (; token < tape.end; token = tape.next(token)) {
      const kind = tape.kind(token);
      if (kind === START) open++;
      else if (kind === END && --open === 0) break;
    }
    this.#skippedDepth = open;
    if (open > 0) return token;
    if (node.origin === undefined) node.to = this.at = units.after(GREATER, this.offsets.of(tape.startOf(token)));
    this.#skipped = undefined;
    this.#leave(node, token, this.#depth + 1);
    return tape.next(token);
  }

  #leave(node: PassingNode, token: number, depth: number): void {
    const { seekers } = this;
    node.isOpen = false;
    for (let index = 0; index < seekers.length; index++) {
      seekers[index].leave(node, this.reader.tape.next(token), depth);
    }
  }

  /** A comment, an instruction, the XML declaration or the DOCTYPE. */
  #otherMarkup(token: number, kind: number): void {
    const { tape, units } = this.reader;
    const [start, end] = [tape.startOf(token), tape.endOf(token)];
    if (kind !== COMMENT && kind !== INSTRUCTION) {
      noteProlog(this.document.reading.prolog, this.reader, token);
      const node = this.#markup(TEXT_NODE, this.offsets.of(start));
      node.to = this.at = this.offsets.of(end - 1) + 1;
      node.origin = "prolog";
      return;
    }
    const isBorrowed = tape.bytes === undefined && tape.isStored(token);
    const opener = kind === COMMENT ? start - "<!--".length : tape.text.lastIndexOf("<", start - 1);
    const node = this.#markup(
      kind === COMMENT ? COMMENT_NODE : INSTRUCTION_NODE,
      isBorrowed ? -1 : this.offsets.of(opener),
    );
    if (kind === INSTRUCTION) node.name = tape.name(token);
    if (isBorrowed) return;
    const closer = kind === COMMENT ? "-->" : "?>";
    let to = node.from + (kind === COMMENT ? "<!----".length : "<?".length);
    do to = units.after(GREATER, to); while (to <= units.length && units.slice(to - closer.length, to) !== closer);
    node.to = this.at = to;
  }

  /** Whether a tag comes from an entity. A window of bytes has no such tag. */
  #isBorrowed(token: number): boolean {
    const { tape } = this.reader;
    return tape.bytes === undefined && tape.text[tape.startOf(token)] === "&";
  }

  /** Adds the text before some markup, and the markup's own node. `from` is -1 for markup from an entity. */
  #markup(kind: number, from: number): PassingNode {
    if (from < 0) this.#borrow();
    else this.#textUpTo(from);
    const node = this.#add(kind, this.at, this.at);
    if (from < 0) node.origin = "entity";
    return node;
  }

  /** The nodes from an entity have empty spans. All their run of text goes to the text node that ends it. */
  #borrow(): void {
    if (this.#text !== "") this.#addText(this.at).origin = "entity";
    this.#hasBorrowed = true;
  }

  #textUpTo(to: number): void {
    if (to === this.at) return;
    const parent = this.#parent;
    if (parent.wordsAt < 0 && !this.reader.units.isBlank(this.at, to)) parent.wordsAt = this.at;
    const node = this.#addText(to);
    if (this.#hasBorrowed) node.origin = "entity";
    this.#hasBorrowed = false;
  }

  #addText(to: number): PassingNode {
    const node = this.#add(TEXT_NODE, this.at, to);
    node.value = this.#text;
    this.#text = "";
    this.at = to;
    if (this.#findsText) {
      for (const seeker of this.seekers) {
        if (seeker.route.findsText) seeker.text(node, this.#depth);
      }
    }
    return node;
  }

  #add(kind: number, from: number, to: number): PassingNode {
    const node = new PassingNode(kind, this.reader.units, from, to);
    link(this.#parent, this.#parent.inside!.last, node);
    return node;
  }
}
