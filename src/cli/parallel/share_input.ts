/** One share of a file, as the `Input` that a job reads. */
import type { PartReader } from "../../reading/parts/reader.ts";
import type { ReaderTraits, XmlReadOptions } from "../../tokenizer/options.ts";
import type { Listener } from "../command.ts";
import { WholeInput } from "../io/input.ts";

type Opener = (options: XmlReadOptions, traits: ReaderTraits | undefined) => PartReader;

export class ShareInput extends WholeInput {
  reader: PartReader | undefined;
  readonly #open: Opener;

  constructor(path: string, reading: XmlReadOptions, listener: Listener, open: Opener) {
    super({ file: path }, reading, listener);
    this.#open = open;
  }

  override get inHead(): boolean {
    return this.reader?.inHead === true;
  }

  override open(options?: XmlReadOptions, traits?: ReaderTraits): PartReader {
    return this.reader = this.#open({ ...this.options, ...options }, traits);
  }
}
