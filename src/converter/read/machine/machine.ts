/** Runs a program over the tape: it moves the threads at each tag, and runs their actions. */

import type { Automaton } from "../../../paths/automaton.ts";
import { Prefixes } from "../../../reading/prefixes.ts";
import { TextBuilder } from "../../../syntax/text_builder.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import * as tokens from "../../../tokenizer/tape.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import { Gatekeeper } from "../../../select/gates.ts";
import { Invalid } from "../../issues.ts";
import { isNameCall } from "../../../xpath/expressions.ts";
import * as marks from "../exact/marks.ts";
import { UnreadFinder } from "../exact/on_tape.ts";
import { type List, listIn, withFaults } from "../list.ts";
import { nilOnTape, type NilTag, settleEmptiness } from "../nil.ts";
import type { Plan } from "../plan.ts";
import { Repeats } from "../repeats.ts";
import { TreeReader } from "../tree_reader.ts";
import * as actionTypes from "./actions.ts";
import type { Action, Actions, Slots } from "./actions.ts";
import { Ancestors } from "./ancestors.ts";
import { CapturedFields } from "./captured_fields.ts";
import type { Program } from "./compiler.ts";
import { Descent } from "./descent.ts";
import { OpenTags } from "./open_tags.ts";
import { Pending } from "./pending.ts";
import type { RecordPlan } from "./records.ts";
import { SlotFiller } from "./slot_filler.ts";
import { TextNodes } from "./text_nodes.ts";
import { Threads } from "./threads.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, INDENT, KIND, START, STORED, TEXT } = tokens;
const { ANCESTOR, CAPTURE, CHOICE, COUNT, GATE, ITEM, NAME, OBJECT, VALUE } = actionTypes;

export class Machine {
  readonly #program: Program;
  readonly #reader: TapeReader;
  readonly #tape: Tape;
  readonly #automaton: Automaton<Action[], Actions>;
  readonly #top: Slots;
  readonly #openTags: OpenTags;
  readonly #captures: CapturedFields | undefined;
  readonly #ancestors: Ancestors | undefined;
  readonly #gatekeeper: Gatekeeper;
  readonly #filler: SlotFiller;
  readonly #descent: Descent;
  readonly #threads: Threads;
  readonly #textNodes: TextNodes | undefined;
  /** Set for an exact document. */
  readonly #unread: UnreadFinder | undefined;

  /** While an element in which nothing can match is being skipped: the number of open elements from that one down. */
  #skipped = 0;

  readonly #pending: Pending[] = [];
  /** The innermost scalar whose text is being gathered. When it ends, its text is added to the scalar around it. */
  #scalar: Pending | undefined = undefined;
  /** The start tag that is being taken, if it is nil. */
  #nil: NilTag | undefined = undefined;
  /** A nil element that was still empty where the last tape ended. */
  #unsettledNil: NilTag | undefined = undefined;

