/** How the tape is read, for schema documents and for the documents that are validated. */
import type { ReaderTraits } from "../tokenizer/options.ts";
import type { Tape } from "../tokenizer/tape.ts";

export const READER_TRAITS: ReaderTraits = { valuesOnly: true };

/** The last attribute of the start tag `start`, or the tag itself if it has none. */
export function lastAttribute(tape: Tape, start: number): number {
  return start + 4 * tape.data[start + 3];
}
