/** Walks the tape. It calls the handlers itself in the usual case, where an element has one set of them. */
import { changes as sharedChanges } from "../paths/node.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { Dispatch } from "./dispatch.ts";
import { STOP as STOP_SYMBOL, type XmlEvents } from "./events.ts";
import type { Plan } from "./plan.ts";
import { type ScanState, SHORTCUTS } from "./state.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { END, KIND, START, TEXT } = token;
const STOP = STOP_SYMBOL;
const changes = sharedChanges;
/** Two signed bits for each kind. */
const DEPTH_CHANGES = 1 << 2 * START | 3 << 2 * END;
const SHORTCUT_MASK = SHORTCUTS - 1;
/** What a step gives in place of the next token when a handler has returned `STOP`. It is past the end of any tape. */
const STOPPED = 2 ** 30 - 1;

export class Walk {
  readonly #reader: TapeReader;
  readonly #plan: Plan;
  readonly #dispatch: Dispatch;
  readonly #signal: AbortSignal | undefined;
  /** Shortcuts hold while `changes.count` equals this: until a handler adds a path. */
  readonly #version: number;
  #state: ScanState;
  /** The states of the open elements' parents, up to `#depth`. */
  readonly #parents: ScanState[] = [];
  #depth = 0;
  /** The number of open elements inside which nothing can match. */
  #skipping = 0;

  constructor(reader: TapeReader, plan: Plan) {
    this.#reader = reader;
    this.#plan = plan;
    this.#dispatch = new Dispatch(reader, plan);
    this.#signal = reader.settings.signal;
    this.#version = plan.table === reader.tape.table ? plan.changes : -1;
    this.#state = plan.start;
  }

