/** Gives the items of an array as they are read. */

import { batches, batchesSync, type Collector } from "../../reading/batches.ts";
import { items } from "../../reading/items.ts";
import { refusePart } from "../../reading/open.ts";
import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { XmlChunk } from "../../tokenizer/input/kinds.ts";
import type { XmlFile } from "../../reading/parts/file.ts";
import { PartReader } from "../../reading/parts/reader.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { Invalid } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import type { ParseInput, StreamOptions, SyncParseInput } from "../schema/options.ts";
import { isInput, open, type Opened, openFilePart, openSync } from "./input.ts";
import { faultOf, notXml, toError, withByteOffsets } from "./input_faults.ts";
import { Between } from "./list.ts";
import { type Limits, Pass } from "./pass.ts";
import { type Plan, planFor } from "./plan.ts";

const MAX_WAITING_ITEMS = 100_000;

export function streamItems(
  definition: Definition,
  source: ParseInput | XmlFile,
  options: StreamOptions = {},
): AsyncGenerator<unknown, void, undefined> {
  const plan = streamingPlan(definition, options);
  const part = options.part === undefined ? undefined : openFilePart(plan, source, options.part, options);
  if (part === undefined && !isInput(source)) throw notXml(source).toError();
  return items(
    () => validRuns(plan, part ?? open(plan.isDocument, source as ParseInput, options), options),
    options.signal,
  );
}

export function streamItemsSync(
  definition: Definition,
  input: SyncParseInput,
  options: StreamOptions = {},
): Generator<unknown, void, undefined> {
  const plan = streamingPlan(definition, options);
  refusePart(options);
  if (!isInput(input)) throw notXml(input).toError();
  return itemsSync(plan, input, options);
}

export function transformItems(
  definition: Definition,
  options: StreamOptions = {},
): { writable: WritableStream<XmlChunk>; readable: ReadableStream<unknown> } {
  refusePart(options);
  const chunks = new TransformStream<XmlChunk, XmlChunk>();
  // A generator cannot be ended while it waits for a chunk, or before it has started, so cancelling aborts its source.
  const stop = new AbortController();
  const source = chunks.readable.pipeThrough(new TransformStream<XmlChunk, XmlChunk>(), { signal: stop.signal });
  const all = streamItems(definition, source, options);
  const readable = new ReadableStream({
    async pull(controller) {
      const { done, value } = await all.next();
      if (stop.signal.aborted) return;
      if (done) controller.close();
      else controller.enqueue(value);
    },
    async cancel(reason) {
      stop.abort(reason);
      await Promise.allSettled([source.locked || source.cancel(reason), all.return()]);
    },
  });
  return { writable: chunks.writable, readable };
}

function streamingPlan(definition: Definition, options: StreamOptions): Plan {
  const plan = planFor(definition, options).forStream();
  if (plan.blocker === undefined) return plan;
  throw new TypeError(
    `Cannot stream: the selector ${plan.blocker} needs the whole document; change it, or use parse()`,
  );
}

function limitsOf({ maxEvents, maxWaitingItems = MAX_WAITING_ITEMS }: StreamOptions): Limits {
  return { maxEvents, maxWaitingItems };
}

/**
 * Yields the valid items in arrays that stop before each invalid item. An invalid item is thus reported only after the
 * items before it have been consumed.
 */
async function* validRuns(
  plan: Plan,
  opening: Opened<AsyncTapeReader> | Promise<Opened<AsyncTapeReader>>,
  options: StreamOptions,
): AsyncGenerator<unknown[], void, undefined> {
  const { reader, isFromEvents } = await opening;
  if (reader instanceof PartReader && options.onInvalid !== undefined) reader.keepRecentBytes();
  let passed = 0;
  try {
    for await (const batch of batches(reader, () => itemCollector(plan, reader, limitsOf(options)))) {
      for (let start = 0, end = 0; start < batch.length; start = ++end) {
        while (end < batch.length && !(batch[end] instanceof Invalid)) end++;
        if (end > start) yield end - start === batch.length ? batch : batch.slice(start, end);
        options.signal?.throwIfAborted();
        if (end === batch.length) break;
        await refuse(await withByteOffsets(batch[end] as Invalid, reader), passed + end, isFromEvents, options);
        if (batch[end] instanceof Between) passed--;
      }
      passed += batch.length;
    }
  } catch (error) {
    throw (await withByteOffsets(faultOf(error, reader), reader)).toError();
  }
}

function* itemsSync(plan: Plan, input: SyncParseInput, options: StreamOptions): Generator<unknown, void, undefined> {
  const { reader, isFromEvents } = openSync(plan.isDocument, input, options);
  const { signal } = options;
  let index = 0;
  try {
    for (const batch of batchesSync(reader, () => itemCollector(plan, reader, limitsOf(options)))) {
      for (let i = 0; i < batch.length; i++, index++) {
        const item = batch[i];
        signal?.throwIfAborted();
        if (item instanceof Invalid) refuse(item, index, isFromEvents, options);
        else yield item;
        if (item instanceof Between) index--;
      }
    }
  } catch (error) {
    throw faultOf(error, reader).toError();
  }
}

function refuse(item: Invalid, index: number, isFromEvents: boolean, { onInvalid }: StreamOptions): unknown {
  const error = toError(new Invalid().add(item, item instanceof Between ? undefined : index), isFromEvents);
  if (onInvalid === undefined) throw error;
  return onInvalid(error);
}

/** Collects the result of each item, which is an `Invalid` if the item has issues. */
export function itemCollector(plan: Plan, reader: TapeReader, limits?: Limits): Collector {
  const pass = new Pass(plan, reader, limits).streaming();
  if (reader instanceof PartReader) reader.onHeadEnd = (skipsRecords) => pass.endHead(skipsRecords);
  return {
    readTape(items) {
      try {
        pass.walk();
      } finally {
        for (const item of pass.drain()) items.push(item);
      }
    },
    finish(items) {
      for (const item of pass.drainLast()) items.push(item);
    },
  };
}
