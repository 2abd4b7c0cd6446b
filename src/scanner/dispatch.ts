/**
 * The general way to call the handlers for a token. Unlike the fast path in `Walk`, it also copes with several paths
 * that meet, and with text that comes in pieces. Each method that calls a handler gives true if that returned `STOP`.
 */
import { detach, TextBuilder } from "../syntax/text_builder.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { CDATA, COMMENT, DECLARATION, DOCTYPE, INSTRUCTION, START, type Tape, TEXT } from "../tokenizer/tape.ts";
import { STOP } from "./events.ts";
import type { XmlEvents } from "./handlers.ts";
import type { Plan } from "./plan.ts";
import type { Path, ScanState } from "./state.ts";

export class Dispatch {
  readonly #reader: TapeReader;
  readonly #plan: Plan;
  /** Text since the last tag that came in several pieces, with an entry for each of the current state's `events`. */
  #pending: (TextBuilder | undefined)[] | undefined = undefined;

  constructor(reader: TapeReader, plan: Plan) {
    this.#reader = reader;
    this.#plan = plan;
  }

  get holdsText(): boolean {
    return this.#pending !== undefined;
  }

  close({ events }: ScanState, tape: Tape, i: number): boolean {
    for (let k = 0; k < events.length; k++) if (events[k].tagclose?.(tape.name(i).qname) === STOP) return true;
    return false;
  }

  /** `last` is the last token of the tag. */
  open(state: ScanState, tape: Tape, start: number, last: number): boolean {
    const { events } = state;
    for (let k = 0; k < events.length; k++) if (events[k].tagopen?.(tape.name(start).qname) === STOP) return true;
    for (let i = tape.next(start); i <= last; i = tape.next(i)) if (this.attribute(state, tape, i)) return true;
    return false;
  }

  attribute(state: ScanState, tape: Tape, i: number): boolean {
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

  /** Takes a token that is no tag. */
  content(state: ScanState, tape: Tape, i: number): boolean {
    return tape.kind(i) === TEXT ? this.#text(state, tape, i) : this.#other(state, tape, i);
  }

  #text({ events }: ScanState, tape: Tape, i: number): boolean {
    for (let k = 0; k < events.length; k++) {
      const target = events[k];
      if (target.text === undefined) continue;
      if (this.#pending === undefined && tape.isBeforeTag(i)) {
        if (target.text(tape.value(i)) === STOP) return true;
      } else this.#hold(k, tape, i);
    }
    return false;
  }

  #hold(k: number, tape: Tape, i: number): void {
    const text = (this.#pending ??= [])[k] ??= new TextBuilder();
    text.add(tape.view(i));
    if (text.length > this.#reader.settings.maxTokenLength) throw this.#reader.tooLong(i);
  }

  /** Gives the text that is held to its handlers. */
  flush({ events }: ScanState): boolean {
    const count = this.#pending?.length ?? 0;
    for (let k = 0; k < count; k++) if (this.#release(events, k)) return true;
    this.#pending = undefined;
    return false;
  }

  /**
   * After a fault in markup of this `kind`, gives the held text to its handlers if it is complete. Text is complete
   * once it is followed by a tag, or by other markup that has a handler of its own, even if that markup is faulty.
   */
  flushBefore({ events }: ScanState, kind: number): boolean {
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
    const kind = tape.kind(i);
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
