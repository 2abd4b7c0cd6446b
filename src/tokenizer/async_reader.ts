/** The reader for sources that must be awaited. Between two awaits it works as the synchronous one does. */
import { type Channel, openChannel } from "./input/channel.ts";
import { charsetOf } from "./input/content_type.ts";
import { kindOf, needsAwait, type XmlInput, type XmlSource } from "./input/kinds.ts";
import type { ReaderTraits, XmlReadOptions } from "./options.ts";
import { PUSHED, TapeReader } from "./reader.ts";

export class AsyncTapeReader extends TapeReader {
  #channel: Channel | undefined = undefined;
  /** Ends the wait of a `pull` that is under way. */
  #wake: (() => void) | undefined = undefined;
  #onAbort: (() => void) | undefined = undefined;

  constructor(source: XmlSource, options?: XmlReadOptions, traits?: ReaderTraits) {
    const pushed = needsAwait(source);
    super(pushed ? PUSHED : source as XmlInput, options, traits);
    if (!pushed) return;
    const kind = kindOf(source);
    const charset = charsetOf(source, kind);
    if (charset !== undefined) this.feed.transport = { charset, assumesUtf8: kind !== "fetch message" };
    this.#channel = openChannel(source, kind);
    const { signal } = this.settings;
    if (signal === undefined) return;
    this.#onAbort = () => void this.#cancel(signal.reason);
    if (signal.aborted) this.#onAbort();
    else signal.addEventListener("abort", this.#onAbort);
  }

  /** Waits for the next chunk. Call it after `next` gave false. Gives false once the reader has finished. */
  async pull(): Promise<boolean> {
    const channel = this.#channel;
    if (this.finished) return false;
    if (channel === undefined) return true;
    try {
      const result = await new Promise<{ done?: boolean } | void>((resolve, reject) => {
        this.#wake = resolve;
        Promise.resolve(channel.read()).then(resolve, reject);
      });
      if (this.#channel !== undefined) this.receive(result!);
      if (result?.done) this.#detach()?.release();
    } catch (error) {
      this.interrupt(error);
      this.#detach()?.release();
    }
    this.#wake = undefined;
    return true;
  }

  /** Cancels and unlocks the source, unless it has ended, and gives up the tape. */
  override async close(): Promise<void> {
    const cancelled = this.#cancel(this.failure?.error);
    super.close();
    await cancelled;
  }

  #cancel(reason: unknown): Promise<void> | undefined {
    const wake = this.#wake;
    wake?.();
    return this.#detach()?.cancel(reason, wake !== undefined);
  }

  #detach(): Channel | undefined {
    const channel = this.#channel;
    this.#channel = undefined;
    if (this.#onAbort !== undefined) this.settings.signal!.removeEventListener("abort", this.#onAbort);
    return channel;
  }
}
