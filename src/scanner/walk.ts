/** Walks the tape and calls the handlers. Each method that calls one gives true if it returned `STOP`. */
import { changes as sharedChanges } from "../paths/node.ts";
import { detach, TextBuilder } from "../syntax/text_builder.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { STOP as STOP_SYMBOL, type XmlEvents } from "./events.ts";
import type { Plan } from "./plan.ts";
import { type Path, type ScanState, SHORTCUTS } from "./state.ts";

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
    // Shortcuts hold until a handler adds a path.
    const version = plan.table === tape.table ? plan.changes : -1;
    let state = this.#state;
    let only = state.only;
    let depth = this.#depth;
    let holding = this.#pending !== undefined;
    for (let i = this.#skipping > 0 ? this.#skip(data, 0, end, this.#skipping) : 0; i < end; i = i + 4 | 0) {
      const kind = data[i] & KIND;
      if (kind > END) {
        if (kind === TEXT && only !== undefined) {
          if (only.text === undefined) continue;
          if (!holding && i + 4 < end && (data[i + 4] & KIND) <= END) {
            if (only.text(copies ? tape.value(i) : tape.view(i)) === STOP) return true;
            continue;
          }
        }
        if (kind === TEXT ? this.#text(state, tape, i) : this.#other(state, tape, i)) return true;
        holding = this.#pending !== undefined;
        continue;
      }
      if (holding && this.#flush(state)) return true;
      holding = false;

      if (kind === END) {
        if (only === undefined) {
          if (this.#close(state, tape, i)) return true;
        } else if (only.tagclose !== undefined && only.tagclose(tape.nameOf(data[i + 1]).qname) === STOP) return true;
        state = parents[--depth];
        only = state.only;
        continue;
      }

      if (signal !== undefined) signal.throwIfAborted();
      const start = i;
      const reference = data[start + 1];
      const id = reference & state.childMask;
      const shortcut = state.children[id & SHORTCUT_MASK];
      const child = shortcut.id === id && shortcut.unknownElement === only!.unknownElement && version === changes.count
        ? shortcut.child
        : plan.child(state, tape, start);
      i = i + (data[i + 3] << 2) | 0;
      const hasOnlyText = i + 8 < end && (data[i + 4] & KIND) === TEXT && (data[i + 8] & KIND) === END;
      if (child === undefined) {
        i = hasOnlyText ? i + 8 | 0 : this.#skip(data, i + 4, end, 1) - 4;
        continue;
      }
      const events = child.only;
      if (events === undefined) {
        if (this.#open(child, tape, start, i)) return true;
      } else {
        if (events.tagopen !== undefined && events.tagopen(tape.nameOf(reference).qname) === STOP) return true;
        if (i > start && this.#attributes(child, events, tape, start, i, version)) return true;
        if (hasOnlyText) {
          i = i + 8 | 0;
          if (events.text !== undefined && events.text(copies ? tape.value(i - 4) : tape.view(i - 4)) === STOP) {
            return true;
          }
          if (events.tagclose !== undefined && events.tagclose(tape.nameOf(reference).qname) === STOP) return true;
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

  #attributes(state: ScanState, events: XmlEvents, tape: Tape, start: number, last: number, version: number): boolean {
    const { data, copies } = tape;
    const mask = state.attributeMask;
    if (mask === 0 && events.unknownAttribute === undefined && version === changes.count) return false;
    for (let i = start + 4; i <= last; i = i + 4 | 0) {
      const id = data[i + 1] & mask;
      const shortcut = state.attributes[id & SHORTCUT_MASK];
      if (shortcut.id !== id || version !== changes.count) {
        if (this.#attribute(state, tape, i)) return true;
      } else if (shortcut.place !== undefined) {
        const handler = shortcut.place.attribute;
        if (handler?.(copies ? tape.value(i) : tape.view(i)) === STOP) return true;
      } else if (events.unknownAttribute !== undefined) {
        const { qname } = tape.nameOf(data[i + 1]);
        if (events.unknownAttribute(qname, copies ? tape.value(i) : tape.view(i)) === STOP) return true;
      }
    }
    return false;
  }

  /** Gives the token after the end of `open` elements, or `end`. */
  #skip(data: Int32Array, i: number, end: number, open: number): number {
    // No branch on the kind, which a processor cannot foresee.
    for (; open > 0 && i < end; i = i + 4 | 0) open = open + (DEPTH_CHANGES << 30 - 2 * (data[i] & KIND) >> 30) | 0;
    this.#skipping = open;
    return i;
  }

  #close({ events }: ScanState, tape: Tape, i: number): boolean {
    for (let k = 0; k < events.length; k++) if (events[k].tagclose?.(tape.name(i).qname) === STOP) return true;
    return false;
  }

  #open(state: ScanState, tape: Tape, start: number, last: number): boolean {
    const { events } = state;
    for (let k = 0; k < events.length; k++) if (events[k].tagopen?.(tape.name(start).qname) === STOP) return true;
    for (let i = start + 4; i <= last; i += 4) if (this.#attribute(state, tape, i)) return true;
    return false;
  }

  #attribute(state: ScanState, tape: Tape, i: number): boolean {
    const nodes = this.#plan.attribute(state, tape, i);
    for (let k = 0; k < nodes.length; k++) {
      const handler = nodes[k].value.attribute;
      if (handler?.(tape.value(i)) === STOP) return true;
    }
    for (const events of state.events) {
      if (events.unknownAttribute === undefined || isNamedOn(events, nodes)) continue;
      if (events.unknownAttribute(tape.name(i).qname, tape.value(i)) === STOP) return true;
    }
    return false;
  }

  #text({ events }: ScanState, tape: Tape, i: number): boolean {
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

  #flush({ events }: ScanState): boolean {
    const count = this.#pending?.length ?? 0;
    for (let k = 0; k < count; k++) if (this.#release(events, k)) return true;
    this.#pending = undefined;
    return false;
  }

  /** Text is whole once a tag follows it, or other markup that has a handler of its own, be it faulty. */
  #flushBefore(kind: number): boolean {
    const { events } = this.#state;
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

  #other({ events }: ScanState, tape: Tape, i: number): boolean {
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

function isNamedOn(events: XmlEvents, attributes: Path["nodes"]): boolean {
  return attributes.length > 0 && attributes.some(({ value }) => value.events === events);
}
