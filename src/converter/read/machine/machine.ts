/**
 * Runs a program over the tape. A thread is a state of the path automaton, together with the record (an array of slots)
 * that its matches fill. Each open element has its own list of live threads, so nested matches need no special
 * handling.
 */

import type { Automaton } from "../../../paths/automaton.ts";
import { isBlank } from "../../../syntax/chars.ts";
import type { LineAndColumn } from "../../../syntax/errors.ts";
import { TextBuilder } from "../../../syntax/text_builder.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import * as tokens from "../../../tokenizer/tape.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import { Gatekeeper } from "../../../select/gates.ts";
import { Invalid } from "../../issues.ts";
import { isNameCall } from "../../../xpath/expressions.ts";
import * as marks from "../exact/marks.ts";
import { UnreadFinder } from "../exact/on_tape.ts";
import { type List, listIn, OPEN, withFaults } from "../list.ts";
import { type NearMiss, NearMisses } from "../near_misses.ts";
import { nilOnTape, type NilTag, settleEmptiness } from "../nil.ts";
import type { Plan } from "../plan.ts";
import { Repeats } from "../repeats.ts";
import { TreeReader } from "../tree_reader.ts";
import * as actionTypes from "./actions.ts";
import type { Action, Actions, Slots, State } from "./actions.ts";
import { Ancestors } from "./ancestors.ts";
import { CapturedFields } from "./captured_fields.ts";
import type { Program } from "./compiler.ts";
import { OpenTags } from "./open_tags.ts";
import { branchAt, Pending } from "./pending.ts";
import type { RecordPlan } from "./records.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, INDENT, KIND, START, STORED, TEXT } = tokens;
const { ANCESTOR, CAPTURE, CHOICE, COUNT, GATE, ITEM, NAME, NEAR_MISS, OBJECT, VALUE } = actionTypes;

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
  readonly #repeats: Repeats;
  /** Set for an exact document. */
  readonly #unread: UnreadFinder | undefined;
  #nearMisses: NearMisses | undefined = undefined;

  /** The threads of all open elements; those of the innermost are from `#from` to `#to`. */
  readonly #states: State[];
  readonly #records: Slots[];
  #from = 0;
  #to = 1;
  /** `#from` of each element further out. */
  readonly #outerFrom: number[] = [];
  #depth = 0;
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
    this.#openTags = new OpenTags(reader);
    this.#repeats = new Repeats(reader.settings);
    const { isExact, shape } = plan.field;
    this.#unread = isExact
      ? new UnreadFinder(
        reader,
        this.#openTags,
        shape === "array" ? this.items() : undefined,
        marks.mindsOnlyItems(plan.field, plan.queries.dialect),
      )
      : undefined;
    const trees = () => new TreeReader(plan.queries, reader.settings, this.#repeats);
    this.#ancestors = program.sources.length === 0
      ? undefined
      : new Ancestors(program.sources, reader, trees(), maxWaitingItems);
    this.#captures = program.captures
      ? new CapturedFields(reader, plan, trees(), this.#ancestors, this.#unread, (...all) => this.#noteRepeat(...all))
      : undefined;
    this.#gatekeeper = new Gatekeeper(reader, this.#openTags);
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
      if (!gathers && this.#allowsFastPaths() && (token = this.#leaves(token, end)) === end) break;
      const kind = data[token] & KIND;
      if (gathers && readsTextNodes) this.#followText(token, kind);
      if (kind === START) {
        token = this.#start(token, end);
        continue;
      }
      if (kind === END) this.#end(token);
      else if (kind === TEXT || kind === CDATA) {
        if (this.#scalar !== undefined) this.#join(this.#scalar.text!, this.#tape.value(token), token);
        else if (!gathers) this.#unread?.text(token, this.#depth);
      }
      token += 4;
    }
    this.#captures?.leaveTape(end);
    this.#openTags.leaveTape(this.#depth, end);
    this.#ancestors?.release();
  }

  /** Where a second match counts, no action may run twice at one tag, as it may in `#leaves` with several threads. */
  #allowsFastPaths(): boolean {
    return (this.#to - this.#from === 1 || !this.#program.mindsRepeats) && !this.#unread?.isInDoubt;
  }

  /**
   * A fast path for leaves such as `<a>text</a>`, which most fields are, and which need no threads of their own. Reads
   * as many as it can, and gives the first tag that it cannot handle. Some actions may already have run for that tag,
   * but running them again has no effect.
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
        if (onlyValue !== undefined) {
          const slots = this.#records[thread];
          if (slots[onlyValue.slot] === undefined) slots[onlyValue.slot] = this.#decode(onlyValue, token + 4, token);
          else this.#takeAgain(onlyValue, slots, this.#openTags.base + token, token);
          continue;
        }
        if (onLeaf === undefined) return token;
        for (let i = 0; i < onLeaf.length; i++) {
          this.#take(onLeaf[i], this.#records[thread], onLeaf[i].onText ? token + 4 : token, token + 4, token);
        }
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
    const isAlone = this.#to - this.#from === 1 && this.#allowsFastPaths();
    if (isAlone && content < end && (data[content] & KIND) === END && this.#takeEmpty(token, content)) {
      return content + 4;
    }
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
    this.#outerFrom[this.#depth++] = this.#from;
    this.#from = from;
    this.#to = to;
    const node = this.#openTags.enter(this.#depth, token);
    const nil = this.#nil = to > from ? this.#nilAt(token, content) : undefined;
    const isLeaf = nil === undefined && content + 4 < end && (data[content] & KIND) === TEXT &&
      (data[content + 4] & KIND) === END;
    // Actions add threads, whose own actions the same loop then runs.
    for (let thread = from; thread < this.#to; thread++) {
      const actions = states[thread].payload.onNode;
      for (let i = 0; i < actions.length; i++) {
        if (isLeaf && actions[i].type <= COUNT) this.#take(actions[i], records[thread], token, content, token);
        else this.#act(actions[i], records[thread], token, node, to);
      }
    }
    if (nil !== undefined) this.#takeNil(nil, token, content);
    const readsAttributes = content === token + 4 || this.#attributes(token, content);
    this.#captures?.startElement(token, this.#depth);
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
    return this.#unread!.start(token, this.#depth, mark, readsAttributes && mark > 0 ? undefined : this.#isRead);
  }

  readonly #isRead = (attribute: number): boolean =>
    this.#states.slice(this.#from, this.#to)
      .some((state) => this.#automaton.attribute(state, this.#tape, attribute).payload.mark > 0);

  /**
   * A fast path for an empty element such as `<a k="v"/>`, which needs no thread even if it is a whole item. Gives
   * false, having done nothing, if the element needs the general path.
   */
  #takeEmpty(token: number, content: number): boolean {
    const state = this.#automaton.child(this.#states[this.#from], this.#tape, token);
    const slots = this.#records[this.#from];
    const { onNode, onNil, onlyRecord: action } = state.payload;
    if (onNode.length + onNil.length === 0 && this.#unread === undefined) {
      if (state.wantsAttributes) this.#attributesFor(state, slots, token, content);
      return true;
    }
    if (action === undefined || state.wantsAttributes || this.#nilAt(token, content) !== undefined) return false;
    const branch = action.type === ITEM ? 0 : branchAt(action.field, this.#tape, token);
    if (branch < 0) return false;
    const plan = action.records[branch];
    const { start } = plan.paths;
    if (start.payload.onNode.length > 0) return false;
    const record = plan.open();
    const readsAll = start.wantsAttributes ? this.#attributesFor(start, record, token, content) : content === token + 4;
    if (!readsAll && this.#unread !== undefined) return false;
    const result = plan.binding.resultOf(record);
    listIn(slots, action.slot).add(
      this.#placed(action.type === ITEM ? result : action.field.chosen(branch, result), token),
    );
    return true;
  }

  #nilAt(token: number, content: number): NilTag | undefined {
    if (content === token + 4 || !this.#program.mindsNil) return undefined;
    const { unboundPrefixes, lenient } = this.#reader.settings;
    return nilOnTape(this.#tape, token, content, unboundPrefixes || lenient);
  }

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
    if (to - from === 1) return this.#attributesFor(states[from], this.#records[from], token, content);
    // Threads may fill the same list, which must get its attributes in their order.
    for (let attribute = token + 4; attribute < content && from < to; attribute += 4) {
      for (let thread = from; thread < to; thread++) {
        this.#attributesFor(states[thread], this.#records[thread], token, attribute + 4, attribute);
      }
    }
    return false;
  }

  /** Takes the attributes from `first` up to `end` of the start tag at `token`, for one thread. Tells if it reads all. */
  #attributesFor(state: State, slots: Slots, token: number, end: number, first = token + 4): boolean {
    const tape = this.#tape;
    let readsAll = true;
    for (let attribute = first; attribute < end; attribute += 4) {
      const { onlyValue, onNode, mark } = this.#automaton.attribute(state, tape, attribute).payload;
      if (mark === 0) readsAll = false;
      if (onNode.length === 0 || tape.name(attribute).declares) continue;
      if (onlyValue === undefined) {
        for (let i = 0; i < onNode.length; i++) this.#take(onNode[i], slots, attribute, attribute, token);
      } else if (slots[onlyValue.slot] === undefined) {
        slots[onlyValue.slot] = this.#decode(onlyValue, attribute, token);
      } else this.#takeAgain(onlyValue, slots, this.#openTags.base + attribute, token);
    }
    return readsAll;
  }

  /** Takes a match for a slot that has its value. `element` is its start tag, by default that of the innermost. */
  #takeAgain(action: Action, slots: Slots, node: number, element?: number): void {
    if (!this.#repeats.areOfInterest(action.field) || slots[action.nodeSlot] === node) return;
    const place = element === undefined ? this.#openTags.positionOf(this.#depth)! : this.#reader.positionOf(element);
    this.#noteRepeat(action, slots, place);
    if (node === this.#openTags.nodeAt(this.#depth)) this.#refuseElement();
  }

  #noteRepeat({ field, slot, repeatSlot }: Action, slots: Slots, place: LineAndColumn): void {
    const fault = this.#repeats.note(field, place);
    if (fault === undefined) return;
    if (repeatSlot < 0) return this.#unread!.add(fault);
    const bySlot = (slots[repeatSlot] ??= new Map()) as Map<number, Invalid>;
    if (!bySlot.has(slot)) bySlot.set(slot, fault);
  }

  #refuseElement(): void {
    if (this.#unread !== undefined) this.#unread.refused = this.#openTags.nodeAt(this.#depth);
  }

  /** Tells whether the node is the first match of a field that is no array. */
  #isFirst(action: Action, slots: Slots, node: number, element?: number): boolean {
    const isFirst = slots[action.slot] === undefined;
    if (!isFirst) this.#takeAgain(action, slots, node, element);
    else if (action.nodeSlot >= 0) slots[action.nodeSlot] = node;
    return isFirst;
  }

  /** Runs a scalar action on the node at `token`, whose whole text is that of the token `value`. */
  #take(action: Action, slots: Slots, token: number, value: number, element: number): void {
    const { slot } = action;
    if (action.type === VALUE) {
      if (this.#isFirst(action, slots, this.#openTags.base + token, element)) {
        slots[slot] = this.#decode(action, value, element);
      }
    } else if (action.type === NEAR_MISS) this.#noteNearMiss(action, slots, token, element);
    else if (this.#claim(action, slots, this.#openTags.base + token)) {
      listIn(slots, slot).add(this.#placed(action.field.scalar(this.#decode(action, value, element)), element));
    }
  }

  #decode({ field }: Action, value: number, element: number): unknown {
    if (field.verbatim) return this.#tape.value(value);
    return this.#placed(field.decodeToken(this.#tape, value), element);
  }

  #placed(result: unknown, element: number): unknown {
    if (typeof result !== "object" || !(result instanceof Invalid)) return result;
    return result.at(undefined, this.#reader.positionOf(element));
  }

  /** Marks the node as taken by the action, and tells whether its value should be read. `COUNT` is done here. */
  #claim(action: Action, slots: Slots, node: number): boolean {
    const { type, slot } = action;
    if (type === VALUE || type === OBJECT) {
      if (!this.#isFirst(action, slots, node)) return false;
      slots[slot] = OPEN;
      return true;
    }
    const list = listIn(slots, slot);
    if (list.lastNode === node) return false;
    list.lastNode = node;
    if (type === COUNT && list.passed++ === 0) list.firstNode = node;
    return type !== COUNT;
  }

  /** Runs an action at a start tag. The threads from index `spawned` on were started by earlier actions at this tag. */
  #act(action: Action, slots: Slots, token: number, node: number, spawned: number): void {
    const { type } = action;
    if (type === ITEM || type === CHOICE) return this.#startRecord(action, slots, token, node);
    if (type > OBJECT) return this.#actRarely(action, slots, token, spawned);
    if (!this.#claim(action, slots, node)) return;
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
      if (!this.#gatekeeper.passes(action.gate!, token, this.#depth)) return;
      const { start } = action.paths!;
      for (let i = spawned; i < this.#to; i++) if (this.#states[i] === start && this.#records[i] === slots) return;
      this.#spawn(start, slots);
    } else if (type === CAPTURE) this.#captures!.startField(action, slots, token, this.#depth);
    else if (type === NAME) {
      const { qname, localName } = this.#tape.name(token);
      slots[action.slot] = field.decode(isNameCall(field.expression!) ? qname : localName);
    } else if (type === ANCESTOR) this.#enterAncestor(action.records[0]);
    else this.#noteNearMiss(action, slots, token, token);
  }

  #startRecord(action: Action, slots: Slots, token: number, node: number): void {
    if (action.once && !this.#isFirst(action, slots, node)) return;
    const list = listIn(slots, action.slot);
    if (list.lastNode === node) return;
    list.lastNode = node;
    const item = this.#postpone(action, slots, list.reserve());
    if (action.type === CHOICE) item.choose(this.#tape, token);
    if (item.branch < 0) return this.#refuseElement();
    const plan = action.records[item.branch];
    const record = item.record = plan.open();
    if (plan.ancestorValuesSlot >= 0) {
      record[plan.ancestorValuesSlot] = item.ancestorValues = this.#ancestors!.ofItemAt(this.#depth);
    }
    this.#spawn(plan.paths.start, record);
  }

  #enterAncestor(record: RecordPlan): void {
    const slots = this.#ancestors!.enter(record, this.#depth);
    if (slots !== undefined) this.#spawn(record.paths.start, slots);
  }

  #noteNearMiss({ field, slot, near }: Action, slots: Slots, token: number, element: number): void {
    if (field.shape === "scalar" && slots[near!.valueSlot] !== undefined) return;
    const bySlot = (slots[slot] ??= new Map()) as Map<number, NearMiss>;
    if (bySlot.has(near!.valueSlot)) return;
    const position = this.#reader.positionOf(element);
    this.#nearMisses ??= new NearMisses(this.#reader.settings);
    bySlot.set(
      near!.valueSlot,
      this.#nearMisses.of(field, near!.path, this.#tape.name(token), this.#tape.uri(token), position),
    );
  }

  #postpone(action: Action, slots: Slots, index: number): Pending {
    const pending = new Pending(action, slots, this.#depth, index, this.#nil);
    this.#pending.push(pending);
    return pending;
  }

  #spawn(state: State, slots: Slots): void {
    this.#states[this.#to] = state;
    this.#records[this.#to++] = slots;
  }

  #end(token: number): void {
    const depth = this.#depth;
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
          nil && action.field.takesAsNil(nil) ? nil : action.field.decode(value),
        );
      } else if (action.type === OBJECT) slots[action.slot] = true;
      else if (ancestorValues === undefined || this.#ancestors!.isReady(ancestorValues)) {
        this.#settle(action, slots, index, pending.result());
      } else this.#holdBack(pending, token);
    }
    this.#captures?.endElement(token, depth);
    this.#unread?.end(depth);
    this.#ancestors?.leave(depth);
    this.#to = this.#from;
    this.#from = this.#outerFrom[this.#depth = depth - 1];
  }

  /** Finishes an item once the values that it looks back to are known. */
  #holdBack(item: Pending, token: number): void {
    const position = this.#openTags.positionOf(this.#depth);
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
      result.at(undefined, this.#openTags.positionOf(this.#depth));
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
        if (isIdle || !!action.choice !== isForChoices || !this.#claim(action, slots, node)) continue;
        const index = action.type === VALUE ? -1 : listIn(slots, action.slot).reserve();
        this.#settleScalar(action, slots, index, action.field.decode(text));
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
