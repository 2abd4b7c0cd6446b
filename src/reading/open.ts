/** Opens a reader on a whole input. `parts/part.ts` opens one on a part of a file. */
import { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { XmlInput, XmlSource } from "../tokenizer/input/kinds.ts";
import type { ReaderTraits, XmlReadOptions } from "../tokenizer/options.ts";
import { TapeReader } from "../tokenizer/reader.ts";

/** The reader must be closed, which `readAllSync` and `batchesSync` do. */
export function openReaderSync(input: XmlInput, options: XmlReadOptions = {}, traits?: ReaderTraits): TapeReader {
  refusePart(options);
  return new TapeReader(input, options, traits);
}

/** Locks a stream at once, but reads nothing yet. The reader must be closed, which `readAll` and `batches` do. */
export function openReader(source: XmlSource, options: XmlReadOptions = {}, traits?: ReaderTraits): AsyncTapeReader {
  refusePart(options);
  return new AsyncTapeReader(source, options, traits);
}

/** For whatever cannot read a part. Ignoring the option would silently give every worker all of the records. */
export function refusePart(options: object): void {
  if ((options as { part?: { count?: unknown } }).part?.count === undefined) return;
  throw new TypeError("Cannot use the option part here: use stream() of a schema, or use streamObjects()");
}
