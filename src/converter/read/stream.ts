/** Gives the items of an array as they are read. */

import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { XmlChunk } from "../../tokenizer/input/kinds.ts";
import type { XmlFile } from "../../reading/parts/file.ts";
import { PartReader } from "../../reading/parts/reader.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { Invalid } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import type { ParseInput, StreamOptions, SyncParseInput } from "../schema/options.ts";
import { isInput, open, type Opened, openFilePart, openSync } from "./input.ts";
import { faultOf, notXml, toError } from "./input_faults.ts";
import { ItemIterator } from "./item_iterator.ts";
import { type Limits, Pass } from "./pass.ts";
import { type Plan, planFor } from "./plan.ts";

const MAX_WAITING_ITEMS = 100_000;

export function streamItems(
  definition: Definition,
  source: ParseInput | XmlFile,
  options: StreamOptions = {},
): AsyncGenerator<unknown, void, undefined> {
  const plan = streamingPlan(definition, options);
  if (options.part !== undefined) {
    const opened = openFilePart(plan, source, options.part, options);
    return ItemIterator.over(runs(plan, () => opened, options), options.signal ?? undefined);
  }
  if (!isInput(source)) throw notXml(source).toError();
  const opening = () => open(plan, source as ParseInput, options);
  return ItemIterator.over(runs(plan, opening, options), options.signal ?? undefined);
}

export function streamItemsSync(
  definition: Definition,
  input: SyncParseInput,
  options: StreamOptions = {},
): Generator<unknown, void, undefined> {
  const plan = streamingPlan(definition, options);
  if (options.part !== undefined) throw new TypeError("Cannot use the option part in streamSync(): use stream()");
  if (!isInput(input)) throw notXml(input).toError();
  return itemsSync(plan, input, options);
}

export function transformItems(
  definition: Definition,
  options: StreamOptions = {},
): { writable: WritableStream<XmlChunk>; readable: ReadableStream<unknown> } {
  if (options.part !== undefined) throw new TypeError("Cannot use the option part in transformStream(): use stream()");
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
async function* runs(
  plan: Plan,
  opening: () => Opened<AsyncTapeReader> | Promise<Opened<AsyncTapeReader>>,
  options: StreamOptions,
): AsyncGenerator<unknown[], void, undefined> {
  const { reader, isRespelled } = await opening();
  const { signal } = options;
  let passed = 0;
  for await (const batch of batches(plan, reader, limitsOf(options), asIssue)) {
    for (let start = 0, end = 0; start < batch.length; start = ++end) {
      while (end < batch.length && !(batch[end] instanceof Invalid)) end++;
      signal?.throwIfAborted();
      if (end > start) yield end - start === batch.length ? batch : batch.slice(start, end);
      signal?.throwIfAborted();
      if (end < batch.length) await refuse(batch[end] as Invalid, passed + end, isRespelled, options);
    }
    passed += batch.length;
  }
}

function* itemsSync(plan: Plan, input: SyncParseInput, options: StreamOptions): Generator<unknown, void, undefined> {
  const { reader, isRespelled } = openSync(plan, input, options);
  const { signal } = options;
  let index = 0;
  for (const batch of batchesSync(plan, reader, limitsOf(options))) {
    for (let i = 0; i < batch.length; i++, index++) {
      const item = batch[i];
      signal?.throwIfAborted();
      if (item instanceof Invalid) refuse(item, index, isRespelled, options);
      else yield item;
    }
  }
}

function refuse(item: Invalid, index: number, isRespelled: boolean, { onInvalid }: StreamOptions): unknown {
  const error = toError(new Invalid().add(item, index), isRespelled);
  if (onInvalid === undefined) throw error;
  return onInvalid(error);
}

function asIssue(error: unknown, reader: TapeReader): unknown {
  return faultOf(error, reader).toError();
}

/**
 * Yields the results of the items that end in each tape. On an error, it first yields the items that ended before the
 * error, and then throws what `wrap` makes of it.
 */
export async function* batches(
  plan: Plan,
  reader: AsyncTapeReader,
  limits: Limits | undefined,
  wrap: (error: unknown, reader: TapeReader) => unknown,
): AsyncGenerator<unknown[], void, undefined> {
  let pass: Pass | undefined;
  try {
    pass = new Pass(plan, reader, limits).streaming();
    if (reader instanceof PartReader) reader.onHeadEnd = (skipsRecords) => pass!.endHead(skipsRecords);
    do {
      while (reader.next()) {
        pass.walk();
        yield pass.drain();
      }
    } while (await reader.pull());
    yield pass.drainLast();
  } catch (error) {
    reader.fail(error);
    await reader.close();
    if (pass !== undefined) yield pass.drain();
    throw wrap(error, reader);
  } finally {
    await reader.close();
  }
}

function* batchesSync(plan: Plan, reader: TapeReader, limits: Limits | undefined): Generator<unknown[]> {
  let pass: Pass | undefined;
  try {
    pass = new Pass(plan, reader, limits).streaming();
    while (reader.next()) {
      pass.walk();
      yield pass.drain();
    }
    yield pass.drainLast();
  } catch (error) {
    if (pass !== undefined) yield pass.drain();
    throw asIssue(error, reader);
  } finally {
    reader.close();
  }
}
