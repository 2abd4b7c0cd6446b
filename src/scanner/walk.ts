/** Walks the tape and calls the handlers. Each method that calls one gives true if it returned `STOP`. */
import { changes as sharedChanges } from "../paths/node.ts";
import { detach, TextBuilder } from "../syntax/text_builder.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { STOP as STOP_SYMBOL, type XmlEvents } from "./events.ts";
import { type Plan, type ScanState, SHORTCUTS } from "./plan.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, COMMENT, DECLARATION, DOCTYPE, END, INSTRUCTION, KIND, START, TEXT } = token;
const STOP = STOP_SYMBOL;
const changes = sharedChanges;
/** Two signed bits for each kind. */
const DEPTH_CHANGES = 1 << 2 * START | 3 << 2 * END;
const SHORTCUT_MASK = SHORTCUTS - 1;

export class Walk {
  readonly #reader: TapeReader;
  readonly #plan: Plan;
  #state: ScanState;
  /** The states of the open elements' parents, up to `#depth`. */
  readonly #parents: ScanState[] = [];
  #depth = 0;
  /** The number of open elements inside which nothing can match. */
  #skipping = 0;
  /** The text since the last tag, for each of the state's events, where it came in several pieces. */
  #pending: (TextBuilder | undefined)[] | undefined = undefined;

  constructor(reader: TapeReader, plan: Plan) {
    this.#reader = reader;
    this.#plan = plan;
    this.#state = plan.start;
  }

