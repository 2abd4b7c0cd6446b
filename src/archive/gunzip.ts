/** Gzip data (RFC 1952) as a source. */
import { isTree } from "../reading/open.ts";
import { type Channel, openChannel } from "../tokenizer/input/channel.ts";
import { charsetOf } from "../tokenizer/input/content_type.ts";
import { concat } from "../tokenizer/input/encoding/decoder.ts";
import { contentOf, kindOf, needsAwait, TO_XML, type XmlSource } from "../tokenizer/input/kinds.ts";
import { isGzip } from "../tokenizer/input/packing.ts";
import { locationHint, notChunk, notInput } from "../tokenizer/input/slips.ts";
import { type ArchiveOptions, type SizeCheck, sizeCheck } from "./limit.ts";
import { inflateMembers } from "./members.ts";

type Chunk = string | Uint8Array;

/**
 * A source that unpacks another one as it is read. Input that is not gzip passes through unchanged. The reader gets any
 * error of `source`, and an `XmlArchiveError` for damaged data. A reader that stops early cancels `source`.
 */
export function gunzip(source: XmlSource, options: ArchiveOptions = {}): AsyncIterable<string | Uint8Array> {
  const check = sizeCheck(options);
  const hint = typeof source === "string" && locationHint(source);
  if (hint) throw new TypeError(`Cannot unpack a string${hint}`);
  const charset = charsetOf(source, kindOf(source));
  const input = new Input(channelOf(source));
  const chunks = unpacked(input, check);
  const iterator = {
    headers: charset && { "content-type": `text/xml; charset=${charset}` },
    [Symbol.asyncIterator]: () => iterator,
    next: () => chunks.next(),
    // A generator cannot be ended before it has started, or while it waits for a chunk.
    return: () => Promise.resolve(input.close()).then(() => chunks.return()),
  };
  return iterator;
}

function channelOf(source: XmlSource): Channel {
  if (needsAwait(source)) return openChannel(source);
  const kind = kindOf(source);
  if (kind === "none" || kind === "bare iterator") throw notInput(source);
  return openChannel(async function* () {
    yield* kind === "iterable" ? source as Iterable<unknown> : [isTree(source) ? source[TO_XML]() : source];
  }());
}

/** The chunks of the packed source. */
class Input {
  #channel: Channel | undefined;
  #isWaiting = false;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** Gives undefined at the end. */
  async read(): Promise<Chunk | undefined> {
    this.#isWaiting = true;
    const result = await this.#channel?.read();
    this.#isWaiting = false;
    if (result && !result.done) {
      const chunk = contentOf(result.value);
      if (chunk === undefined) throw notChunk(result.value);
      return chunk;
    }
    this.#channel?.release();
    return this.#channel = undefined;
  }

  close(): Promise<void> | undefined {
    const channel = this.#channel;
    this.#channel = undefined;
    return channel?.cancel(undefined, this.#isWaiting);
  }
}

async function* unpacked(input: Input, check: SizeCheck): AsyncGenerator<Chunk, void> {
  try {
    let chunk = await input.read();
    while (chunk !== undefined && (typeof chunk === "string" ? chunk === "" : chunk.length < 2)) {
      const head = chunk.slice();
      chunk = await input.read();
      if (head.length === 0) continue;
      if (typeof chunk === "object") chunk = concat(head as Uint8Array, chunk);
      else yield head;
    }
    if (typeof chunk === "object" && isGzip(chunk)) {
      yield* inflateMembers(chunk, () => input.read().then(asBytes), check);
    } else for (; chunk !== undefined; chunk = await input.read()) yield chunk;
  } finally {
    await input.close();
  }
}

function asBytes(chunk: Chunk | undefined): Uint8Array | undefined {
  if (typeof chunk === "string") throw new TypeError("Cannot unpack: the source gives text after bytes of gzip");
  return chunk;
}
