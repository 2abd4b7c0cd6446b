/** Opens a reader on XML, on one part of a file, or on a pull parser's events. */

import { openElementOf } from "../../pull/open_element.ts";
import { openReader, openReaderSync } from "../../reading/open.ts";
import { cannotUse } from "../../syntax/advice.ts";
import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { hasMethod, kindOf, needsAwait, type XmlInput, type XmlSource } from "../../tokenizer/input/kinds.ts";
import { openPart, type XmlPart } from "../../reading/parts/part.ts";
import type { ReaderTraits, XmlReadOptions } from "../../tokenizer/options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { ParseInput, ParseOptions, SyncParseInput } from "../schema/options.ts";
import { type AnyIterator, IteratorChunks, release } from "./events.ts";
import type { Plan } from "./plan.ts";

function traitsOf(isDocument: boolean): ReaderTraits {
  return { documentMode: isDocument ? "document" : "fragment", valuesOnly: true };
}

/**
 * Options for XML that was serialised from events. Any control characters that the pull parser accepted have become
 * references, and all references must be decoded again.
 */
const FOR_EVENTS: XmlReadOptions = { autoDecodeEntities: true, invalidCharacters: "keep" };

export interface Opened<Reader> {
  readonly reader: Reader;
  /** The input is events, so the lines that the reader counts are not the user's. */
  readonly isFromEvents: boolean;
}

export function isInput(value: unknown): boolean {
  return kindOf(value) !== "none";
}

export function mayWait(value: unknown): boolean {
  return needsAwait(value) || kindOf(value) === "bare iterator";
}

export function openSync(isDocument: boolean, input: SyncParseInput, options: ParseOptions): Opened<TapeReader> {
  const source = needsAwait(input) ? undefined : iteratorOf(input) as Iterator<unknown>;
  const chunks = source && (elementOf(isDocument, source) ?? new IteratorChunks(source, source.next()));
  const xml = chunks && { [Symbol.iterator]: () => chunks };
  return opened(openReaderSync, (xml ?? input) as XmlInput, isDocument, options, chunks);
}

export async function open(
  isDocument: boolean,
  input: ParseInput,
  options: ParseOptions,
): Promise<Opened<AsyncTapeReader>> {
  const source = iteratorOf(input);
  const chunks = source &&
    (elementOf(isDocument, source) ?? new IteratorChunks(source, await firstOf(source, options.signal ?? undefined)));
  const xml = chunks && {
    [Symbol.asyncIterator]: () => ({ next: () => chunks.nextAsync(), return: () => Promise.resolve(chunks.return()) }),
  };
  return opened(openReader, (xml ?? input) as XmlSource, isDocument, options, chunks);
}

/** Opens one part of a file. Nothing is read yet. */
export function openFilePart(plan: Plan, file: unknown, part: XmlPart, options: ParseOptions): Opened<AsyncTapeReader> {
  return {
    reader: openPart(file, part, plan.records, readOptions(options), traitsOf(plan.isDocument)),
    isFromEvents: false,
  };
}

function readOptions(options: ParseOptions & { exact?: unknown }): XmlReadOptions {
  if (options.exact) throw cannotUse("exact in a call", "give it to x.document()");
  return options.decodeEntities === undefined ? options : { ...options, autoDecodeEntities: options.decodeEntities };
}

/** An `x.document` reads just one element from a pull parser, if the parser's last event was that element's start. */
function elementOf(isDocument: boolean, source: AnyIterator): IteratorChunks | undefined {
  const start = isDocument ? openElementOf(source) : undefined;
  return start && IteratorChunks.ofElement(source, start);
}

function opened<Input, Reader>(
  open: (input: Input, options: XmlReadOptions, traits: ReaderTraits) => Reader,
  input: Input,
  isDocument: boolean,
  options: ParseOptions,
  chunks: IteratorChunks | undefined,
): Opened<Reader> {
  const [forXml, traits] = [readOptions(options), traitsOf(isDocument)];
  const isFromEvents = chunks?.isFromEvents ?? false;
  const reader = isFromEvents
    ? open(input, { ...options, ...FOR_EVENTS }, { ...traits, unboundPrefixes: isDocument })
    : open(input, forXml, traits);
  return { reader, isFromEvents };
}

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
