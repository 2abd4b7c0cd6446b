import type { TapeReader } from "../../tokenizer/reader.ts";

/** The start tags of the open elements. A node is a token's place among all tapes. */
export class Trail {
  /** The node of the current tape's first token. */
  base = 0;
  readonly #reader: TapeReader;
  /** By depth; the document is at 0. */
  readonly #nodes: number[] = [-1];
  /** The lines of those that were on earlier tapes. */
  readonly #lines: (number | undefined)[] = [undefined];

  constructor(reader: TapeReader) {
    this.#reader = reader;
  }

  enter(depth: number, token: number): number {
    return this.#nodes[depth] = this.base + token;
  }

  nodeAt(depth: number): number {
    return this.#nodes[depth];
  }

  lineOf(depth: number): number | undefined {
    const token = this.#nodes[depth] - this.base;
    return token < 0 ? this.#lines[depth] : this.#reader.positionOf(token).line;
  }

  /** A place can be asked for only while its tape is there. */
  leaveTape(depth: number, end: number): void {
    let first = depth + 1;
    while (this.#nodes[first - 1] >= this.base) first--;
    for (; first <= depth; first++) this.#lines[first] = this.lineOf(first);
    this.base += end;
  }
}
