/** Where the characters of a tree's nodes are kept. */

import { tooLongForString } from "../syntax/errors.ts";
import { decodeSimple, normaliseLineEnds, normaliseSpaces } from "../syntax/references.ts";
import { ESCAPED, FROM, KIND, TEXT_NODE, TO, WIDTH } from "./layout.ts";

/**
 * The value of a node that has no children. It is decoded on demand, so that a file with CRLF line ends is read as
 * fast, and into as little memory, as one with LF.
 */
export function charactersOf(nodes: Int32Array, node: number, runs: TextRuns): string {
  const at = node * WIDTH;
  const written = runs.textOf(node).slice(nodes[at + FROM], nodes[at + TO]);
  if ((nodes[at] & ESCAPED) === 0) return written;
  const lines = normaliseLineEnds(written);
  return decodeSimple((nodes[at] & KIND) === TEXT_NODE ? lines : normaliseSpaces(lines));
}

/** A few long strings, each serving a run of consecutive nodes, so that no node needs a string of its own. */
export class TextRuns {
  readonly #firstNodes: number[] = [];
  readonly #texts: string[] = [];
  /** The run that was last read: nodes are mostly read in order. */
  #current = 0;

  /** `text` serves the nodes from `firstNode` on. */
  add(firstNode: number, text: string): void {
    this.#firstNodes.push(firstNode);
    this.#texts.push(text);
  }

  textOf(node: number): string {
    const firstNodes = this.#firstNodes;
    const current = this.#current;
    const holds = firstNodes[current] <= node && (current + 1 === firstNodes.length || node < firstNodes[current + 1]);
    return this.#texts[holds ? current : this.#seek(node)];
  }

  #seek(node: number): number {
    let low = 0;
    for (let high = this.#firstNodes.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.#firstNodes[middle] <= node) low = middle;
      else high = middle - 1;
    }
    return this.#current = low;
  }
}

/** Stored values are joined into runs of about this many characters. */
const RUN_LENGTH = 1 << 16;

/**
 * Gathers the values that are not a plain stretch of the input. Joining them matters: a decoded value is a rope of
 * small pieces, many times the size of its characters.
 */
export class ValueStore {
  readonly runs: TextRuns = new TextRuns();
  /** The length of the run that is being gathered, and so the end of its last value. */
  length = 0;
  #pieces: string[] = [];
  #firstNode = 0;

  /** Starts the value of `node`, and gives its start in its run. */
  open(node: number): number {
    if (this.length >= RUN_LENGTH) this.flush();
    if (this.#pieces.length === 0) this.#firstNode = node;
    return this.length;
  }

  /** Adds to the value that was last opened, and gives its new end. */
  append(piece: string): number {
    this.#pieces.push(piece);
    return this.length += piece.length;
  }

  flush(): void {
    if (this.#pieces.length === 0) return;
    // Joining a single piece would give that piece back, rope and all.
    if (this.#pieces.length === 1) this.#pieces.push(" ");
    this.runs.add(this.#firstNode, this.#pieces.join(""));
    this.#pieces = [];
    this.length = 0;
  }
}

/** Adds to a node's text or XML, which a tree can hold more of than one string can. */
export function joined(text: string, more: string): string {
  try {
    return text + more;
  } catch {
    throw tooLongForString("The content of this node");
  }
}
