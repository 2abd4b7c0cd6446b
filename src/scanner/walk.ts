/** Walks the tape and calls the handlers. Each method that calls one gives true if it returned `STOP`. */
import { detach, TextBuilder } from "../syntax/text_builder.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { STOP as STOP_SYMBOL, type XmlEvents } from "./events.ts";
import type { Plan, ScanState } from "./plan.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, COMMENT, DECLARATION, DOCTYPE, END, KIND, START, TEXT } = token;
const STOP = STOP_SYMBOL;

export class Walk {
  readonly #reader: TapeReader;
  readonly #plan: Plan;
  #state: ScanState;
  readonly #parents: ScanState[] = [];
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
        if (!reader.next()) return reader.finished && this.#flush();
      } catch (error) {
        // Text is whole once a tag follows it, be it a faulty one.
        if (reader.stoppedInTag && !reader.settings.signal?.aborted && this.#flush()) return true;
        throw error;
      }
      if (this.#walk(reader.tape)) return true;
    }
  }

  #walk(tape: Tape): boolean {
    const { data, end } = tape;
    const plan = this.#plan;
    const parents = this.#parents;
    const { signal } = this.#reader.settings;
    let state = this.#state;
    for (let i = this.#skipping > 0 ? this.#skip(data, 0, end) : 0; i < end;) {
      const kind = data[i] & KIND;
      const { events } = state.payload;
      if (kind === TEXT) {
        if (this.#text(events, tape, i)) return true;
      } else if (kind === START) {
        if (this.#pending !== undefined && this.#flush()) return true;
        if (signal !== undefined) signal.throwIfAborted();
        let child = plan.automaton.child(state, tape, i);
        if (child.nodes.length === 0) child = plan.fallback(state);
        const next = i + 4 + 4 * data[i + 3];
        if (child.nodes.length === 0 && child.isLeaf) {
          this.#skipping = 1;
          i = this.#skip(data, next, end);
          continue;
        }
        parents.push(state);
        this.#state = state = child;
        if (this.#open(child, tape, i, next)) return true;
        i = next;
        continue;
      } else if (kind === END) {
        if (this.#pending !== undefined && this.#flush()) return true;
        for (let k = 0; k < events.length; k++) if (events[k].tagclose?.(tape.name(i).qname) === STOP) return true;
        this.#state = state = parents.pop()!;
      } else if (this.#other(events, tape, i)) return true;
      i += 4;
    }
    return false;
  }

  /** Gives the token after the skipped element, or `end`. */
  #skip(data: Int32Array, i: number, end: number): number {
    let depth = this.#skipping;
    // Without branches on the kind, which a processor cannot foresee.
    for (; depth > 0 && i < end; i += 4) {
      const kind = data[i] & KIND;
      depth += (1 << START >> kind & 1) - (1 << END >> kind & 1) | 0;
    }
    this.#skipping = depth;
    return i;
  }

  #open(state: ScanState, tape: Tape, start: number, end: number): boolean {
    const { events } = state.payload;
    for (let k = 0; k < events.length; k++) if (events[k].tagopen?.(tape.name(start).qname) === STOP) return true;
    if (end === start + 4) return false;
    for (let k = 0; k < events.length; k++) {
      if (state.nodes[k].hasAttributeEdges) return this.#namedAttributes(state, tape, start + 4, end);
    }
    for (let i = start + 4; i < end; i += 4) {
      for (let k = 0; k < events.length; k++) {
        if (events[k].unknownAttribute?.(tape.name(i).qname, tape.value(i)) === STOP) return true;
      }
    }
    return false;
  }

  #namedAttributes(state: ScanState, tape: Tape, start: number, end: number): boolean {
    const { events } = state.payload;
    for (let i = start; i < end; i += 4) {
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

  #text(events: readonly XmlEvents[], tape: Tape, i: number): boolean {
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

  #flush(): boolean {
    const count = this.#pending?.length ?? 0;
    for (let k = 0; k < count; k++) if (this.#release(k)) return true;
    this.#pending = undefined;
    return false;
  }

  #release(k: number): boolean {
    const text = this.#pending?.[k]?.take();
    if (!text) return false;
    return this.#state.payload.events[k].text?.(this.#reader.tape.copies ? detach(text) : text) === STOP;
  }

  #other(events: readonly XmlEvents[], tape: Tape, i: number): boolean {
    const kind = tape.data[i] & KIND;
    for (let k = 0; k < events.length; k++) {
      const target = events[k];
      let result: unknown;
      if (kind === CDATA) {
        if (target.cdata) result = this.#release(k) ? STOP : target.cdata(tape.value(i));
        else if (target.text) this.#hold(k, tape, i);
      } else if (kind === COMMENT) {
        if (target.comment) result = this.#release(k) ? STOP : target.comment(tape.value(i));
      } else if (kind === DECLARATION) {
        const { version, encoding = "", standalone } = tape.declaration!;
        result = target.xmlDeclaration?.(version, encoding, standalone === undefined ? "" : standalone ? "yes" : "no");
      } else if (kind === DOCTYPE) {
        const { name, publicId = "", systemId = "" } = tape.doctype!;
        result = target.docType?.(name, publicId, systemId);
      } else if (target.processinginstruction) {
        result = this.#release(k) ? STOP : target.processinginstruction(tape.name(i).qname, tape.value(i));
      }
      if (result === STOP) return true;
    }
    return false;
  }
}
