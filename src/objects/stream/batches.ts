import { batches as readBatches } from "../../reading/batches.ts";
import { PartReader } from "../../reading/parts/reader.ts";
import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { XmlShapeError } from "../error.ts";
import type { Reading } from "../shape.ts";
import { collectorFor } from "./collectors.ts";
import type { Selector } from "./selector.ts";

/** Yields the matches that each tape completes. */
export async function* batches(
  selector: Selector,
  reader: AsyncTapeReader,
  reading: Reading,
): AsyncGenerator<unknown[], void, undefined> {
  try {
    yield* readBatches(reader, () => collectorFor(selector, reader, reading));
  } catch (error) {
    if (error instanceof XmlShapeError && reader instanceof PartReader) await reader.addByteOffset(error);
    throw error;
  }
}
