/** Walks the tape. It calls the handlers itself in the usual case, where an element has one set of them. */
import { changes as sharedChanges } from "../paths/node.ts";
import type { Consumer } from "../reading/read_all.ts";
import { stoppedIn, type TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { Dispatch } from "./dispatch.ts";
import { STOP as STOP_SYMBOL } from "./events.ts";
import type { XmlEvents } from "./handlers.ts";
import { warnerFor } from "./near_misses.ts";
import type { Plan } from "./plan.ts";
import { type ScanState, type Shortcut, SHORTCUTS } from "./state.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { END, KIND, START, TEXT } = token;
const STOP = STOP_SYMBOL;
const changes = sharedChanges;
/**
 * For each kind of token, two bits that hold its change of depth as a signed number: 1 for START, -1 for END, else 0.
 */
const DEPTH_CHANGES = 1 << 2 * START | 3 << 2 * END;
const SHORTCUT_MASK = SHORTCUTS - 1;

export class Walk implements Consumer<void> {
  readonly #reader: TapeReader;
  readonly #plan: Plan;
  readonly #dispatch: Dispatch;
  readonly #warner: Consumer<void> | undefined;
  readonly #signal: AbortSignal | undefined;
  /** Shortcuts are valid while `changes.count` equals this, which it does until a handler adds a path. */
  readonly #version: number;
  #state: ScanState;
  /** The states of the open elements' parents, up to `#depth`. */
  readonly #parents: ScanState[] = [];
  #depth = 0;
  /** The number of open elements inside which nothing can match. */
  #skipping = 0;
  /** No handler has returned `STOP` or thrown, so held text is still to be given. */
  #goesOn = true;

  constructor(reader: TapeReader, plan: Plan) {
    this.#reader = reader;
    this.#plan = plan;
    this.#dispatch = new Dispatch(reader, plan);
    this.#warner = warnerFor(plan, reader);
    this.#signal = reader.settings.signal;
    this.#version = plan.table === reader.tape.table ? plan.changes : -1;
    this.#state = plan.start;
  }

  /** Gives true if a handler returned `STOP`. */
  readTape(): boolean {
    this.#goesOn = false;
    this.#warner?.readTape();
    this.#goesOn = !this.#walk(this.#reader.tape);
    return !this.#goesOn;
  }

  finish(): void {
    if (!this.#goesOn) return;
    this.#goesOn = false;
    if (!this.#dispatch.flush(this.#state)) this.#warner?.finish?.();
  }

  /** Gives the text that was complete before a fault to its handlers. If one returns `STOP`, the fault is not met. */
  recover(error: unknown): void {
    const mayFlush = this.#goesOn && !this.#signal?.aborted;
    if (!mayFlush || !this.#dispatch.flushBefore(this.#state, stoppedIn(this.#reader))) throw error;
  }

  /**
   * The handlers are called directly from this one long function. V8 inlines only a limited amount of code, and a
   * further call for each tag would cost a tenth of the time.
   */
  #walk(tape: Tape): boolean {
    // Each `| 0` lets V8 keep the number in a register as it is, where it would otherwise box and check it.
    const { data } = tape;
    const end = tape.end | 0;
    const dispatch = this.#dispatch;
    const parents = this.#parents;
    const signal = this.#signal;
    const version = this.#version | 0;
    let state = this.#state;
    let { only } = state;
    let depth = this.#depth | 0;
    let holdsText = dispatch.holdsText;
    for (let next = this.#skip(data, 0, end, this.#skipping) | 0; next < end;) {
      const at = next;
      const kind = data[at] & KIND;
      next = next + 4 | 0;
      if (kind > END) {
        const isText = kind === TEXT && only !== undefined;
        if (isText && only!.text === undefined) continue;
        if (isText && !holdsText && next < end && (data[next] & KIND) <= END) {
          if (only!.text!(tape.value(at)) === STOP) return true;
        } else if (dispatch.content(state, tape, at)) return true;
        else holdsText = dispatch.holdsText;
        continue;
      }

      if (holdsText && dispatch.flush(state)) return true;
      holdsText = false;
      const reference = data[at + 1];
      if (kind === END) {
        if (only === undefined) {
          if (dispatch.close(state, tape, at)) return true;
        } else if (only.tagclose !== undefined && only.tagclose(tape.qnameOf(reference)) === STOP) return true;
        only = (state = parents[--depth]).only;
        continue;
      }

      if (signal !== undefined) signal.throwIfAborted();
      const id = reference & state.childMask;
      const shortcut = state.children[id & SHORTCUT_MASK];
      const holds = shortcut.id === id && version === changes.count && hasSameFallback(shortcut, only!);
      const child = holds ? shortcut.child : this.#plan.child(state, tape, at);
      next = next + (data[at + 3] << 2) | 0;
      if (child === undefined) {
        next = this.#passOver(state, data, next, end) | 0;
        continue;
      }
      const isLeaf = hasOnlyText(data, next, end);
      const events = child.only;
      if (events === undefined) {
        if (dispatch.open(child, tape, at, next - 4)) return true;
      } else {
        if (events.tagopen !== undefined && events.tagopen(tape.qnameOf(reference)) === STOP) return true;
        let i = at + 4 | 0;
        // Where no attribute has a handler of its own, there is nothing to look up.
        while (i < next && child.namedAttributes === 0 && version === changes.count) {
          if (events.unknownAttribute === undefined) i = next;
          else if (events.unknownAttribute(tape.qnameOf(data[i + 1]), tape.value(i)) === STOP) return true;
          else i = i + 4 | 0;
        }
        if (i < next && this.#attributes(child, events, tape, i, next)) return true;
        if (isLeaf) {
          if (events.text !== undefined && events.text(tape.value(next)) === STOP) return true;
          if (events.tagclose !== undefined && events.tagclose(tape.qnameOf(reference)) === STOP) return true;
          next = next + 8 | 0;
          continue;
        }
      }
      parents[depth++] = state;
      state = child;
      only = events;
    }
    this.#state = state;
    this.#depth = depth;
    return false;
  }

  /** Calls the handlers for the attribute tokens from `start` up to `next`. */
  #attributes(state: ScanState, events: XmlEvents, tape: Tape, start: number, next: number): boolean {
    const { data } = tape;
    const mask = state.attributeMask;
    const version = this.#version;
    let unmet = state.namedAttributes;
    for (let i = start; i < next; i = i + 4 | 0) {
      const id = data[i + 1] & mask;
      const shortcut = state.attributes[id & SHORTCUT_MASK];
      if (shortcut.id !== id || version !== changes.count) {
        if (this.#dispatch.attribute(state, tape, i)) return true;
      } else if (shortcut.handlers !== undefined) {
        const handler = shortcut.handlers.attribute;
        if (handler?.(tape.value(i)) === STOP) return true;
        if (--unmet === 0 && events.unknownAttribute === undefined && version === changes.count) break;
      } else if (events.unknownAttribute !== undefined) {
        if (events.unknownAttribute(tape.qnameOf(data[i + 1]), tape.value(i)) === STOP) return true;
      }
    }
    return false;
  }

  /**
   * Skips the content of an element in which nothing can match, and then any following siblings whose shortcuts say the
   * same of them. No handler runs meanwhile, so none can add a path. Gives the next token.
   */
  #passOver(parent: ScanState, data: Int32Array, i: number, end: number): number {
    const { only } = parent;
    const goesOn = only !== undefined && only.text === undefined && only.unknownElement === undefined &&
      this.#version === changes.count;
    for (;;) {
      i = hasOnlyText(data, i, end) ? i + 8 | 0 : this.#skip(data, i, end, 1) | 0;
      if (!goesOn) return i;
      if (i < end && (data[i] & KIND) === TEXT) i = i + 4 | 0;
      if (i >= end || (data[i] & KIND) !== START) return i;
      const id = data[i + 1] & parent.childMask;
      const shortcut = parent.children[id & SHORTCUT_MASK];
      if (shortcut.id !== id || shortcut.child !== undefined) return i;
      i = i + 4 + (data[i + 3] << 2) | 0;
    }
  }

  /** Gives the token after the end of `open` elements, or `end`. */
  #skip(data: Int32Array, i: number, end: number, open: number): number {
    // The depth is updated without a branch, since the processor cannot predict the kind of the next token.
    for (; open > 0 && i < end; i = i + 4 | 0) open = open + (DEPTH_CHANGES << 30 - 2 * (data[i] & KIND) >> 30) | 0;
    this.#skipping = open;
    return i;
  }
}

/** Whether an element's content, which starts at `i`, is one token of text. */
function hasOnlyText(data: Int32Array, i: number, end: number): boolean {
  return i + 4 < end && (data[i] & KIND) === TEXT && (data[i + 4] & KIND) === END;
}

/** Whether the parent's `unknownElement` is still the one that a child's shortcut was made with. */
function hasSameFallback(shortcut: Shortcut, { unknownElement }: XmlEvents): boolean {
  // Undefined is tested separately, because V8 calls a function to compare two values that may both be undefined.
  if (unknownElement === undefined) return shortcut.unknownElement === undefined;
  return shortcut.unknownElement === unknownElement;
}
