/** Walks the tapes of one input for the matches of a selector, and passes over all in which nothing can match. */
import type { Collector } from "../reading/batches.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import * as tokens from "../tokenizer/tape.ts";
import type { Tree } from "../tree/tree.ts";
import { UNFINISHED } from "./element_tree.ts";
import { Matcher } from "./matcher.ts";
import type { Selector } from "./selector.ts";
import type { Tail } from "./tail.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { END, START } = tokens;

/** Takes the span of tokens that one element has on each tape. */
export interface ElementReader {
  /** Reads from the start tag, or from 0 on a later tape. Gives the token after the end tag, or `UNFINISHED`. */
  readElement(from: number): number;
}

/** Makes a value of each match. */
export interface ValueMaker<Value> {
  /** Hears of the elements around the matches. The root has the depth 1. */
  enter(token: number, depth: number): void;
  leave(depth: number): void;
  /** Gives a reader for an element that matches. Matches may nest, so several may be at work. */
  beginElement(): ElementReader;
  endElement(reader: ElementReader): Value;
  /** Gives what makes the values of nodes in a tree whose capture begins inside the element that was entered last. */
  beginTree(): (tree: Tree, node: number) => Value;
}

export abstract class Walk<Value> implements Collector<Value> {
  protected readonly reader: TapeReader;
  protected readonly maker: ValueMaker<Value>;
  protected readonly matcher: Matcher;
  /** Where the values of the current tape go. */
  protected items: Value[] = [];
  /** The number of elements that were entered and are still open. */
  protected depth = 0;
  /** Sees each token that is not passed over, before it is taken. */
  protected beforeToken: ((token: number) => void) | undefined = undefined;
  /** While an element is being passed over: the number of open elements from that one down. */
  #skipped = 0;

  constructor(selector: Selector, reader: TapeReader, maker: ValueMaker<Value>) {
    this.reader = reader;
    this.maker = maker;
    this.matcher = new Matcher(selector, reader);
  }

  /** Branches end at this start tag. Gives the token after the element if it has read all of it, or `UNFINISHED`. */
  protected abstract reach(tails: readonly Tail[], token: number): number;
  protected enter(_token: number): void {}
  protected abstract leave(token: number): void;

  readTape(items: Value[]): void {
    const { tape } = this.reader;
    this.items = items;
    for (let token = this.#skip(0); token < tape.end;) {
      const kind = tape.kind(token);
      this.beforeToken?.(token);
      if (kind === START) {
        token = this.#startTag(token);
        continue;
      }
      if (kind === END) {
        this.leave(token);
        this.maker.leave(this.depth--);
      }
      token = tape.next(token);
    }
  }

  /** Gives the next token to look at. */
  #startTag(token: number): number {
    const { tape } = this.reader;
    const { isLeaf, payload: { tails } } = this.matcher.enter(tape, token, this.depth + 1);
    if (tails.length > 0) {
      const next = this.reach(tails, token);
      if (isLeaf && next !== UNFINISHED) return next;
    } else if (isLeaf) {
      this.#skipped = 1;
      return this.#skip(tape.after(token));
    }
    this.maker.enter(token, ++this.depth);
    this.enter(token);
    return tape.after(token);
  }

  #skip(token: number): number {
    const { tape } = this.reader;
    let open = this.#skipped;
    for (; open > 0 && token < tape.end; token = tape.next(token)) {
      const kind = tape.kind(token);
      if (kind === START) open++;
      else if (kind === END) open--;
    }
    this.#skipped = open;
    return token;
  }
}
