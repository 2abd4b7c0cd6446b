/** Holds warnings until their token is complete, so that they come once and in order however the input is cut. */
import { advised, type Message, word } from "../syntax/advice.ts";
import type { XmlPosition } from "../syntax/errors.ts";
import type { XmlWarning } from "./options.ts";

interface Notice {
  readonly code: string;
  readonly reason: Message;
  readonly offset: number;
}

/**
 * One huge token can need more repairs than there is memory for notices. Repairs beyond this number are made without a
 * warning.
 */
const MOST_WAITING = 1 << 20;

export class Warnings {
  readonly #listener: (warning: XmlWarning) => unknown;
  /** The warnings of the productions, about the tokens on the tape and the token that is being read. */
  #found: Notice[] = [];
  /**
   * The warnings about characters that were replaced before the tokenizer reached them. Those from `#delivered` on are
   * still waiting.
   */
  #replaced: Notice[] = [];
  #delivered = 0;
  #sorted = true;

  constructor(listener: (warning: XmlWarning) => unknown) {
    this.#listener = listener;
  }

  /** Some warning has not been delivered. */
  get isWaiting(): boolean {
    return this.#found.length > 0 || this.#delivered < this.#replaced.length;
  }

  add(code: string, reason: Message, offset: number): void {
    if (this.#found.length < MOST_WAITING) this.#found.push({ code, reason, offset });
  }

  addReplacement(code: string, reason: Message, offset: number): void {
    if (this.#replaced.length - this.#delivered >= MOST_WAITING) return;
    if (offset < (this.#replaced.at(-1)?.offset ?? 0)) this.#sorted = false;
    this.#replaced.push({ code, reason, offset });
  }

  /** Drops what a token that starts at `offset` has raised, since it failed or will be read again. */
  retract(offset: number): void {
    while (this.#found.length > 0 && this.#found[this.#found.length - 1].offset >= offset) this.#found.pop();
  }

  /** Tells the listener of everything before `end`. */
  deliver(end: number, positionAt: (offset: number) => XmlPosition): void {
    if (!this.#sorted) this.#replaced.sort(byOffset);
    this.#sorted = true;
    const first = this.#delivered;
    while (this.#delivered < this.#replaced.length && this.#replaced[this.#delivered].offset < end) this.#delivered++;
    const due = this.#replaced.slice(first, this.#delivered).concat(this.#found).sort(byOffset);
    this.#found = [];
    if (this.#delivered * 2 > this.#replaced.length) {
      this.#replaced = this.#replaced.slice(this.#delivered);
      this.#delivered = 0;
    }
    const listener = this.#listener;
    for (const { code, reason, offset } of due) {
      const { line, column } = positionAt(offset);
      listener(advised({ code, message: word(reason), line, column }, reason));
    }
  }
}

function byOffset(a: Notice, b: Notice): number {
  return a.offset - b.offset;
}
