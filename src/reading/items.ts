/** Hands out the items of batches one at a time. Once the signal has aborted, no item is given any more. */
import { RequestQueue } from "./request_queue.ts";

type Signal = AbortSignal | null | undefined;
type Batches<Item> = AsyncGenerator<readonly Item[], void, undefined>;

/** `open` is called when the first item is asked for, so a source that is never read is never locked. */
export function items<Item>(open: () => Batches<Item>, signal: Signal): AsyncGenerator<Item, void, undefined> {
  const batches = later(open);
  // The prototype of all async iterators has `Symbol.asyncIterator`, and whatever helpers the runtime offers.
  const shared = Object.getPrototypeOf(Object.getPrototypeOf(Object.getPrototypeOf(batches)));
  if (Object.getPrototypeOf(ItemIterator.prototype) !== shared) Object.setPrototypeOf(ItemIterator.prototype, shared);
  return new ItemIterator(batches, signal) as unknown as AsyncGenerator<Item, void, undefined>;
}

export function* itemsSync<Item>(
  open: () => Iterable<readonly Item[]>,
  signal: Signal,
): Generator<Item, void, undefined> {
  for (const batch of open()) {
    for (let i = 0; i < batch.length; i++) {
      signal?.throwIfAborted();
      yield batch[i];
    }
  }
}

/** Iterates over what `open` gives, and calls it only when the first value is asked for. */
export async function* later<T>(
  open: () => AsyncIterable<T> | Promise<AsyncIterable<T>>,
): AsyncGenerator<T, void, undefined> {
  const opened = open();
  yield* opened instanceof Promise ? await opened : opened;
}

/** A real generator takes three turns of the microtask queue for each item, which is noticeable with small items. */
class ItemIterator<Item> {
  readonly #batches: Batches<Item>;
  readonly #signal: AbortSignal | undefined;
  readonly #requests = new RequestQueue();
  #batch: readonly Item[] = [];
  #index = 0;

  constructor(batches: Batches<Item>, signal: Signal) {
    this.#batches = batches;
    this.#signal = signal ?? undefined;
  }

  next(): Promise<IteratorResult<Item, void>> {
    if (this.#requests.waiting === 0 && this.#index < this.#batch.length && this.#signal?.aborted !== true) {
      return Promise.resolve({ value: this.#batch[this.#index++], done: false });
    }
    return this.#requests.add(async () => {
      while (this.#index >= this.#batch.length || this.#signal?.aborted) {
        const isAborted = this.#index < this.#batch.length;
        this.#batch = [];
        const result = await (isAborted ? this.#batches.throw(this.#signal!.reason) : this.#batches.next());
        if (result.done) return result;
        this.#batch = result.value;
        this.#index = 0;
      }
      return { value: this.#batch[this.#index++], done: false };
    });
  }

  return(value: void): Promise<unknown> {
    return this.#end(() => this.#batches.return(value));
  }

  throw(error: unknown): Promise<unknown> {
    return this.#end(() => this.#batches.throw(error));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #end(stop: () => Promise<unknown>): Promise<unknown> {
    return this.#requests.add(() => {
      this.#batch = [];
      return stop();
    });
  }
}
