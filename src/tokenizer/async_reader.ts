/** The reader for sources that must be awaited. Between two awaits it works as the synchronous one does. */
import { type Channel, openChannel } from "./input/channel.ts";
import { charsetOf } from "./input/content_type.ts";
import { kindOf, needsAwait, type XmlInput, type XmlSource } from "./input/kinds.ts";
import type { ReaderTraits, XmlReadOptions } from "./options.ts";
import { PUSHED, TapeReader } from "./reader.ts";

/** How long input that is at hand may keep the event loop waiting. */
const LONGEST_RUN_MS = 20;
/** The clock is read once for this many tapes, so a small input never reads it. */
const TAPES_PER_LOOK = 8;

/** A timer would not do: a browser runs only one a second in a hidden tab. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== "function") return resolve();
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

export class AsyncTapeReader extends TapeReader {
  #channel: Channel | undefined = undefined;
  /** Ends the wait of a `pull` that is under way. */
  #wake: (() => void) | undefined = undefined;
  #onAbort: (() => void) | undefined = undefined;
  /** The tapes since the last `pull`, and the time at which their run must pause. */
  #tapes = 0;
  #deadline = 0;
  #isPaused = false;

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

  /** Also gives false when the event loop is due a turn. */
  override next(): boolean {
    if (++this.#tapes % TAPES_PER_LOOK === 0 && !this.finished) {
      if (this.#tapes === TAPES_PER_LOOK) this.#deadline = Date.now() + LONGEST_RUN_MS;
      else this.#isPaused = Date.now() > this.#deadline;
    }
    if (!this.#isPaused) return super.next();
    this.tape.clear();
    return false;
  }

  /** Waits for the next chunk, or for a turn of the event loop. Call it after `next` gave false. Gives false once the reader has finished. */
  async pull(): Promise<boolean> {
    const channel = this.#channel;
    const isPaused = this.#isPaused;
    this.#isPaused = false;
    this.#tapes = 0;
    if (this.finished) return false;
    if (isPaused) await nextTurn();
    if (isPaused || channel === undefined) return true;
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
