/** One share of a file, as the `Input` that a job reads. */
import type { XmlFile } from "../../reading/parts/file.ts";
import type { PartReader } from "../../reading/parts/reader.ts";
import type { ReaderTraits, XmlReadOptions } from "../../tokenizer/options.ts";
import type { Listener } from "../command.ts";
import { InputError } from "../errors.ts";
import { fileChunks, isGzip } from "../io/files.ts";
import { watchHeap } from "../io/heap.ts";
import { WholeInput } from "../io/input.ts";

export function isGzipFile(path: string): boolean {
  for (const head of fileChunks(path, 0, 2)) return isGzip(head);
  return false;
}

/** A file on disk that can be read from any byte. The reading waits for `onChunk`, which gets each chunk's range. */
export function diskFile(
  path: string,
  size: number,
  onChunk?: (start: number, end: number) => void | Promise<void>,
): XmlFile {
  return {
    size,
    async *slice(start, end) {
      for (const chunk of fileChunks(path, start, end)) {
        await watchHeap(chunk.length);
        await onChunk?.(start, start + chunk.length);
        start += chunk.length;
        yield chunk;
      }
      if (start < end) throw new InputError("Cannot read: the file has become shorter");
    },
  };
}

type Opener = (options: XmlReadOptions, traits: ReaderTraits | undefined) => PartReader;

export class ShareInput extends WholeInput {
  reader: PartReader | undefined;
  readonly #open: Opener;

  constructor(path: string, reading: XmlReadOptions, listener: Listener, open: Opener) {
    super(path, reading, listener);
    this.#open = open;
  }

  override get inHead(): boolean {
    return this.reader?.inHead === true;
  }

  override open(options?: XmlReadOptions, traits?: ReaderTraits): PartReader {
    return this.reader = this.#open({ ...this.options, ...options }, traits);
  }
}