  constructor(plan: Plan, reader: TapeReader, maxWaitingItems: number) {
    const program = this.#program = plan.program!;
    this.#reader = reader;
    this.#tape = reader.tape;
    this.#automaton = program.automaton;
    this.#top = program.top.open();
    this.#openTags = new OpenTags(reader, program.usesPrefixes ? new Prefixes() : undefined);
    const repeats = new Repeats(reader.settings);
    const { isExact, shape } = plan.field;
    this.#unread = isExact
      ? new UnreadFinder(
        reader,
        this.#openTags,
        shape === "array" ? this.items() : undefined,
        marks.mindsOnlyItems(plan.field, plan.queries.dialect),
      )
      : undefined;
    const filler = this.#filler = new SlotFiller(program.automaton, reader, this.#openTags, repeats, this.#unread);
    this.#gatekeeper = new Gatekeeper(reader, this.#openTags);
    this.#descent = new Descent(program, reader.tape, filler, this.#openTags, this.#gatekeeper, isExact);
    const trees = () => new TreeReader(plan.queries, reader.settings, repeats);
    this.#ancestors = program.sources.length === 0
      ? undefined
      : new Ancestors(program.sources, reader, trees(), maxWaitingItems);
    this.#captures = program.captures
      ? new CapturedFields(reader, plan, trees(), this.#ancestors, this.#unread, (...all) => filler.noteRepeat(...all))
      : undefined;
    this.#threads = new Threads(program.top.paths.start, this.#top);
    this.#textNodes = program.readsTextNodes
      ? new TextNodes(reader.tape, this.#threads, this.#openTags, filler, this.#unread)
      : undefined;
    if (this.#ancestors !== undefined) this.#ancestors.atDocument.forEach((record) => this.#enterAncestor(record));
  }

  /** The items of an array at the top. */
  items(): List {
    return listIn(this.#top, this.#program.top.binding.slot);
  }

  /** Emits the near-miss warning, if any, for a top array with no items. `absent` does that as a side effect. */
  warnOfNoItems(): void {
    this.#program.top.binding.absent(this.#top);
  }

  endHead(): void {
    this.#ancestors?.endHead();
  }

  /** Takes the end of the input. */
  end(): void {
    this.#textNodes?.follow(0, END);
    this.#ancestors?.leave(0);
    this.#captures?.endElement(0, 0);
    this.#ancestors?.release();
  }

  result(): unknown {
    return withFaults(this.#program.top.binding.resultOf(this.#top), this.#unread?.faults);
  }

  walk(end: number): void {
    const { data } = this.#tape;
    const threads = this.#threads;
    const textNodes = this.#textNodes;
    if (this.#unsettledNil && settleEmptiness(this.#unsettledNil, this.#tape, 0)) this.#unsettledNil = undefined;
    for (let token = this.#skipped > 0 ? this.#skip(0, end) : 0; token < end;) {
      const gathers = this.#scalar !== undefined || (textNodes !== undefined && textNodes.areSelected());
      if (!gathers && !this.#unread?.isInDoubt) {
        if (threads.to - threads.from === 1) token = this.#descend(token, end);
        // Where a second match counts, no action may run twice at one tag.
        else if (!this.#program.mindsRepeats) token = this.#leaves(token, end);
        if (token === end) break;
      }
      const kind = data[token] & KIND;
      if (gathers) textNodes?.follow(token, kind);
      if (kind === START) {
        token = this.#start(token, end);
        continue;
      }
      if (kind === END) this.#end(token);
      else if (kind === TEXT || kind === CDATA) {
        if (this.#scalar !== undefined) this.#filler.join(this.#scalar.text!, this.#tape.value(token), token);
        else if (!gathers) this.#unread?.text(token, this.#openTags.depth);
      }
      token += 4;
    }
    this.#captures?.leaveTape(end);
    this.#openTags.leaveTape(end);
    this.#ancestors?.release();
  }

  /** Lets the one thread take the fast path, and takes over the elements that it leaves open. */
  #descend(from: number, end: number): number {
    const { open } = this.#descent;
    const threads = this.#threads;
    const next = this.#descent.read(threads.states[threads.from], threads.records[threads.from], from, end, 0);
    while (open.length > 0) {
      const { token, state, record, mark, action, branch } = open.pop()!;
      const slots = threads.records[threads.from];
      threads.enter();
      const node = this.#openTags.enter(token);
      if (action !== undefined) {
        this.#nil = undefined;
        const item = this.#startItem(action, slots, node);
        item.record = record;
        item.branch = branch;
      }
      threads.spawn(state, record);
      this.#captures?.startElement(token, this.#openTags.depth);
      this.#unread?.start(token, this.#openTags.depth, mark, undefined);
    }
    return next;
  }

  /**
   * The fast path for several threads: reads leaves such as `<a>text</a>`, which need no threads of their own. Gives the
   * first tag that it cannot handle. Some actions may already have run for that tag, but running them again has no
   * effect.
   */
  #leaves(token: number, end: number): number {
    const tape = this.#tape;
    const { data } = tape;
    const automaton = this.#automaton;
    const { states, records, from, to } = this.#threads;
    while (token < end) {
      const kind = data[token] & KIND;
      if (kind > END) {
        if ((data[token] & INDENT) === 0 && this.#unread !== undefined) break;
        token += 4;
        continue;
      }
      if (kind === END || token + 8 >= end) break;
      // Stored text comes from entities, and may be empty.
      if ((data[token + 4] & (KIND | STORED)) !== TEXT || (data[token + 8] & KIND) !== END) break;
      for (let thread = from; thread < to; thread++) {
        const { onlyValue, onLeaf } = automaton.child(states[thread], tape, token).payload;
        const slots = records[thread];
        if (onLeaf === undefined) return token;
        if (onlyValue !== undefined && slots[onlyValue.slot] === undefined) {
          slots[onlyValue.slot] = this.#filler.decode(onlyValue, token + 4, token);
        } else if (onLeaf.length > 0) this.#filler.takeAll(onLeaf, slots, token, token + 4, token);
      }
      token += 12;
    }
    return token;
  }

  /** Takes a start tag, and passes over its content if nothing can match there. Gives the next token. */
  #start(token: number, end: number): number {
    const tape = this.#tape;
    const { data } = tape;
    const content = token + 4 + 4 * data[token + 3];
    const threads = this.#threads;
    const { states, records, from: outerFrom } = threads;
    threads.enter();
    const { from } = threads;
    for (let thread = outerFrom; thread < from; thread++) {
      const state = this.#automaton.child(states[thread], tape, token);
      if (!state.isLeaf || state.nodes.length > 0) threads.spawn(state, records[thread]);
    }
    if (this.#program.repeatsThreads) threads.dropRepeats();
    const { to } = threads;
    const node = this.#openTags.enter(token);
    const nil = this.#nil = to > from && this.#program.mindsNil ? nilOnTape(tape, token, content) : undefined;
    const isLeaf = nil === undefined && content + 4 < end && (data[content] & KIND) === TEXT &&
      (data[content + 4] & KIND) === END;
    // Actions add threads, whose own actions the same loop then runs.
    for (let thread = from; thread < threads.to; thread++) {
      const actions = states[thread].payload.onNode;
      for (let i = 0; i < actions.length; i++) {
        if (isLeaf && actions[i].type <= COUNT) this.#filler.take(actions[i], records[thread], token, content, token);
        else this.#act(actions[i], records[thread], token, node, to);
      }
    }
    if (nil !== undefined) this.#takeNil(nil, token, content);
    const readsAttributes = content === token + 4 || this.#attributes(token, content);
    this.#captures?.startElement(token, this.#openTags.depth);
    const mark = this.#unread === undefined ? marks.WHOLE : this.#findUnread(token, readsAttributes);
    if (threads.dropSpent() || this.#scalar !== undefined) return content;
    if (mark < (isLeaf ? marks.TEXT : marks.CONTENT)) return content;
    this.#skipped = 1;
    return this.#skip(content, end);
  }

  /** Tells what the threads read of a start tag, and gives all that is read of its element. */
  #findUnread(token: number, readsAttributes: boolean): number {
    let mark = 0;
    const { states, from, to } = this.#threads;
    for (let thread = from; thread < to; thread++) mark |= states[thread].payload.mark;
    return this.#unread!.start(
      token,
      this.#openTags.depth,
      mark,
      readsAttributes && mark > 0 ? undefined : this.#isRead,
    );
  }

  readonly #isRead = (attribute: number): boolean =>
    this.#threads.states.slice(this.#threads.from, this.#threads.to)
      .some((state) => this.#automaton.attribute(state, this.#tape, attribute).payload.mark > 0);

  #takeNil(nil: NilTag, token: number, content: number): void {
    if (!settleEmptiness(nil, this.#tape, content)) this.#unsettledNil = nil;
    if (nil === this.#unsettledNil || !nil.isEmpty || nil.attributes.length > 1) {
      nil.place = this.#reader.positionOf(token);
    }
    const { states, records, from, to } = this.#threads;
    for (let thread = from; thread < to; thread++) {
      for (const { slot } of states[thread].payload.onNil) records[thread][slot] = nil;
    }
  }

  /** Gives true if it is sure that all of them are read. */
  #attributes(token: number, content: number): boolean {
    const { states, records } = this.#threads;
    let { from, to } = this.#threads;
    while (from < to && !states[from].wantsAttributes) from++;
    while (from < to && !states[to - 1].wantsAttributes) to--;
    if (to - from === 1) return this.#filler.attributes(states[from], records[from], token, token + 4, content);
    // Threads may fill the same list, which must get its attributes in their order.
    for (let attribute = token + 4; attribute < content && from < to; attribute += 4) {
      for (let thread = from; thread < to; thread++) {
        this.#filler.attributes(states[thread], records[thread], token, attribute, attribute + 4);
      }
    }
    return false;
  }

  /** Runs an action at a start tag. The threads from index `spawned` on were started by earlier actions at this tag. */
  #act(action: Action, slots: Slots, token: number, node: number, spawned: number): void {
    const { type } = action;
    if (type === ITEM || type === CHOICE) return this.#startRecord(action, slots, token, node);
    if (type > OBJECT) return this.#actRarely(action, slots, token, spawned);
    if (!this.#filler.claim(action, slots, node)) return;
    if (type === OBJECT) {
      if (action.marksEnd) this.#postpone(action, slots, -1);
      return this.#threads.spawn(action.paths!.start, slots);
    }
    const pending = this.#postpone(action, slots, type === VALUE ? -1 : listIn(slots, action.slot).reserve());
    pending.text = new TextBuilder();
    pending.outer = this.#scalar;
    this.#scalar = pending;
  }

  #actRarely(action: Action, slots: Slots, token: number, spawned: number): void {
    const { type, field } = action;
    if (type === GATE) {
      if (!this.#gatekeeper.passes(action.gate!, token, this.#openTags.depth)) return;
      const { start } = action.paths!;
      const { states, records, to } = this.#threads;
      for (let i = spawned; i < to; i++) if (states[i] === start && records[i] === slots) return;
      this.#threads.spawn(start, slots);
    } else if (type === CAPTURE) this.#captures!.startField(action, slots, token, this.#openTags.depth);
    else if (type === NAME) {
      const { qname, localName } = this.#tape.name(token);
      slots[action.slot] = field.decode(isNameCall(field.expression!) ? qname : localName);
    } else if (type === ANCESTOR) this.#enterAncestor(action.records[0]);
    else this.#filler.noteNearMiss(action, slots, token, token);
  }

  #startRecord(action: Action, slots: Slots, token: number, node: number): void {
    if (action.once && !this.#filler.isFirst(action, slots, node)) return;
    if (listIn(slots, action.slot).lastNode === node) return;
    const item = this.#startItem(action, slots, node);
    if (action.type === CHOICE) item.choose(this.#tape, token);
    if (item.branch < 0) {
      if (this.#unread !== undefined) this.#unread.refused = node;
      return;
    }
    const plan = action.records[item.branch];
    const record = item.record = plan.open();
    if (plan.ancestorValuesSlot >= 0) {
      record[plan.ancestorValuesSlot] = item.ancestorValues = this.#ancestors!.ofItemAt(this.#openTags.depth);
    }
    this.#threads.spawn(plan.paths.start, record);
  }

  #startItem(action: Action, slots: Slots, node: number): Pending {
    const list = listIn(slots, action.slot);
    list.lastNode = node;
    return this.#postpone(action, slots, list.reserve());
  }

  #enterAncestor(record: RecordPlan): void {
    const slots = this.#ancestors!.enter(record, this.#openTags.depth);
    if (slots !== undefined) this.#threads.spawn(record.paths.start, slots);
  }

  #postpone(action: Action, slots: Slots, index: number): Pending {
    const pending = new Pending(action, slots, this.#openTags.depth, index, this.#nil);
    this.#pending.push(pending);
    return pending;
  }

  #end(token: number): void {
    const depth = this.#openTags.depth;
    const all = this.#pending;
    while (all.length > 0 && all[all.length - 1].depth === depth) {
      const pending = all.pop()!;
      const { action, slots, index, text, outer, nil, ancestorValues } = pending;
      if (text !== undefined) {
        const value = text.take();
        this.#scalar = outer;
        if (outer !== undefined) this.#filler.join(outer.text!, value, token);
        this.#filler.settleScalar(
          action,
          slots,
          index,
          nil && action.field.takesAsNil(nil) ? nil : this.#filler.decodeText(action.field, value),
        );
      } else if (action.type === OBJECT) slots[action.slot] = true;
      else if (ancestorValues === undefined || this.#ancestors!.isReady(ancestorValues)) {
        this.#filler.settle(action, slots, index, pending.result());
      } else this.#holdBack(pending, token);
    }
    this.#captures?.endElement(token, depth);
    this.#openTags.prefixes?.leave(depth);
    this.#unread?.end(depth);
    this.#ancestors?.leave(depth);
    this.#threads.leave();
    this.#openTags.depth--;
  }

  /** Finishes an item once the values that it looks back to are known. */
  #holdBack(item: Pending, token: number): void {
    const position = this.#openTags.positionOf(this.#openTags.depth);
    this.#ancestors!.wait(item.ancestorValues!, token, () => {
      const result = item.result();
      (item.slots[item.action.slot] as List).fill(
        item.index,
        result instanceof Invalid ? result.at(undefined, position) : result,
      );
    });
  }

  /** Passes over the content of an element, up to its end tag or the end of the tape. */
  #skip(token: number, end: number): number {
    const { data } = this.#tape;
    let open = this.#skipped;
    for (; token < end; token += 4) {
      const kind = data[token] & KIND;
      if (kind === START) open++;
      else if (kind === END && --open === 0) break;
    }
    this.#skipped = open;
    return token;
  }
}
