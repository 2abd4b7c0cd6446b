/** Puts the values of nodes into slots, and notes second matches and near misses. */

import type { Automaton } from "../../../paths/automaton.ts";
import { isBlank } from "../../../syntax/chars.ts";
import type { LineAndColumn } from "../../../syntax/errors.ts";
import type { TextBuilder } from "../../../syntax/text_builder.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import { END, type Tape } from "../../../tokenizer/tape.ts";
import { Invalid } from "../../issues.ts";
import type { NodeName } from "../../selectors/name_matching.ts";
import type { UnreadFinder } from "../exact/on_tape.ts";
import type { Field } from "../field.ts";
import { type List, listIn, OPEN } from "../list.ts";
import { type NearMiss, NearMisses } from "../near_misses.ts";
import type { Repeats } from "../repeats.ts";
import * as actionTypes from "./actions.ts";
import type { Action, Actions, Slots, State } from "./actions.ts";
import type { OpenTags } from "./open_tags.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { COUNT, NEAR_MISS, OBJECT, VALUE } = actionTypes;

export class SlotFiller {
  readonly #automaton: Automaton<Action[], Actions>;
  readonly #reader: TapeReader;
  readonly #tape: Tape;
  readonly #openTags: OpenTags;
  readonly #repeats: Repeats;
  readonly #unread: UnreadFinder | undefined;
  #nearMisses: NearMisses | undefined = undefined;

  constructor(
    automaton: Automaton<Action[], Actions>,
    reader: TapeReader,
    openTags: OpenTags,
    repeats: Repeats,
    unread: UnreadFinder | undefined,
  ) {
    this.#automaton = automaton;
    this.#reader = reader;
    this.#tape = reader.tape;
    this.#openTags = openTags;
    this.#repeats = repeats;
    this.#unread = unread;
  }

  /** Takes the attributes from `first` up to `end` of the start tag at `token`, for one thread. Tells if it reads all. */
  attributes(state: State, slots: Slots, token: number, first: number, end: number): boolean {
    const tape = this.#tape;
    let readsAll = true;
    for (let attribute = first; attribute < end; attribute += 4) {
      const { onlyValue, onNode, mark } = this.#automaton.attribute(state, tape, attribute).payload;
      if (mark === 0) readsAll = false;
      if (onNode.length === 0 || tape.name(attribute).declares) continue;
      if (onlyValue !== undefined && slots[onlyValue.slot] === undefined) {
        slots[onlyValue.slot] = this.decode(onlyValue, attribute, token);
      } else this.takeAll(onNode, slots, attribute, attribute, token);
    }
    return readsAll;
  }

  takeAll(actions: readonly Action[], slots: Slots, token: number, value: number, element: number): void {
    for (let i = 0; i < actions.length; i++) {
      this.take(actions[i], slots, actions[i].onText ? value : token, value, element);
    }
  }

