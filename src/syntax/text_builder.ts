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

/** An equal string that keeps no other alive. V8 copies anything under 13 characters by itself. */
export function detach(text: string): string {
  return text.length < 13 ? text : (" " + text).slice(1);
}
