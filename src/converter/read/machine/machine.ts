/**
 * Runs a program over the tape. A thread is a state of one automaton together with the record that it fills. Each open
 * element has the threads that are alive in it, so matches inside matches need nothing special.
 */

import type { Automaton } from "../../../paths/automaton.ts";
import { TextBuilder } from "../../../syntax/text_builder.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import * as tokens from "../../../tokenizer/tape.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import { Invalid } from "../../issues.ts";
import * as actionTypes from "./actions.ts";
import type { Action, Actions, Slots, State } from "./actions.ts";
import { Captures } from "./captures.ts";
import { BLANK } from "../field.ts";
import { Gatekeeper } from "../../../xpath/streaming/gates.ts";
import { type List, listIn } from "../item_list.ts";
import type { Program } from "./compiler.ts";
import type { Queries } from "../queries.ts";
import { OpenTags } from "./open_tags.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, KIND, START, STORED, TEXT } = tokens;
const { CAPTURE, COUNT, GATE, ITEM, OBJECT, VALUE } = actionTypes;

/** So many cost less to run than to compare. */
const FEW_THREADS = 8;

/** An action that is finished when its node ends. */
class Pending {
  readonly action: Action;
  readonly slots: Slots;
  readonly depth: number;
  /** Its place in the slot's list. */
  readonly index: number;
  /** An item's own slots. */
  record: Slots | undefined = undefined;
  /** A scalar's text so far, and the scalar around it. */
  text: TextBuilder | undefined = undefined;
  outer: Pending | undefined = undefined;

  constructor(action: Action, slots: Slots, depth: number, index: number) {
    this.action = action;
    this.slots = slots;
    this.depth = depth;
    this.index = index;
  }
}

export class Machine {
  readonly #program: Program;
  readonly #reader: TapeReader;
  readonly #tape: Tape;
  readonly #automaton: Automaton<Action[], Actions>;
  readonly #top: Slots;
  readonly #openTags: OpenTags;
  readonly #captures: Captures | undefined;
  readonly #gatekeeper: Gatekeeper;

  /** The threads of all open elements; those of the innermost are from `#from` to `#to`. */
  readonly #states: State[];
  readonly #records: Slots[];
  #from = 0;
  #to = 1;
  /** `#from` of each element further out. */
  readonly #outerFrom: number[] = [];
  #depth = 0;
  /** How many elements are open from the one in which nothing can match. */
  #skipped = 0;

  readonly #pending: Pending[] = [];
  /** The innermost scalar that is being gathered. It hands its text outwards when it ends. */
  #scalar: Pending | undefined = undefined;
  /** The text node that is being gathered, if some path selects it. */
  #textNode: { readonly node: number; readonly text: TextBuilder } | undefined = undefined;

  constructor(program: Program, queries: Queries, reader: TapeReader) {
    this.#program = program;
    this.#reader = reader;
    this.#tape = reader.tape;
    this.#automaton = program.top.paths.automaton;
    this.#top = program.top.open();
    this.#openTags = new OpenTags(reader);
    this.#captures = program.captures ? new Captures(reader, queries) : undefined;
    this.#gatekeeper = new Gatekeeper(reader, this.#openTags);
    this.#states = [program.top.paths.start];
    this.#records = [this.#top];
  }

