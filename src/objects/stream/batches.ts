import { batches as readBatches, type Collector } from "../../reading/batches.ts";
import { PartReader } from "../../reading/parts/reader.ts";
import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { XmlShapeError } from "../error.ts";

/** Yields the matches that each tape completes. */
export async function* batches(
  reader: AsyncTapeReader,
  start: (reader: TapeReader) => Collector,
): AsyncGenerator<unknown[], void, undefined> {
  try {
    yield* readBatches(reader, start);
  } catch (error) {
    if (error instanceof XmlShapeError && reader instanceof PartReader) await reader.addByteOffset(error);
    throw error;
  }
}