  /** Runs a scalar action on the node at `token`, whose whole text is that of the token `value`: none for an end tag. */
  take(action: Action, slots: Slots, token: number, value: number, element: number): void {
    const { slot } = action;
    if (action.type === VALUE) {
      // Indentation is no second match.
      if (action.onText && slots[slot] !== undefined && isBlank(this.#tape.view(value))) return;
      if (this.isFirst(action, slots, this.#openTags.base + token, element)) {
        slots[slot] = this.#decodeLeaf(action, value, element);
      }
    } else if (action.type === NEAR_MISS) this.noteNearMiss(action, slots, token, element);
    else if (action.field.isAside && token === element && typeof slots[slot] !== "object") {
      // Until one of these elements has an `xsi:type`, only their number matters.
      slots[slot] = (slots[slot] as number ?? 0) + 1;
    } else if (this.claim(action, slots, this.#openTags.base + token)) {
      listIn(slots, slot).add(this.placed(action.field.scalar(this.#decodeLeaf(action, value, element)), element));
    }
  }

  #decodeLeaf(action: Action, value: number, element: number): unknown {
    const isEmpty = this.#tape.kind(value) === END;
    return isEmpty ? this.placed(this.decodeText(action.field, ""), element) : this.decode(action, value, element);
  }

  decode({ field }: Action, value: number, element: number): unknown {
    if (field.verbatim) return this.#tape.value(value);
    const tape = this.#tape;
    if (!field.usesPrefixes) return this.placed(field.decodeToken(tape, value), element);
    const name = value < tape.after(element) ? tape.name(element) : undefined;
    return this.placed(this.decodeText(field, tape.value(value), name, name && tape.uri(element)), element);
  }

  /** As `Field.decode`, in the innermost open element. */
  decodeText(field: Field, text: string, element?: NodeName, uri?: string): unknown {
    return field.decode(
      text,
      field.usesPrefixes ? this.#openTags.prefixes!.inScope.namespaces : undefined,
      element,
      uri,
    );
  }

  placed(result: unknown, element: number): unknown {
    if (typeof result !== "object" || !(result instanceof Invalid)) return result;
    return result.at(undefined, this.#reader.positionOf(element));
  }

  /** Stores a value whose text had to be gathered. `index` is its place in the list, or -1. */
  settleScalar(action: Action, slots: Slots, index: number, decoded: unknown): void {
    if (action.type === VALUE) return this.settle(action, slots, index, decoded);
    const { field, choice } = action;
    const result = field.scalar(decoded);
    this.settle(action, slots, index, choice ? choice.chosen(choice.chooser!.textIndex, result) : result);
  }

  settle(action: Action, slots: Slots, index: number, result: unknown): void {
    if (typeof result === "object" && result instanceof Invalid && result.lacksLine) {
      result.at(undefined, this.#openTags.positionOf(this.#openTags.depth));
    }
    if (index < 0) slots[action.slot] = result;
    else (slots[action.slot] as List).fill(index, result);
  }

  join(text: TextBuilder, more: string, token: number): void {
    if (text.length + more.length > this.#reader.settings.maxTokenLength) throw this.#reader.tooLong(token);
    text.add(more);
  }

  /** Marks the node as taken by the action, and tells whether its value should be read. `COUNT` is done here. */
  claim(action: Action, slots: Slots, node: number): boolean {
    const { type, slot } = action;
    if (type === VALUE || type === OBJECT) {
      if (!this.isFirst(action, slots, node)) return false;
      slots[slot] = OPEN;
      return true;
    }
    const list = listIn(slots, slot);
    if (list.lastNode === node) return false;
    list.lastNode = node;
    if (type === COUNT && list.passed++ === 0) list.firstNode = node;
    return type !== COUNT;
  }

  /**
   * Tells whether the node is the first match of a field that is no array. `element` is its start tag, by default that
   * of the innermost open element.
   */
  isFirst(action: Action, slots: Slots, node: number, element?: number): boolean {
    const isFirst = slots[action.slot] === undefined;
    if (!isFirst) this.#takeAgain(action, slots, node, element);
    else if (action.nodeSlot >= 0) slots[action.nodeSlot] = node;
    return isFirst;
  }

  #takeAgain(action: Action, slots: Slots, node: number, element?: number): void {
    if (!this.#repeats.areOfInterest(action.field) || slots[action.nodeSlot] === node) return;
    const tags = this.#openTags;
    const place = element === undefined ? tags.positionOf(tags.depth)! : this.#reader.positionOf(element);
    this.noteRepeat(action, slots, place);
    if (this.#unread !== undefined && node === tags.nodeAt(tags.depth)) this.#unread.refused = node;
  }

  noteRepeat({ field, slot, repeatSlot }: Action, slots: Slots, place: LineAndColumn): void {
    const fault = this.#repeats.note(field, place);
    if (fault === undefined) return;
    if (repeatSlot < 0) return this.#unread!.add(fault);
    const bySlot = (slots[repeatSlot] ??= new Map()) as Map<number, Invalid>;
    if (!bySlot.has(slot)) bySlot.set(slot, fault);
  }

  noteNearMiss({ field, slot, near }: Action, slots: Slots, token: number, element: number): void {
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
}