  /** Walks all tapes that the reader has ready. */
  drain(): boolean {
    const reader = this.#reader;
    for (;;) {
      try {
        if (!reader.next()) return reader.finished && this.#flush(this.#state);
      } catch (error) {
        if (!reader.settings.signal?.aborted && this.#flushBefore(reader.stoppedIn)) return true;
        throw error;
      }
      if (this.#walk(reader.tape)) return true;
    }
  }

  /** The usual case, one set of handlers for an element, is written out here; the methods below are for all cases. */
  #walk(tape: Tape): boolean {
    const { data, end, copies } = tape;
    const plan = this.#plan;
    const parents = this.#parents;
    const { signal } = this.#reader.settings;
    let state = this.#state;
    let only = state.payload.only;
    let depth = this.#depth;
    const version = plan.table === tape.table ? plan.changes : -1;
    for (let i = this.#skipping > 0 ? this.#skip(data, 0, end, this.#skipping) : 0; i < end; i = i + 4 | 0) {
      const kind = data[i] & KIND;
      if (kind === TEXT) {
        if (only !== undefined && only.text === undefined) continue;
        if (only !== undefined && this.#pending === undefined && i + 4 < end && (data[i + 4] & KIND) <= END) {
          if (only.text!(copies ? tape.value(i) : tape.view(i)) === STOP) return true;
        } else if (this.#text(state, tape, i)) return true;
      } else if (kind === START) {
        if (this.#pending !== undefined && this.#flush(state)) return true;
        if (signal !== undefined) signal.throwIfAborted();
        const id = state.isLeaf ? 0 : data[i + 1];
        const shortcut = state.payload.shortcuts[id & SHORTCUT_MASK];
        const child =
          shortcut.id === id && shortcut.unknownElement === only!.unknownElement && version === changes.count
            ? shortcut.target
            : plan.child(state, tape, i);
        const start = i;
        i = i + (data[i + 3] << 2) | 0;
        if (child === undefined) {
          const isLeaf = i + 8 < end && (data[i + 4] & KIND) === TEXT && (data[i + 8] & KIND) === END;
          i = isLeaf ? i + 8 | 0 : this.#skip(data, i + 4, end, 1) - 4;
          continue;
        }
        parents[depth++] = state;
        state = child;
        only = state.payload.only;
        if (only === undefined || state.wantsAttributes || version !== changes.count) {
          if (this.#open(state, tape, start, i + 4)) return true;
          continue;
        }
        if (only.tagopen !== undefined && only.tagopen(tape.nameOf(data[start + 1]).qname) === STOP) return true;
        for (let at = start + 4; at <= i && only.unknownAttribute !== undefined; at += 4) {
          const { qname } = tape.nameOf(data[at + 1]);
          if (only.unknownAttribute(qname, copies ? tape.value(at) : tape.view(at)) === STOP) return true;
        }
      } else if (kind === END) {
        if (this.#pending !== undefined && this.#flush(state)) return true;
        if (only === undefined) {
          if (this.#close(state, tape, i)) return true;
        } else if (only.tagclose !== undefined && only.tagclose(tape.nameOf(data[i + 1]).qname) === STOP) return true;
        state = parents[--depth];
        only = state.payload.only;
      } else if (this.#other(state, tape, i)) return true;
    }
    this.#state = state;
    this.#depth = depth;
    return false;
  }

  /** Gives the token after the end of `open` elements, or `end`. */
  #skip(data: Int32Array, i: number, end: number, open: number): number {
    // No branch on the kind, which a processor cannot foresee.
    for (; open > 0 && i < end; i = i + 4 | 0) open = open + (DEPTH_CHANGES << 30 - 2 * (data[i] & KIND) >> 30) | 0;
    this.#skipping = open;
    return i;
  }

  #close({ payload: { events } }: ScanState, tape: Tape, i: number): boolean {
    for (let k = 0; k < events.length; k++) if (events[k].tagclose?.(tape.name(i).qname) === STOP) return true;
    return false;
  }

  #open(state: ScanState, tape: Tape, start: number, end: number): boolean {
    const { events } = state.payload;
    for (let k = 0; k < events.length; k++) if (events[k].tagopen?.(tape.name(start).qname) === STOP) return true;
    for (let i = start + 4; i < end; i += 4) {
      const { nodes, payload } = this.#plan.automaton.attribute(state, tape, i);
      for (let k = 0; k < nodes.length; k++) {
        const handler = nodes[k].value.attribute;
        if (handler?.(tape.value(i)) === STOP) return true;
      }
      for (let k = 0; k < events.length; k++) {
        if (events[k].unknownAttribute === undefined || payload.events.includes(events[k])) continue;
        if (events[k].unknownAttribute?.(tape.name(i).qname, tape.value(i)) === STOP) return true;
      }
    }
    return false;
  }

  #text({ payload: { events } }: ScanState, tape: Tape, i: number): boolean {
    for (let k = 0; k < events.length; k++) {
      const target = events[k];
      if (target.text === undefined) continue;
      if (this.#pending === undefined && i + 4 < tape.end && (tape.data[i + 4] & KIND) <= END) {
        if (target.text?.(tape.value(i)) === STOP) return true;
      } else this.#hold(k, tape, i);
    }
    return false;
  }

  #hold(k: number, tape: Tape, i: number): void {
    const text = (this.#pending ??= [])[k] ??= new TextBuilder();
    text.add(tape.view(i));
    if (text.length > this.#reader.settings.maxTokenLength) throw this.#reader.tooLong(i);
  }

  #flush({ payload: { events } }: ScanState): boolean {
    const count = this.#pending?.length ?? 0;
    for (let k = 0; k < count; k++) if (this.#release(events, k)) return true;
    this.#pending = undefined;
    return false;
  }

  /** Text is whole once a tag follows it, or other markup that has a handler of its own, be it faulty. */
  #flushBefore(kind: number): boolean {
    const { events } = this.#state.payload;
    return events.some(({ cdata, comment, processinginstruction }, k) => {
      const handlers = { [CDATA]: cdata, [COMMENT]: comment, [INSTRUCTION]: processinginstruction };
      return (kind === START || handlers[kind as keyof typeof handlers] !== undefined) && this.#release(events, k);
    });
  }

  #release(events: readonly XmlEvents[], k: number): boolean {
    const text = this.#pending?.[k]?.take();
    if (!text) return false;
    return events[k].text?.(this.#reader.tape.copies ? detach(text) : text) === STOP;
  }

  #other({ payload: { events } }: ScanState, tape: Tape, i: number): boolean {
    const kind = tape.data[i] & KIND;
    for (let k = 0; k < events.length; k++) {
      const target = events[k];
      let result: unknown;
      if (kind === CDATA) {
        if (target.cdata) result = this.#release(events, k) ? STOP : target.cdata(tape.value(i));
        else if (target.text) this.#hold(k, tape, i);
      } else if (kind === COMMENT) {
        if (target.comment) result = this.#release(events, k) ? STOP : target.comment(tape.value(i));
      } else if (kind === DECLARATION) {
        const { version, encoding = "", standalone } = tape.declaration!;
        result = target.xmlDeclaration?.(version, encoding, standalone === undefined ? "" : standalone ? "yes" : "no");
      } else if (kind === DOCTYPE) {
        const { name, publicId = "", systemId = "" } = tape.doctype!;
        result = target.docType?.(name, publicId, systemId);
      } else if (target.processinginstruction) {
        result = this.#release(events, k) ? STOP : target.processinginstruction(tape.name(i).qname, tape.value(i));
      }
      if (result === STOP) return true;
    }
    return false;
  }
}
