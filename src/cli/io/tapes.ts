import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { ReaderTraits, XmlReadOptions } from "../../tokenizer/options.ts";
import type { Chunks } from "./input.ts";

/** Reads a whole input, and yields its reader whenever that holds a new tape. */
export async function* tapesOf(
  chunks: Chunks,
  options: XmlReadOptions,
  traits?: ReaderTraits,
): AsyncGenerator<AsyncTapeReader> {
  const reader = new AsyncTapeReader(chunks, options, traits);
  try {
    do while (reader.next()) yield reader; while (await reader.pull());
  } finally {
    await reader.close();
  }
}
