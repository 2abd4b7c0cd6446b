/** Joins any number of pieces in flat memory: a plain `+=` would keep a 32-byte rope node for each of them. */
export class TextBuilder {
  #done = "";
  #recent = "";
  #pieces = 0;

  get length(): number {
    return this.#done.length + this.#recent.length;
  }

  add(piece: string): void {
    this.#recent += piece;
    if (++this.#pieces < 1024) return;
    this.#done += detach(this.#recent);
    this.#recent = "";
    this.#pieces = 0;
  }

  /** Gives the text and starts afresh. */
  take(): string {
    const text = this.#done + this.#recent;
    this.#done = this.#recent = "";
    this.#pieces = 0;
    return text;
  }
}

/**
 * Copies a string, so that it does not keep alive the larger string that it was sliced from. V8 already copies slices
 * of under 13 characters.
 */
export function detach(text: string): string {
  return text.length < 13 ? text : (" " + text).slice(1);
}
