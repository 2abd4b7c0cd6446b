/** Opens a reader on XML, or on a pull parser's events, which are spelled out so that every route reads one tape. */

import type { AnyXmlEvent } from "../../syntax/events.ts";
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { hasMethod, kindOf, needsAwait, type XmlInput, type XmlSource } from "../../tokenizer/input/kinds.ts";
import { openPart, type XmlPart } from "../../tokenizer/input/parts/part.ts";
import type { ReaderTraits, XmlReadOptions } from "../../tokenizer/options.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import { XmlWriteError } from "../../writer/error.ts";
import { serializeEvent } from "../../writer/events.ts";
import { Serializer } from "../../writer/serializer.ts";
import { invalid } from "../issues.ts";
import type { ParseInput, ParseOptions, SyncParseInput } from "../schema/options.ts";
import { FatalIssue, inputFault, notXml } from "./input_faults.ts";
import type { Plan } from "./plan.ts";

function traitsOf({ queries }: Plan): ReaderTraits {
  return { documentMode: queries.dialect.root === undefined ? "fragment" : "document", valuesOnly: true };
}

/** What the parser has let through is spelled as references, which must be read back. */
const AS_RESPELLED: XmlReadOptions = { autoDecodeEntities: true, invalidCharacters: "keep" };

export interface Opened<Reader> {
  readonly reader: Reader;
  /** The input is events, so the lines that the reader counts are not the user's. */
  readonly isRespelled: boolean;
}

export function isInput(value: unknown): boolean {
  return kindOf(value) !== "none";
}

export function mayWait(value: unknown): boolean {
  return needsAwait(value) || kindOf(value) === "bare iterator";
}

export function openSync(plan: Plan, input: SyncParseInput, options: ParseOptions): Opened<TapeReader> {
  const source = needsAwait(input) ? undefined : iteratorOf(input) as Iterator<unknown>;
  if (source === undefined) {
    return { reader: new TapeReader(input as XmlInput, readOptions(options), traitsOf(plan)), isRespelled: false };
  }
  const chunks = new Chunks(source, source.next());
  const iterable = { [Symbol.iterator]: () => ({ next: () => chunks.next(), return: () => chunks.return() }) };
  return chunks.open(options, (settled) => new TapeReader(iterable as XmlInput, settled, traitsOf(plan)));
}

export async function open(plan: Plan, input: ParseInput, options: ParseOptions): Promise<Opened<AsyncTapeReader>> {
  const source = iteratorOf(input);
  if (source === undefined) {
    return {
      reader: new AsyncTapeReader(input as XmlSource, readOptions(options), traitsOf(plan)),
      isRespelled: false,
    };
  }
  const chunks = new Chunks(source, await firstOf(source, options.signal ?? undefined));
  const iterable = {
    [Symbol.asyncIterator]: () => ({ next: () => chunks.nextAsync(), return: () => Promise.resolve(chunks.return()) }),
  };
  return chunks.open(options, (settled) => new AsyncTapeReader(iterable as XmlSource, settled, traitsOf(plan)));
}

/** Opens one part of a file. Nothing is read yet. */
export function openShare(plan: Plan, file: unknown, part: XmlPart, options: ParseOptions): Opened<AsyncTapeReader> {
  return { reader: openPart(file, part, plan.records, readOptions(options), traitsOf(plan)), isRespelled: false };
}

function readOptions(options: ParseOptions): XmlReadOptions {
  return options.decodeEntities === undefined ? options : { ...options, autoDecodeEntities: options.decodeEntities };
}

type AnyIterator = (Iterator<unknown> | AsyncIterator<unknown>) & { close?: unknown };

/** The iterator of an input that may hold events. Streams are left to the reader, which knows how to cancel them. */
function iteratorOf(input: ParseInput): AnyIterator | undefined {
  const kind = kindOf(input);
  if (kind !== "iterable" && kind !== "async iterable" && kind !== "bare iterator") return undefined;
  if (hasMethod(input, "next")) return input as AnyIterator;
  return (input as Partial<Iterable<unknown>>)[Symbol.iterator]?.();
}

async function firstOf(source: AnyIterator, signal: AbortSignal | undefined): Promise<IteratorResult<unknown>> {
  if (signal === undefined) return await source.next();
  let stop = () => {};
  try {
    signal.throwIfAborted();
    return await new Promise((resolve, reject) => {
      signal.addEventListener("abort", stop = () => reject(signal.reason));
      Promise.resolve(source.next()).then(resolve, reject);
    });
  } catch (error) {
    release(source);
    throw error;
  } finally {
    signal.removeEventListener("abort", stop);
  }
}

/** Not awaited, as a source that has stalled would never answer. A pull parser's `return()` does not close it. */
function release(source: AnyIterator): void {
  const ended = typeof source.close === "function" ? source.close() : source.return?.();
  Promise.resolve(ended).catch(() => {});
}

/** They say nothing that a schema reads, and the end of the document would end open elements. */
const FRAMING: ReadonlySet<string> = /* @__PURE__ */ new Set(["START_DOCUMENT", "DOCTYPE", "END_DOCUMENT"]);
const DONE: IteratorResult<unknown> = { done: true, value: undefined };

/** The chunks of an iterator whose first result has been looked at. */
class Chunks {
  readonly #source: AnyIterator;
  /** A result that has yet to be taken. */
  #held: IteratorResult<unknown> | undefined;
  /** Undefined if the iterator gives chunks itself. */
  readonly #xml: Serializer | undefined;
  #isDone = false;

  constructor(source: AnyIterator, first: IteratorResult<unknown>) {
    if (first instanceof Promise) throw new TypeError("Cannot read an async iterator without waiting: use parse()");
    this.#source = source;
    this.#held = first;
    if (typeof (first.value as AnyXmlEvent)?.type === "string") {
      this.#xml = new Serializer({}, { unboundPrefixes: true, controls: true });
    }
  }

  open<Reader>(options: ParseOptions, make: (options: XmlReadOptions) => Reader): Opened<Reader> {
    const isRespelled = this.#xml !== undefined;
    return { reader: make(isRespelled ? { ...options, ...AS_RESPELLED } : readOptions(options)), isRespelled };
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
    if (!this.#isDone) release(this.#source);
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
      // What came before the fault is read first. Empty text ends an open start tag.
      this.#held = result;
      xml.text("");
      return { done: false, value: xml.take() };
    }
    if (!FRAMING.has(event?.type)) spell(xml, event);
    return event.type === "END_ELEMENT" ? { done: false, value: xml.take() } : undefined;
  }
}

function spell(xml: Serializer, event: AnyXmlEvent): void {
  try {
    serializeEvent(xml, event);
  } catch (error) {
    if (!(error instanceof XmlWriteError)) throw error;
    throw new FatalIssue(invalid("invalid_xml", `The events are not well-formed XML: ${error.message}`, error));
  }
}
