/**
 * The machine's fast path, for the usual case that one thread is enough. It reads elements by recursion, so a record
 * that ends on the same tape costs no thread and no `Pending`. It stops before the first token that needs more, and
 * tells the machine which elements it has left open.
 */

import type { Automaton } from "../../../paths/automaton.ts";
import { scopeInside } from "../../../reading/prefixes.ts";
import type { Gatekeeper } from "../../../select/gates.ts";
import * as tokens from "../../../tokenizer/tape.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import { listIn, OPEN } from "../list.ts";
import { nilAttribute } from "../nil.ts";
import * as actionTypes from "./actions.ts";
import type { Action, Actions, Slots, State } from "./actions.ts";
import type { Program } from "./compiler.ts";
import type { OpenTags } from "./open_tags.ts";
import { branchAt } from "./pending.ts";
import type { SlotFiller } from "./slot_filler.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, INDENT, KIND, START, STORED, TEXT } = tokens;
const { CHOICE, OBJECT } = actionTypes;

/** Bounds the recursion. */
const MOST_LEVELS = 32;

/** An element whose start tag is taken, and the thread that goes on in it. */
export interface OpenElement {
  readonly token: number;
  readonly state: State;
  readonly record: Slots;
  readonly mark: number;
  /** The action that started `record` here, if one did. */
  readonly action: Action | undefined;
  readonly branch: number;
}

export class Descent {
  /** The elements that `read` has left open, innermost first. */
  readonly open: OpenElement[] = [];
  readonly #automaton: Automaton<Action[], Actions>;
  readonly #tape: Tape;
  readonly #filler: SlotFiller;
  readonly #openTags: OpenTags;
  readonly #gatekeeper: Gatekeeper;
  readonly #isExact: boolean;
  /** Only the machine follows declarations, so a tag that has any is left to it. */
  readonly #usesPrefixes: boolean;

  constructor(
    { automaton, usesPrefixes }: Program,
    tape: Tape,
    filler: SlotFiller,
    openTags: OpenTags,
    gatekeeper: Gatekeeper,
    isExact: boolean,
  ) {
    this.#automaton = automaton;
    this.#tape = tape;
    this.#filler = filler;
    this.#openTags = openTags;
    this.#gatekeeper = gatekeeper;
    this.#isExact = isExact;
    this.#usesPrefixes = usesPrefixes;
  }

