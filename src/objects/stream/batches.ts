/**
 * Reads an input to its end, and yields the matches that each tape completes as one batch. Matches that were complete
 * before a fault are yielded before the error is thrown.
 */
import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { PartReader } from "../../reading/parts/reader.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { XmlShapeError } from "../error.ts";
import type { Reading } from "../shape.ts";
import { type Collector, collectorFor } from "./collectors.ts";
import type { Selector } from "./selector.ts";

/** Closes the reader in any case. */
export async function* batches(
  selector: Selector,
  reader: AsyncTapeReader,
  reading: Reading,
): AsyncGenerator<unknown[], void, undefined> {
  try {
    const collector = collectorFor(selector, reader, reading);
    do for (const items of readTapes(collector, reader)) yield items; while (await reader.pull());
    yield* readEnd(collector);
  } catch (error) {
    reader.fail(error);
    if (error instanceof XmlShapeError && reader instanceof PartReader) {
      Object.assign(error, { byteOffset: await reader.byteAt(error.offset).catch(() => undefined) });
    }
    throw error;
  } finally {
    await reader.close();
  }
}

export function* batchesSync(
  selector: Selector,
  reader: TapeReader,
  reading: Reading,
): Generator<unknown[], void, undefined> {
  try {
    const collector = collectorFor(selector, reader, reading);
    yield* readTapes(collector, reader);
    yield* readEnd(collector);
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    reader.close();
  }
}

function* readTapes(collector: Collector, reader: TapeReader): Generator<unknown[], void, undefined> {
  while (reader.next()) yield* collect((items) => collector.readTape(items));
}

function readEnd(collector: Collector): Generator<unknown[], void, undefined> {
  return collect((items) => collector.finish?.(items));
}

function* collect(addTo: (items: unknown[]) => void): Generator<unknown[], void, undefined> {
  const items: unknown[] = [];
  try {
    addTo(items);
  } finally {
    if (items.length > 0) yield items;
  }
}
