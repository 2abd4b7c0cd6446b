import { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { Input } from "./job.ts";

/** Reads a whole input, and calls `visit` whenever the reader's tape holds new tokens. */
export async function walkTapes({ chunks, options }: Input, visit: (reader: AsyncTapeReader) => void): Promise<void> {
  const reader = new AsyncTapeReader(chunks, options);
  try {
    do while (reader.next()) visit(reader); while (await reader.pull());
  } finally {
    reader.close();
  }
}
