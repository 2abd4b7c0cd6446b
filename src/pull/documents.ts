/**
 * Works out where the documents of a sequence start and end. The tape does not mark that: it just has one root after
 * another.
 */
import { DECLARATION, DOCTYPE, END, START } from "../tokenizer/tape.ts";

export class Documents {
  /** The root of the last document has ended, and no other document has started. */
  afterRoot = false;
  #depth = 0;

  /** Whether a token of this kind, coming next, starts another document. */
  isStartedBy(kind: number): boolean {
    return this.afterRoot && (kind === START || kind === DECLARATION || kind === DOCTYPE);
  }

  pass(kind: number): void {
    if (kind === START) this.#depth++;
    else if (kind === END) this.afterRoot = --this.#depth === 0;
  }
}
