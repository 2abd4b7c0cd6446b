/** Decodes one file of a DTD, as a document would be decoded. */
import { Fault } from "../../syntax/fault.ts";
import { openChannel } from "../../tokenizer/input/channel.ts";
import { charsetOf } from "../../tokenizer/input/content_type.ts";
import { Feed } from "../../tokenizer/input/feed.ts";
import { contentOf, isIterable, kindOf, needsAwait } from "../../tokenizer/input/kinds.ts";
import { notChunk, notInput } from "../../tokenizer/input/slips.ts";
import { settle } from "../../tokenizer/options.ts";

export interface FileText {
  text: string;
  /** Why the bytes after `text` could not be decoded. */
  fault: Fault | undefined;
}

export function textOfSync(input: unknown): FileText {
  const file = new Decoding();
  if (contentOf(input) !== undefined) file.add(input);
  else if (!isIterable(input)) throw notInput(input);
  else for (const chunk of input as Iterable<unknown>) file.add(chunk);
  return file.end();
}

export async function textOf(source: unknown): Promise<FileText> {
  if (!needsAwait(source)) return textOfSync(source);
  const file = new Decoding();
  const kind = kindOf(source);
  const charset = charsetOf(source, kind);
  if (charset !== undefined) file.feed.transport = { charset, assumesUtf8: kind !== "fetch message" };
  const channel = openChannel(source, kind);
  try {
    for (let result; !(result = await channel.read()).done;) file.add(result.value);
  } catch (error) {
    await channel.cancel(error, false);
    throw error;
  }
  channel.release();
  return file.end();
}

class Decoding {
  readonly feed = new Feed(settle({ simd: false }, {}), undefined);
  readonly #file: FileText = { text: "", fault: undefined };

  add(chunk: unknown): void {
    const content = contentOf(chunk);
    if (content === undefined) throw notChunk(chunk);
    this.feed.push(content);
    this.#drain();
  }

  end(): FileText {
    this.feed.ended = true;
    this.#drain();
    return this.#file;
  }

  #drain(): void {
    const file = this.#file;
    try {
      for (let window; file.fault === undefined && (window = this.feed.take()) !== undefined;) {
        file.text += window.text;
        if (window.invalid !== undefined) file.fault = new Fault("invalid_bytes", window.invalid, 0);
      }
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      file.fault = fault;
    }
  }
}
