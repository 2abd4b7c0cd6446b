import type { TapeReader } from "../../../tokenizer/reader.ts";

/**
 * Counting lines would take a tenth of the reading time, so an element's line is worked out only if an issue needs it.
 * Until then, the element keeps its window of input alive. To bound that memory, elements at this depth or deeper have
 * their lines counted when their tape is left.
 */
const LAZY_DEPTH = 32;

/** The start tags of the open elements. Each is known by a node number: its token's index, counted over all tapes. */
export class OpenTags {
  /** The node of the current tape's first token. */
  base = 0;
  readonly #reader: TapeReader;
  /** By depth; the document is at 0. */
  readonly #nodes: number[] = [-1];
  /** By depth, the line of each start tag that was on an earlier tape, or a function that works it out. */
  readonly #lines: (number | (() => number) | undefined)[] = [undefined];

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
    if (token >= 0) return this.#reader.positionOf(token).line;
    const line = this.#lines[depth];
    return typeof line === "function" ? this.#lines[depth] = line() : line;
  }

  /** Saves the lines of the open elements on this tape, since a token's position is lost once its tape is cleared. */
  leaveTape(depth: number, end: number): void {
    let first = depth + 1;
    while (this.#nodes[first - 1] >= this.base) first--;
    for (; first <= depth; first++) {
      this.#lines[first] = first < LAZY_DEPTH
        ? this.#reader.lineLater(this.#nodes[first] - this.base)
        : this.lineOf(first);
    }
    this.base += end;
  }
}
