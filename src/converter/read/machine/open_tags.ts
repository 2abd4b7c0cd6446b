import type { Prefixes } from "../../../reading/prefixes.ts";
import type { XmlPosition } from "../../../syntax/errors.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";

/**
 * Counting lines would take a tenth of the reading time, so an element's position is worked out only if an issue needs it.
 * Until then, the element keeps its window of input alive. To bound that memory, elements at this depth or deeper have
 * their lines counted when their tape is left.
 */
const LAZY_DEPTH = 32;

/** The start tags of the open elements. Each is known by a node number: its token's index, counted over all tapes. */
export class OpenTags {
  /** The node of the current tape's first token. */
  base = 0;
  /** That of the innermost element. */
  depth = 0;
  /** Set if some field reads qualified names. */
  readonly prefixes: Prefixes | undefined;
  readonly #reader: TapeReader;
  /** By depth; the document is at 0. */
  readonly #nodes: number[] = [-1];
  /** By depth, the position of each start tag that was on an earlier tape, or a function that works it out. */
  readonly #positions: (XmlPosition | (() => XmlPosition) | undefined)[] = [undefined];

  constructor(reader: TapeReader, prefixes: Prefixes | undefined) {
    this.prefixes = prefixes;
    this.#reader = reader;
  }

  enter(token: number): number {
    this.prefixes?.enter(this.#reader.tape, token, this.depth + 1);
    return this.#nodes[++this.depth] = this.base + token;
  }

  /** Lets `nodeAt` know an element that is not entered, as are `level` others around it. Gives its depth. */
  visit(token: number, level: number): number {
    const depth = this.depth + level + 1;
    this.#nodes[depth] = this.base + token;
    return depth;
  }

  nodeAt(depth: number): number {
    return this.#nodes[depth];
  }

  positionOf(depth: number): XmlPosition | undefined {
    const token = this.#nodes[depth] - this.base;
    if (token >= 0) return this.#reader.positionOf(token);
    const position = this.#positions[depth];
    return typeof position === "function" ? this.#positions[depth] = position() : position;
  }

  /** Saves the positions of the open elements on this tape, since they are lost once it is cleared. */
  leaveTape(end: number): void {
    const { depth } = this;
    let first = depth + 1;
    while (this.#nodes[first - 1] >= this.base) first--;
    for (; first <= depth; first++) {
      this.#positions[first] = first < LAZY_DEPTH
        ? this.#reader.positionLater(this.#nodes[first] - this.base)
        : this.positionOf(first);
    }
    this.base += end;
  }
}
