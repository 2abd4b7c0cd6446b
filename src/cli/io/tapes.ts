import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { ReaderTraits, XmlReadOptions } from "../../tokenizer/options.ts";
import type { Chunks } from "./input.ts";

/** Reads a whole input, and yields its reader whenever that holds a new tape. */
export function tapesOf(
  chunks: Chunks,
  options: XmlReadOptions,
  traits?: ReaderTraits,
): AsyncGenerator<AsyncTapeReader> {
  return tapesFrom(new AsyncTapeReader(chunks, options, traits));
}

export async function* tapesFrom(reader: AsyncTapeReader): AsyncGenerator<AsyncTapeReader> {
  try {
    do while (reader.next()) yield reader; while (await reader.pull());
  } finally {
    await reader.close();
  }
}