  /** Reads on in the content of an element that has the state `parent`. Gives the first token that it has not taken. */
  read(parent: State, slots: Slots, token: number, end: number, level: number): number {
    const tape = this.#tape;
    const { data } = tape;
    const filler = this.#filler;
    const isExact = this.#isExact;
    while (token < end) {
      const kind = data[token] & KIND;
      if (kind > END) {
        if (isExact && (data[token] & INDENT) === 0) break;
        token += 4;
        continue;
      }
      const content = token + 4 + 4 * data[token + 3];
      if (kind === END || content >= end) break;
      const hasAttributes = content > token + 4;
      const first = data[content] & KIND;
      const isLeaf = (first === TEXT || first === CDATA) && content + 4 < end && (data[content + 4] & KIND) === END;
      // Stored text may come from an entity, and may then be empty, as a CDATA section may. That is no text node.
      const hasTextNode = (data[content] & (KIND | STORED)) === TEXT;
      let state = this.#automaton.child(parent, tape, token);
      const { onlyValue } = state.payload;
      if (
        onlyValue !== undefined && isLeaf && !hasAttributes && (hasTextNode || !onlyValue.onText) &&
        slots[onlyValue.slot] === undefined
      ) {
        slots[onlyValue.slot] = filler.decode(onlyValue, content, token);
        token = content + 8;
        continue;
      }

      // Nothing may be changed until it is sure that the start tag can be taken.
      if (hasAttributes && this.#usesPrefixes && scopeInside(undefined, tape, token)) break;
      let { mark, isIdle } = state.payload;
      if (state.payload.isGated) {
        const behind = this.#behindGates(state, token, content, end, level);
        if (behind === undefined) break;
        isIdle = behind === state || behind.payload.isIdle;
        mark |= (state = behind).payload.mark;
      }
      let { mindsNil } = state.payload;
      let record = slots;
      let branch = 0;
      const { opener, tally } = state.payload;
      if (opener !== undefined) {
        if (opener.once && slots[opener.slot] !== undefined) break;
        if (tally !== undefined ? hasAttributes || !isLeaf || !state.isLeaf : !this.#isSpent(state, content, end)) {
          break;
        }
        if (opener.type === CHOICE && (branch = branchAt(opener.field, tape, token)) < 0) break;
        if (opener.type !== OBJECT) record = opener.records[branch].open();
        state = (opener.paths ?? opener.records[branch].paths).start;
        mark |= state.payload.mark;
        mindsNil ||= state.payload.mindsNil;
        isIdle = state.payload.isIdle;
      }
      if (mindsNil && nilAttribute(tape, token, content) < content) break;
      const { onNode, onText, needsOnlyText } = state.payload;
      const isEmpty = first === END;
      if (!isIdle && !(needsOnlyText && (isEmpty || (isLeaf && (hasTextNode || onText.length === 0))))) break;
      if (isExact && !(mark > 0 && this.#isExactAt(state, record, token, content))) break;
      let next = isIdle || isEmpty ? content : content + 4;
      if (isIdle && state.isLeaf && !isExact) next = this.#endTag(content, end, undefined);
      if (next === end || level === MOST_LEVELS) break;

      if (tally !== undefined && opener !== undefined) filler.take(tally, slots, token, content, token);
      if (opener?.type === OBJECT) slots[opener.slot] = OPEN;
      if (!isIdle) filler.takeAll(onNode, record, token, content, token);
      if (hasAttributes && state.wantsAttributes) filler.attributes(state, record, token, token + 4, content);
      if (!isIdle && !isEmpty) filler.takeAll(onText, record, token, content, token);
      if ((data[next] & KIND) !== END) {
        this.#openTags.visit(token, level);
        next = this.read(state, record, next, end, level + 1);
        if (next === end || (data[next] & KIND) !== END) {
          this.open.push({ token, state, record, mark, action: record === slots ? undefined : opener, branch });
          return next;
        }
      }
      if (record !== slots) {
        const result = opener!.records[branch].binding.resultOf(record);
        listIn(slots, opener!.slot).add(
          filler.placed(opener!.type === CHOICE ? opener!.field.chosen(branch, result) : result, token),
        );
      }
      token = next + 4;
    }
    return token;
  }

  /** The state behind the gate that the start tag passes, or `state` if it passes none. Undefined if it takes two threads. */
  #behindGates(state: State, token: number, content: number, end: number, level: number): State | undefined {
    const { onNode } = state.payload;
    const depth = this.#openTags.visit(token, level);
    let behind = state;
    for (let i = 0; i < onNode.length; i++) {
      if (!this.#gatekeeper.passes(onNode[i].gate!, token, depth)) continue;
      if (behind !== state || !this.#isSpent(state, content, end)) return undefined;
      behind = onNode[i].paths!.start;
    }
    return behind;
  }

  /** Whether a thread is sure to match nothing more in the element whose content starts at `content`. */
  #isSpent(state: State, content: number, end: number): boolean {
    return !state.wantsAttributes && (state.isLeaf || this.#endTag(content, end, state) < end);
  }

  /** Whether a start tag of an exact document has no attribute that is left unread, and is no second match. */
  #isExactAt(state: State, slots: Slots, token: number, content: number): boolean {
    for (let attribute = token + 4; attribute < content; attribute += 4) {
      if (this.#automaton.attribute(state, this.#tape, attribute).payload.mark === 0) return false;
    }
    const { onNode } = state.payload;
    for (let i = 0; i < onNode.length; i++) if (onNode[i].once && slots[onNode[i].slot] !== undefined) return false;
    return true;
  }

  /**
   * The end tag of the element whose content starts at `token`. Gives `end` if that is not on the tape, or if a thread
   * in the state `searching` may match something before it.
   */
  #endTag(token: number, end: number, searching: State | undefined): number {
    const { data } = this.#tape;
    for (let open = 1; token < end; token += 4) {
      const kind = data[token] & KIND;
      if (kind === END && --open === 0) break;
      if (kind !== START) continue;
      if (searching !== undefined && this.#automaton.child(searching, this.#tape, token).nodes.length > 0) return end;
      open++;
    }
    return token;
  }
}
