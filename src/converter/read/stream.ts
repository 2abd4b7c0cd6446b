/** Gives the items of an array as they are read. */

import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { Definition } from "../schema/definition.ts";
import { Invalid } from "../issues.ts";
import type { ParseInput, StreamOptions, SyncParseInput } from "../schema/options.ts";
import { faultOf, notXml, toError } from "./input_faults.ts";
import { isInput, open, openSync } from "./input.ts";
import { type Plan, planFor } from "./plan.ts";
import { Pass } from "./pass.ts";

export function streamItems(
  definition: Definition,
  source: ParseInput,
  options: StreamOptions = {},
): AsyncGenerator<unknown, void, undefined> {
  return items(streamingPlan(definition, source, options), source, options);
}

export function streamItemsSync(
  definition: Definition,
  input: SyncParseInput,
  options: StreamOptions = {},
): Generator<unknown, void, undefined> {
  return itemsSync(streamingPlan(definition, input, options), input, options);
}

function streamingPlan(definition: Definition, input: unknown, options: StreamOptions): Plan {
  const plan = planFor(definition, options);
  const { blocker } = plan;
  if (blocker !== undefined) {
    throw new TypeError(`Cannot stream: the selector ${blocker} needs the whole document; change it, or use parse()`);
  }
  if (!isInput(input)) throw notXml(input).toError();
  return plan;
}

async function* items(
  plan: Plan,
  source: ParseInput,
  options: StreamOptions,
): AsyncGenerator<unknown, void, undefined> {
  const { reader, isRespelled } = await open(source, options);
  const { signal } = options;
  let index = 0;
  for await (const batch of batches(plan, reader, options.maxEvents, asIssue)) {
    for (let i = 0; i < batch.length; i++, index++) {
      const item = batch[i];
      signal?.throwIfAborted();
      if (item instanceof Invalid) await refuse(item, index, isRespelled, options);
      else yield item;
    }
  }
}

function* itemsSync(plan: Plan, input: SyncParseInput, options: StreamOptions): Generator<unknown, void, undefined> {
  const { reader, isRespelled } = openSync(input, options);
  const { signal } = options;
  let index = 0;
  for (const batch of batchesSync(plan, reader, options.maxEvents)) {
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

/** The results of the items that end in each window. Those before a fault come first; `wrap` gives what is thrown. */
export async function* batches(
  plan: Plan,
  reader: AsyncTapeReader,
  maxEvents: number | undefined,
  wrap: (error: unknown, reader: TapeReader) => unknown,
): AsyncGenerator<unknown[], void, undefined> {
  let pass: Pass | undefined;
  try {
    pass = new Pass(plan, reader, maxEvents).streaming();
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

function* batchesSync(plan: Plan, reader: TapeReader, maxEvents: number | undefined): Generator<unknown[]> {
  let pass: Pass | undefined;
  try {
    pass = new Pass(plan, reader, maxEvents).streaming();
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
