/**
 * Flattens an async generator of arrays ("runs") into an async generator of their items. It is written by hand because
 * a real generator takes three turns of the microtask queue for each item, which is noticeable with small items.
 */

type Result = IteratorResult<unknown, void>;

const NO_ITEMS: readonly unknown[] = [];

export class ItemIterator {
  readonly #runs: AsyncGenerator<readonly unknown[], void, undefined>;
  readonly #signal: AbortSignal | undefined;
  #run = NO_ITEMS;
  #index = 0;
  /** The number of requests that have had to wait and are not answered yet, and the last of them. */
  #waiting = 0;
  #lastWait: Promise<unknown> | undefined = undefined;

  /** No run may be empty. Once `signal` has aborted, the rest of the current run is dropped, and `runs` must throw. */
  static over(runs: AsyncGenerator<readonly unknown[], void, undefined>, signal: AbortSignal | undefined) {
    // The prototype of all async iterators has `Symbol.asyncIterator`, and whatever helpers the runtime offers.
    const shared = Object.getPrototypeOf(Object.getPrototypeOf(Object.getPrototypeOf(runs)));
    if (Object.getPrototypeOf(ItemIterator.prototype) !== shared) Object.setPrototypeOf(ItemIterator.prototype, shared);
    return new ItemIterator(runs, signal) as unknown as AsyncGenerator<unknown, void, undefined>;
  }

  private constructor(runs: AsyncGenerator<readonly unknown[], void, undefined>, signal: AbortSignal | undefined) {
    this.#runs = runs;
    this.#signal = signal;
  }

  next(): Promise<Result> {
    if (this.#waiting === 0 && this.#hasItem()) {
      return Promise.resolve({ value: this.#run[this.#index++], done: false });
    }
    return this.#inTurn(async () => {
      if (!this.#hasItem()) {
        this.#run = NO_ITEMS;
        const result = await this.#runs.next();
        if (result.done) return result;
        this.#run = result.value;
        this.#index = 0;
      }
      return { value: this.#run[this.#index++], done: false };
    });
  }

  return(value: void): Promise<Result> {
    return this.#end(() => this.#runs.return(value));
  }

  throw(error: unknown): Promise<Result> {
    return this.#end(() => this.#runs.throw(error));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #hasItem(): boolean {
    return this.#index < this.#run.length && this.#signal?.aborted !== true;
  }

  #end(stop: () => Promise<Result>): Promise<Result> {
    return this.#inTurn(() => {
      this.#run = NO_ITEMS;
      return stop();
    });
  }

  /** Answers a request after all earlier ones, whether those have failed or not. */
  #inTurn(answer: () => Promise<Result>): Promise<Result> {
    const answered = this.#waiting++ === 0 ? answer() : this.#lastWait!.then(answer, answer);
    return this.#lastWait = answered.finally(() => this.#waiting--);
  }
}
