/** Serialises a pull parser's events back into XML text, so that they are read through the tokenizer like any input. */

import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import type { AnyXmlEvent, StartElementEvent } from "../../syntax/events.ts";
import { kindOf } from "../../tokenizer/input/kinds.ts";
import { XmlWriteError } from "../../writer/error.ts";
import { serializeEvent } from "../../writer/events.ts";
import { Serializer } from "../../writer/serializer.ts";
import { invalid, show } from "../issues.ts";
import { FatalIssue, inputFault, notXml } from "./input_faults.ts";

export type AnyIterator = (Iterator<unknown> | AsyncIterator<unknown>) & { close?: unknown };

/**
 * Closes a source without waiting, since a stalled source would never answer. `close()` is preferred because a pull
 * parser's `return()` does not close the parser.
 */
export function release(source: AnyIterator): void {
  const ended = typeof source.close === "function" ? source.close() : source.return?.();
  Promise.resolve(ended).catch(() => {});
}

/**
 * Events that are skipped. They hold nothing that a schema reads, and writing `END_DOCUMENT` would close any elements
 * that the input left open.
 */
const FRAMING: ReadonlySet<string> = /* @__PURE__ */ new Set(["START_DOCUMENT", "DOCTYPE", "END_DOCUMENT"]);
const DONE: IteratorResult<unknown> = { done: true, value: undefined };

/**
 * Gives chunks of XML from an iterator of either chunks or events. The caller has already taken the iterator's first
 * result, which tells the two apart.
 */
export class IteratorChunks {
  readonly #source: AnyIterator;
  /** A result that has yet to be taken. */
  #held: IteratorResult<unknown> | undefined;
  /** Serialises the events. Undefined if the iterator gives chunks. */
  readonly #xml: Serializer | undefined;
  /** Only the element that the first event starts is read, and the parser is left open for its owner. */
  readonly #isOneElement: boolean;
  #isDone = false;

  static ofElement(parser: AnyIterator, start: StartElementEvent): IteratorChunks {
    return new IteratorChunks(parser, { done: false, value: start }, true);
  }

  constructor(source: AnyIterator, first: IteratorResult<unknown>, isOneElement = false) {
    if (first instanceof Promise) throw new TypeError("Cannot read an async iterator without waiting: use parse()");
    this.#source = source;
    this.#held = first;
    this.#isOneElement = isOneElement;
    if (typeof (first.value as AnyXmlEvent)?.type === "string") {
      this.#xml = new Serializer({}, { unboundPrefixes: true, controls: true });
    }
  }

  get isFromEvents(): boolean {
    return this.#xml !== undefined;
  }

  next(): IteratorResult<unknown> {
    for (;;) {
      const chunk = this.#take(this.#held ?? (this.#isDone ? DONE : this.#source.next() as IteratorResult<unknown>));
      if (chunk !== undefined) return chunk;
    }
  }

  async nextAsync(): Promise<IteratorResult<unknown>> {
    for (;;) {
      const chunk = this.#take(this.#held ?? (this.#isDone ? DONE : await this.#source.next()));
      if (chunk !== undefined) return chunk;
    }
  }

  return(): IteratorResult<unknown> {
    if (!this.#isDone && !this.#isOneElement) release(this.#source);
    this.#isDone = true;
    return DONE;
  }

  /** The next chunk, if this result completes one. */
  #take(result: IteratorResult<unknown>): IteratorResult<unknown> | undefined {
    const xml = this.#xml;
    const event: AnyXmlEvent = result.value;
    this.#held = undefined;
    // A parser that is handed over inside an element is read up to that element's end, and can then go on.
    this.#isDone = result.done === true || (xml?.depth === 0 && event?.type === "END_ELEMENT");
    if (xml === undefined) {
      if (this.#isDone || kindOf(result.value) === "whole") return result;
      throw new FatalIssue(notXml(result.value));
    }
    if (this.#isDone) return xml.length > 0 ? { done: false, value: xml.take() } : DONE;
    if (event?.type === "ERROR") {
      if (xml.length === 0) throw event.error ? inputFault(event.error) : new FatalIssue(notXml(event));
      // The XML before the error is handed out first. Writing empty text adds the `>` of an open start tag.
      this.#held = result;
      xml.text("");
      return { done: false, value: xml.take() };
    }
    if (!FRAMING.has(event?.type)) writeEvent(xml, event);
    const isFirst = this.#isOneElement && event.type === "START_ELEMENT" && xml.depth === 1;
    // The start tag is a chunk by itself, so that if it is the wrong root, the parser has not moved past it.
    if (isFirst) xml.text("");
    this.#isDone = this.#isOneElement && xml.depth === 0;
    return isFirst || event.type === "END_ELEMENT" ? { done: false, value: xml.take() } : undefined;
  }
}

function writeEvent(xml: Serializer, event: AnyXmlEvent): void {
  try {
    serializeEvent(xml, event);
  } catch (error) {
    if (!(error instanceof XmlWriteError || error instanceof TypeError)) throw error;
    const cause = error instanceof TypeError
      ? `one of type ${show(event.type)} is malformed`
      : withoutAdvice(messageOf(error));
    throw new FatalIssue(invalid("invalid_xml", `The events are not well-formed XML: ${cause}`, error));
  }
}