  /** Walks all tapes that the reader has ready. Gives true if a handler returned `STOP`. */
  drain(): boolean {
    const reader = this.#reader;
    for (;;) {
      try {
        if (!reader.next()) return reader.finished && this.#dispatch.flush(this.#state);
      } catch (error) {
        if (!this.#signal?.aborted && this.#dispatch.flushBefore(this.#state, reader.stoppedIn)) return true;
        throw error;
      }
      if (this.#walk(reader.tape)) return true;
    }
  }

  #walk(tape: Tape): boolean {
    const { data, end } = tape;
    const dispatch = this.#dispatch;
    let i = this.#skip(data, 0, end, this.#skipping);
    while (i < end) {
      const kind = data[i] & KIND;
      if (kind > END) i = this.#content(tape, data, i, end) ? STOPPED : i + 4 | 0;
      else if (dispatch.holdsText && dispatch.flush(this.#state)) i = STOPPED;
      else if (kind === END) i = this.#end(tape, i) ? STOPPED : i + 4 | 0;
      else i = this.#start(tape, data, i, end);
    }
    return i === STOPPED;
  }

  #content(tape: Tape, data: Int32Array, i: number, end: number): boolean {
    const state = this.#state;
    const { only } = state;
    if ((data[i] & KIND) !== TEXT) return this.#dispatch.other(state, tape, i);
    if (only !== undefined) {
      if (only.text === undefined) return false;
      const isWhole = i + 4 < end && (data[i + 4] & KIND) <= END && !this.#dispatch.holdsText;
      if (isWhole) return only.text(tape.value(i)) === STOP;
    }
    return this.#dispatch.text(state, tape, i);
  }

  #end(tape: Tape, i: number): boolean {
    const state = this.#state;
    const { only } = state;
    this.#state = this.#parents[--this.#depth];
    if (only === undefined) return this.#dispatch.close(state, tape, i);
    return only.tagclose !== undefined && only.tagclose(tape.name(i).qname) === STOP;
  }

  /** Takes a start tag, or the whole element if it has only text or is not wanted. Gives the next token. */
  #start(tape: Tape, data: Int32Array, start: number, end: number): number {
    this.#signal?.throwIfAborted();
    const state = this.#state;
    const id = data[start + 1] & state.childMask;
    const shortcut = state.children[id & SHORTCUT_MASK];
    const child =
      shortcut.id === id && shortcut.unknownElement === state.only!.unknownElement && this.#version === changes.count
        ? shortcut.child
        : this.#plan.child(state, tape, start);
    const next = start + 4 + (data[start + 3] << 2) | 0;
    if (child === undefined) return this.#passOver(state, data, next, end);
    const events = child.only;
    if (events === undefined) {
      if (this.#dispatch.open(child, tape, start, next - 4)) return STOPPED;
    } else {
      if (events.tagopen !== undefined && events.tagopen(tape.name(start).qname) === STOP) return STOPPED;
      if (next > start + 4 && this.#attributes(child, events, tape, start, next)) return STOPPED;
      if (hasOnlyText(data, next, end)) {
        if (events.text !== undefined && events.text(tape.value(next)) === STOP) return STOPPED;
        return events.tagclose !== undefined && events.tagclose(tape.name(start).qname) === STOP ? STOPPED : next + 8 | 0;
      }
    }
    this.#parents[this.#depth++] = state;
    this.#state = child;
    return next;
  }

  #attributes(state: ScanState, events: XmlEvents, tape: Tape, start: number, next: number): boolean {
    const { data } = tape;
    const mask = state.attributeMask;
    let unmet = state.namedAttributes;
    for (let i = start + 4; i < next; i = i + 4 | 0) {
      const current = this.#version === changes.count;
      if (unmet === 0 && current && events.unknownAttribute === undefined) break;
      const id = data[i + 1] & mask;
      const shortcut = state.attributes[id & SHORTCUT_MASK];
      if (shortcut.id !== id || !current) {
        if (this.#dispatch.attribute(state, tape, i)) return true;
      } else if (shortcut.place !== undefined) {
        const handler = shortcut.place.attribute;
        if (handler?.(tape.value(i)) === STOP) return true;
        unmet--;
      } else if (events.unknownAttribute !== undefined) {
        if (events.unknownAttribute(tape.name(i).qname, tape.value(i)) === STOP) return true;
      }
    }
    return false;
  }

  /**
   * Passes over the content of an element that is not wanted, and over the siblings after it that are known not to be.
   * No handler runs meanwhile, so none can change what is wanted. Gives the next token.
   */
  #passOver(parent: ScanState, data: Int32Array, i: number, end: number): number {
    const { only, children, childMask } = parent;
    const goesOn = only !== undefined && only.text === undefined && this.#version === changes.count;
    for (;;) {
      i = hasOnlyText(data, i, end) ? i + 8 | 0 : this.#skip(data, i, end, 1);
      if (!goesOn) return i;
      if (i < end && (data[i] & KIND) === TEXT) i = i + 4 | 0;
      if (i >= end || (data[i] & KIND) !== START) return i;
      const id = data[i + 1] & childMask;
      const shortcut = children[id & SHORTCUT_MASK];
      if (shortcut.id !== id || shortcut.child !== undefined || shortcut.unknownElement !== only.unknownElement) return i;
      i = i + 4 + (data[i + 3] << 2) | 0;
    }
  }

  /** Gives the token after the end of `open` elements, or `end`. */
  #skip(data: Int32Array, i: number, end: number, open: number): number {
    // No branch on the kind, which a processor cannot foresee.
    for (; open > 0 && i < end; i = i + 4 | 0) open = open + (DEPTH_CHANGES << 30 - 2 * (data[i] & KIND) >> 30) | 0;
    this.#skipping = open;
    return i;
  }
}

/** Whether an element's content, which starts at `i`, is one token of text. */
function hasOnlyText(data: Int32Array, i: number, end: number): boolean {
  return i + 4 < end && (data[i] & KIND) === TEXT && (data[i + 4] & KIND) === END;
}