  /** The items of an array at the top. */
  items(): List {
    return listIn(this.#top, this.#program.top.binding.slot);
  }

  finish(): unknown {
    this.endText();
    return this.#program.top.binding.resultOf(this.#top);
  }

  walk(end: number): void {
    const { data } = this.#tape;
    const { readsTextNodes } = this.#program;
    for (let token = this.#skipped > 0 ? this.#skip(0, end) : 0; token < end;) {
      const gathers = this.#scalar !== undefined || (readsTextNodes && this.#selectsText());
      if (!gathers && (token = this.#leaves(token, end)) === end) break;
      const kind = data[token] & KIND;
      if (gathers && readsTextNodes) this.#followText(token, kind);
      if (kind === START) {
        token = this.#start(token, end);
        continue;
      }
      if (kind === END) this.#end(token);
      else if (this.#scalar !== undefined && (kind === TEXT || kind === CDATA)) {
        this.#join(this.#scalar.text!, this.#tape.value(token), token);
      }
      token += 4;
    }
    this.#captures?.leaveTape(end);
    this.#openTags.leaveTape(this.#depth, end);
  }

  /**
   * Most fields are elements with nothing but one run of text, which need no threads of their own. Takes as many of
   * them as it can, and gives the next tag. What it has done for that one by then is not done twice.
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
    const isLeaf = content + 4 < end && (data[content] & KIND) === TEXT && (data[content + 4] & KIND) === END;
    // Actions add threads, whose own actions the same loop then runs.
    for (let thread = from; thread < this.#to; thread++) {
      const actions = states[thread].payload.onNode;
      for (let i = 0; i < actions.length; i++) {
        if (isLeaf && actions[i].type <= COUNT) this.#take(actions[i], records[thread], token, content, token);
        else this.#act(actions[i], records[thread], token, node, to);
      }
    }
    if (content > token + 4) this.#attributes(token, content);
    this.#captures?.enter(token, content, this.#depth);
    if (this.#dropSpent() || this.#scalar !== undefined) return content;
    this.#skipped = 1;
    return this.#skip(content, end);
  }

  /** Drops the threads that can match nothing inside the element. Gives false if none is left. */
  #dropSpent(): boolean {
    const states = this.#states;
    let kept = this.#from;
    for (let thread = kept; thread < this.#to; thread++) {
      const state = states[thread];
      if (state.isLeaf && state.payload.onText.length === 0) continue;
      if (kept < thread) {
        states[kept] = state;
        this.#records[kept] = this.#records[thread];
      }
      kept++;
    }
    return (this.#to = kept) > this.#from;
  }

  #attributes(token: number, content: number): void {
    const tape = this.#tape;
    const states = this.#states;
    let from = this.#from;
    let to = this.#to;
    while (from < to && !states[from].wantsAttributes) from++;
    while (from < to && !states[to - 1].wantsAttributes) to--;
    for (let attribute = token + 4; attribute < content && from < to; attribute += 4) {
      for (let thread = from; thread < to; thread++) {
        const { onlyValue, onNode } = this.#automaton.attribute(states[thread], tape, attribute).payload;
        if (onNode.length === 0 || tape.name(attribute).declares) continue;
        const slots = this.#records[thread];
        if (onlyValue === undefined) {
          for (let i = 0; i < onNode.length; i++) this.#take(onNode[i], slots, attribute, attribute, token);
        } else if (slots[onlyValue.slot] === undefined) {
          slots[onlyValue.slot] = this.#decode(onlyValue, attribute, token);
        }
      }
    }
  }

  /** Runs a scalar action on the node at `token`, whose whole text is that of the token `value`. */
  #take(action: Action, slots: Slots, token: number, value: number, element: number): void {
    const { slot } = action;
    if (action.type === VALUE) {
      if (slots[slot] === undefined) slots[slot] = this.#decode(action, value, element);
    } else if (this.#claim(action, slots, this.#openTags.base + token)) {
      listIn(slots, slot).add(this.#placed(action.field.scalar(this.#decode(action, value, element)), element));
    }
  }

  #decode({ field }: Action, value: number, element: number): unknown {
    if (field.verbatim) return this.#tape.value(value);
    return this.#placed(field.decodeToken(this.#tape, value), element);
  }

  #placed(result: unknown, element: number): unknown {
    if (typeof result !== "object" || !(result instanceof Invalid)) return result;
    return result.at(undefined, this.#reader.positionOf(element).line);
  }

  /** Whether the action has yet to read this node. Counting is done here. */
  #claim({ type, slot }: Action, slots: Slots, node: number): boolean {
    if (type === VALUE || type === OBJECT) {
      if (slots[slot] !== undefined) return false;
      slots[slot] = BLANK;
      return true;
    }
    const list = listIn(slots, slot);
    if (list.lastNode === node) return false;
    list.lastNode = node;
    if (type === COUNT) list.passed++;
    return type !== COUNT;
  }

