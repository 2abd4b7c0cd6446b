/**
 * Runs a program over the tape. A thread is a state of the path automaton, together with the record (an array of slots)
 * that its matches fill. Each open element has its own list of live threads, so nested matches need no special
 * handling.
 */

import type { Automaton } from "../../../paths/automaton.ts";
import { Prefixes } from "../../../reading/prefixes.ts";
import { isBlank } from "../../../syntax/chars.ts";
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
import type { Action, Actions, Slots, State } from "./actions.ts";
import { Ancestors } from "./ancestors.ts";
import { CapturedFields } from "./captured_fields.ts";
import type { Program } from "./compiler.ts";
import { Descent } from "./descent.ts";
import { OpenTags } from "./open_tags.ts";
import { Pending } from "./pending.ts";
import type { RecordPlan } from "./records.ts";
import { SlotFiller } from "./slot_filler.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, INDENT, KIND, START, STORED, TEXT } = tokens;
const { ANCESTOR, CAPTURE, CHOICE, COUNT, GATE, ITEM, NAME, OBJECT, VALUE } = actionTypes;

/** Up to this many threads, running any duplicates costs less than looking for them. */
const FEW_THREADS = 8;

interface GatheredText {
  readonly node: number;
  readonly text: TextBuilder;
}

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
  /** Set for an exact document. */
  readonly #unread: UnreadFinder | undefined;

  /** The threads of all open elements; those of the innermost are from `#from` to `#to`. */
  readonly #states: State[];
  readonly #records: Slots[];
  #from = 0;
  #to = 1;
  /** `#from` of each element further out. */
  readonly #outerFrom: number[] = [];
  /** While an element in which nothing can match is being skipped: the number of open elements from that one down. */
  #skipped = 0;

  readonly #pending: Pending[] = [];
  /** The innermost scalar whose text is being gathered. When it ends, its text is added to the scalar around it. */
  #scalar: Pending | undefined = undefined;
  /** The text node that is being gathered, if some path selects it. */
  #textNode: GatheredText | undefined = undefined;
  /** The same for a choice's `#text`, which goes on past comments and instructions. */
  #textRun: GatheredText | undefined = undefined;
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
    this.#states = [program.top.paths.start];
    this.#records = [this.#top];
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
    this.#followText(0, END);
    this.#ancestors?.leave(0);
    this.#captures?.endElement(0, 0);
    this.#ancestors?.release();
  }

  result(): unknown {
    return withFaults(this.#program.top.binding.resultOf(this.#top), this.#unread?.faults);
  }

  walk(end: number): void {
    const { data } = this.#tape;
    const { readsTextNodes } = this.#program;
    if (this.#unsettledNil && settleEmptiness(this.#unsettledNil, this.#tape, 0)) this.#unsettledNil = undefined;
    for (let token = this.#skipped > 0 ? this.#skip(0, end) : 0; token < end;) {
      const gathers = this.#scalar !== undefined || (readsTextNodes && this.#selectsText());
      if (!gathers && !this.#unread?.isInDoubt) {
        if (this.#to - this.#from === 1) token = this.#descend(token, end);
        // Where a second match counts, no action may run twice at one tag.
        else if (!this.#program.mindsRepeats) token = this.#leaves(token, end);
        if (token === end) break;
      }
      const kind = data[token] & KIND;
      if (gathers && readsTextNodes) this.#followText(token, kind);
      if (kind === START) {
        token = this.#start(token, end);
        continue;
      }
      if (kind === END) this.#end(token);
      else if (kind === TEXT || kind === CDATA) {
        if (this.#scalar !== undefined) this.#join(this.#scalar.text!, this.#tape.value(token), token);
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
    const next = this.#descent.read(this.#states[this.#from], this.#records[this.#from], from, end, 0);
    while (open.length > 0) {
      const { token, state, record, mark, action, branch } = open.pop()!;
      const slots = this.#records[this.#from];
      const node = this.#enter(token);
      if (action !== undefined) {
        this.#nil = undefined;
        const item = this.#startItem(action, slots, node);
        item.record = record;
        item.branch = branch;
      }
      this.#spawn(state, record);
      this.#captures?.startElement(token, this.#openTags.depth);
      this.#unread?.start(token, this.#openTags.depth, mark, undefined);
    }
    return next;
  }

  /** Opens an element, with no threads so far. Gives its node. */
  #enter(token: number): number {
    this.#outerFrom[this.#openTags.depth] = this.#from;
    this.#from = this.#to;
    return this.#openTags.enter(token);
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
    const states = this.#states;
    const from = this.#from;
    const to = this.#to;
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
        const slots = this.#records[thread];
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
    const states = this.#states;
    const records = this.#records;
    const from = this.#to;
    let to = from;
    for (let thread = this.#from; thread < from; thread++) {
      const state = this.#automaton.child(states[thread], tape, token);
      if (state.isLeaf && state.nodes.length === 0) continue;
      states[to] = state;
      records[to++] = records[thread];
    }
    if (to - from > FEW_THREADS && this.#program.repeatsThreads) to = dropRepeats(states, records, from, to);
    const node = this.#enter(token);
    this.#to = to;
    const nil = this.#nil = to > from && this.#program.mindsNil ? nilOnTape(tape, token, content) : undefined;
    const isLeaf = nil === undefined && content + 4 < end && (data[content] & KIND) === TEXT &&
      (data[content + 4] & KIND) === END;
    // Actions add threads, whose own actions the same loop then runs.
    for (let thread = from; thread < this.#to; thread++) {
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
    if (this.#dropSpent() || this.#scalar !== undefined) return content;
    if (mark < (isLeaf ? marks.TEXT : marks.CONTENT)) return content;
    this.#skipped = 1;
    return this.#skip(content, end);
  }

  /** Tells what the threads read of a start tag, and gives all that is read of its element. */
  #findUnread(token: number, readsAttributes: boolean): number {
    let mark = 0;
    for (let thread = this.#from; thread < this.#to; thread++) mark |= this.#states[thread].payload.mark;
    return this.#unread!.start(
      token,
      this.#openTags.depth,
      mark,
      readsAttributes && mark > 0 ? undefined : this.#isRead,
    );
  }

  readonly #isRead = (attribute: number): boolean =>
    this.#states.slice(this.#from, this.#to)
      .some((state) => this.#automaton.attribute(state, this.#tape, attribute).payload.mark > 0);

  #takeNil(nil: NilTag, token: number, content: number): void {
    if (!settleEmptiness(nil, this.#tape, content)) this.#unsettledNil = nil;
    if (nil === this.#unsettledNil || !nil.isEmpty || nil.attributes.length > 1) {
      nil.place = this.#reader.positionOf(token);
    }
    for (let thread = this.#from; thread < this.#to; thread++) {
      for (const { slot } of this.#states[thread].payload.onNil) this.#records[thread][slot] = nil;
    }
  }

  /** Drops the threads that can match nothing inside the element. Gives false if none is left. */
  #dropSpent(): boolean {
    const states = this.#states;
    let kept = this.#from;
    for (let thread = kept; thread < this.#to; thread++) {
      const state = states[thread];
      if (state.payload.onText.length === 0 && (state.isLeaf || hasAllSought(state, this.#records[thread]))) continue;
      if (kept < thread) {
        states[kept] = state;
        this.#records[kept] = this.#records[thread];
      }
      kept++;
    }
    return (this.#to = kept) > this.#from;
  }

  /** Gives true if it is sure that all of them are read. */
  #attributes(token: number, content: number): boolean {
    const states = this.#states;
    let from = this.#from;
    let to = this.#to;
    while (from < to && !states[from].wantsAttributes) from++;
    while (from < to && !states[to - 1].wantsAttributes) to--;
    if (to - from === 1) return this.#filler.attributes(states[from], this.#records[from], token, token + 4, content);
    // Threads may fill the same list, which must get its attributes in their order.
    for (let attribute = token + 4; attribute < content && from < to; attribute += 4) {
      for (let thread = from; thread < to; thread++) {
        this.#filler.attributes(states[thread], this.#records[thread], token, attribute, attribute + 4);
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
      return this.#spawn(action.paths!.start, slots);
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
      for (let i = spawned; i < this.#to; i++) if (this.#states[i] === start && this.#records[i] === slots) return;
      this.#spawn(start, slots);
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
    this.#spawn(plan.paths.start, record);
  }

  #startItem(action: Action, slots: Slots, node: number): Pending {
    const list = listIn(slots, action.slot);
    list.lastNode = node;
    return this.#postpone(action, slots, list.reserve());
  }

  #enterAncestor(record: RecordPlan): void {
    const slots = this.#ancestors!.enter(record, this.#openTags.depth);
    if (slots !== undefined) this.#spawn(record.paths.start, slots);
  }

  #postpone(action: Action, slots: Slots, index: number): Pending {
    const pending = new Pending(action, slots, this.#openTags.depth, index, this.#nil);
    this.#pending.push(pending);
    return pending;
  }

  #spawn(state: State, slots: Slots): void {
    this.#states[this.#to] = state;
    this.#records[this.#to++] = slots;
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
        if (outer !== undefined) this.#join(outer.text!, value, token);
        this.#settleScalar(
          action,
          slots,
          index,
          nil && action.field.takesAsNil(nil) ? nil : this.#filler.decodeText(action.field, value),
        );
      } else if (action.type === OBJECT) slots[action.slot] = true;
      else if (ancestorValues === undefined || this.#ancestors!.isReady(ancestorValues)) {
        this.#settle(action, slots, index, pending.result());
      } else this.#holdBack(pending, token);
    }
    this.#captures?.endElement(token, depth);
    this.#openTags.prefixes?.leave(depth);
    this.#unread?.end(depth);
    this.#ancestors?.leave(depth);
    this.#to = this.#from;
    this.#from = this.#outerFrom[--this.#openTags.depth];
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

  #settleScalar(action: Action, slots: Slots, index: number, decoded: unknown): void {
    if (action.type === VALUE) return this.#settle(action, slots, index, decoded);
    const { field, choice } = action;
    const result = field.scalar(decoded);
    this.#settle(action, slots, index, choice ? choice.chosen(choice.chooser!.textIndex, result) : result);
  }

  #settle(action: Action, slots: Slots, index: number, result: unknown): void {
    if (typeof result === "object" && result instanceof Invalid && result.lacksLine) {
      result.at(undefined, this.#openTags.positionOf(this.#openTags.depth));
    }
    if (index < 0) slots[action.slot] = result;
    else (slots[action.slot] as List).fill(index, result);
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

  #join(text: TextBuilder, more: string, token: number): void {
    if (text.length + more.length > this.#reader.settings.maxTokenLength) throw this.#reader.tooLong(token);
    text.add(more);
  }

  /** A text node is all the text and CDATA sections between two other tokens. */
  #followText(token: number, kind: number): void {
    if (kind !== TEXT && kind !== CDATA) {
      this.#endText(this.#textNode, false);
      this.#textNode = undefined;
      if (kind > END) return;
      this.#endText(this.#textRun, true);
      this.#textRun = undefined;
      return;
    }
    for (let thread = this.#from, hasNode = false, hasRun = false; thread < this.#to; thread++) {
      for (const { choice } of this.#states[thread].payload.onText) {
        if (choice && !hasRun) this.#textRun = this.#gather(this.#textRun, token);
        if (!choice && !hasNode) this.#textNode = this.#gather(this.#textNode, token);
        hasRun ||= !!choice;
        hasNode ||= !choice;
      }
    }
  }

  #gather(sofar: GatheredText | undefined, token: number): GatheredText {
    const gathered = sofar ?? { node: this.#openTags.base + token, text: new TextBuilder() };
    this.#join(gathered.text, this.#tape.value(token), token);
    return gathered;
  }

  #selectsText(): boolean {
    for (let thread = this.#from; thread < this.#to; thread++) {
      if (this.#states[thread].payload.onText.length > 0) return true;
    }
    return false;
  }

  #endText(gathered: GatheredText | undefined, isForChoices: boolean): void {
    if (gathered === undefined) return;
    const { node } = gathered;
    const text = gathered.text.take();
    if (text !== "") this.#unread?.confirm();
    for (let thread = this.#from; thread < this.#to && text !== ""; thread++) {
      const slots = this.#records[thread];
      for (const action of this.#states[thread].payload.onText) {
        // Indentation is no second match.
        const isIdle = action.type === VALUE && slots[action.slot] !== undefined && isBlank(text);
        if (isIdle || !!action.choice !== isForChoices || !this.#filler.claim(action, slots, node)) continue;
        const index = action.type === VALUE ? -1 : listIn(slots, action.slot).reserve();
        this.#settleScalar(action, slots, index, this.#filler.decodeText(action.field, text));
      }
    }
  }
}

/** `//a[@k]//b` starts the same thread again at each `a` inside an `a`. Gives the new end of the threads. */
function dropRepeats(states: State[], records: Slots[], from: number, to: number): number {
  const seen = new Map<State, Set<Slots>>();
  let kept = from;
  for (let thread = from; thread < to; thread++) {
    const state = states[thread];
    const owners = seen.get(state) ?? seen.set(state, new Set()).get(state)!;
    if (owners.has(records[thread])) continue;
    owners.add(records[kept] = records[thread]);
    states[kept++] = state;
  }
  return kept;
}

function hasAllSought(state: State, slots: Slots): boolean {
  const { payload } = state;
  if (payload.soughtSlots === undefined) payload.soughtSlots = actionTypes.slotsSoughtIn(state);
  const sought = payload.soughtSlots;
  if (sought === null) return false;
  for (let i = 0; i < sought.length; i++) if (slots[sought[i]] === undefined) return false;
  return true;
}
