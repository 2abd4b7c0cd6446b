/** How the tape is read, for schema documents and for the documents that are validated. */
import type { ReaderTraits } from "../tokenizer/options.ts";

export const READER_TRAITS: ReaderTraits = { valuesOnly: true, documentMode: "document", unboundPrefixes: false };
