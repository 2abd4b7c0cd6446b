/** Keeps the answers of an async iterator in order when `next()` is called again before it has answered. */
export class RequestQueue {
  /** The number of requests that are not answered yet. While it is 0, an answer may bypass the queue. */
  waiting = 0;
  #last: Promise<unknown> | undefined = undefined;

  /** Answers a request after all earlier ones, whether those have failed or not. */
  add<T>(answer: () => Promise<T>): Promise<T> {
    const answered = this.waiting++ === 0 ? answer() : this.#last!.then(answer);
    const leave = () => void this.waiting--;
    this.#last = answered.then(leave, leave);
    return answered;
  }
}