  /** The element's threads from `spawned` on were started at it. */
  #act(action: Action, slots: Slots, token: number, node: number, spawned: number): void {
    const { type } = action;
    if (type === ITEM) {
      const list = listIn(slots, action.slot);
      if (list.lastNode === node) return;
      list.lastNode = node;
      const item = new Pending(action, slots, this.#depth, list.reserve());
      this.#pending.push(item);
      return this.#spawn(action.paths!.start, item.record = action.record!.open());
    }
    if (type === GATE) {
      if (!this.#gatekeeper.passes(action.gate!, token, this.#depth)) return;
      const { start } = action.paths!;
      for (let i = spawned; i < this.#to; i++) if (this.#states[i] === start && this.#records[i] === slots) return;
      return this.#spawn(start, slots);
    }
    if (type === CAPTURE) {
      if (this.#captures!.start(action, slots, token)) this.#pending.push(new Pending(action, slots, this.#depth, -1));
      return;
    }
    if (!this.#claim(action, slots, node)) return;
    if (type === OBJECT) return this.#spawn(action.paths!.start, slots);
    const pending = new Pending(action, slots, this.#depth, type === VALUE ? -1 : listIn(slots, action.slot).reserve());
    this.#pending.push(pending);
    pending.text = new TextBuilder();
    pending.outer = this.#scalar;
    this.#scalar = pending;
  }

  #spawn(state: State, slots: Slots): void {
    this.#states[this.#to] = state;
    this.#records[this.#to++] = slots;
  }

  #end(token: number): void {
    const depth = this.#depth;
    const all = this.#pending;
    while (all.length > 0 && all[all.length - 1].depth === depth) {
      const { action, slots, index, record, text, outer } = all.pop()!;
      if (record !== undefined) this.#settle(action, slots, index, action.record!.binding.resultOf(record));
      else if (text !== undefined) {
        const value = text.take();
        this.#scalar = outer;
        if (outer !== undefined) this.#join(outer.text!, value, token);
        this.#settleText(action, slots, index, value);
      } else this.#captures!.end(token);
    }
    this.#captures?.leave(depth);
    this.#to = this.#from;
    this.#from = this.#outerFrom[this.#depth = depth - 1];
  }

  #settleText(action: Action, slots: Slots, index: number, text: string): void {
    const value = action.field.decode(text);
    this.#settle(action, slots, index, action.type === VALUE ? value : action.field.scalar(value));
  }

  #settle(action: Action, slots: Slots, index: number, result: unknown): void {
    if (typeof result === "object" && result instanceof Invalid && result.lacksLine) {
      result.at(undefined, this.#openTags.lineOf(this.#depth));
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
    if (kind !== TEXT && kind !== CDATA) return this.endText();
    if (!this.#selectsText()) return;
    this.#textNode ??= { node: this.#openTags.base + token, text: new TextBuilder() };
    this.#join(this.#textNode.text, this.#tape.value(token), token);
  }

  #selectsText(): boolean {
    for (let thread = this.#from; thread < this.#to; thread++) {
      if (this.#states[thread].payload.onText.length > 0) return true;
    }
    return false;
  }

  endText(): void {
    if (this.#textNode === undefined) return;
    const { node } = this.#textNode;
    const text = this.#textNode.text.take();
    this.#textNode = undefined;
    for (let thread = this.#from; thread < this.#to && text !== ""; thread++) {
      const slots = this.#records[thread];
      for (const action of this.#states[thread].payload.onText) {
        if (!this.#claim(action, slots, node)) continue;
        this.#settleText(action, slots, action.type === VALUE ? -1 : listIn(slots, action.slot).reserve(), text);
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
