/** Where each node starts in the input, for a tree that is read with the option `positions`. */

import type { XmlPosition } from "../syntax/errors.ts";
import { startOf } from "../tokenizer/positions.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { START } from "../tokenizer/tape.ts";
import type { Draft } from "./draft.ts";
import { addTokens } from "./from_tape.ts";
import type { TreeNames } from "./tree_names.ts";

export class Positions {
  /** The line, column and offset of each node, the document first. Objects would take three times the memory. */
  readonly #numbers: number[] = [1, 1, 0];

  /** Adds the tokens one by one, to see which of them start a node. */
  addTokens(draft: Draft, names: TreeNames, reader: TapeReader, from: number, to: number): void {
    const { tape } = reader;
    for (let token = from, element = from; token < to; token = tape.next(token)) {
      if (tape.kind(token) === START) element = token;
      const { size } = draft;
      addTokens(draft, names, reader, token, tape.next(token));
      if (draft.size !== size) this.add(startOf(reader, token, element));
    }
  }

  /** Notes where the next node starts. */
  add({ line, column, offset }: XmlPosition): void {
    this.#numbers.push(line, column, offset);
  }

  /** Starts on another tree. */
  clear(): void {
    this.#numbers.length = 3;
  }

  /** A namespace node has the position of its element. */
  of(node: number): XmlPosition {
    const at = 3 * Math.floor(node);
    return { line: this.#numbers[at], column: this.#numbers[at + 1], offset: this.#numbers[at + 2] };
  }
}
