/** Reads an input to its end, and yields the items that each tape completes. */
import type { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { TapeReader } from "../tokenizer/reader.ts";

/** Makes items of the tapes of a reader. What it has added to `items` is yielded even if it then throws. */
export interface Collector<Item = unknown> {
  /** Reads the reader's current tape, and adds the items that it completes. */
  readTape(items: Item[]): void;
  /** Adds what only the end of the input completes. */
  finish?(items: Item[]): void;
}

/** No batch is empty. An error is thrown after the items before it, and the reader is closed in any case. */
export async function* batches<Item>(
  reader: AsyncTapeReader,
  start: (reader: TapeReader) => Collector<Item>,
): AsyncGenerator<Item[], void, undefined> {
  const items: Item[] = [];
  try {
    const collector = start(reader);
    do {
      while (collect(reader, collector, items)) yield items.splice(0);
    } while (await reader.pull());
    collector.finish?.(items);
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    await reader.close();
    if (items.length > 0) yield items;
  }
}

/** As `batches`, for input that is at hand. */
export function* batchesSync<Item>(
  reader: TapeReader,
  start: (reader: TapeReader) => Collector<Item>,
): Generator<Item[], void, undefined> {
  const items: Item[] = [];
  try {
    const collector = start(reader);
    while (collect(reader, collector, items)) yield items.splice(0);
    collector.finish?.(items);
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    reader.close();
    if (items.length > 0) yield items;
  }
}

/** Reads tapes until there are items. Gives false if the reader has no more tapes ready. */
function collect<Item>(reader: TapeReader, collector: Collector<Item>, items: Item[]): boolean {
  while (items.length === 0 && reader.next()) collector.readTape(items);
  return items.length > 0;
}
