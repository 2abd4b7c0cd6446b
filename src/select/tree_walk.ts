/** Collects matches that are found in a tree: of one start tag, one text, one element, or the whole input. */
import { heap } from "../reading/heap.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { CDATA, TEXT } from "../tokenizer/tape.ts";
import { Positions } from "../tree/positions.ts";
import type { Tree } from "../tree/tree.ts";
import { Captures, matchesIn } from "./captures.ts";
import { UNFINISHED } from "./element_tree.ts";
import type { Selector } from "./selector.ts";
import type { Capture } from "./sieve.ts";
import type { Tail } from "./tail.ts";
import { type ValueMaker, Walk } from "./walk.ts";

type ValueOf<Value> = (tree: Tree, node: number) => Value;

const findsText = ({ finds }: Tail) => finds === "text";

export class TreeWalk<Value> extends Walk<Value> {
  /** At most one is open. */
  readonly #captures: Captures<ValueOf<Value>>;
  readonly #holdsDocument: boolean;
  #isInText = false;

  constructor(selector: Selector, reader: TapeReader, maker: ValueMaker<Value>) {
    super(selector, reader, maker);
    this.#captures = new Captures(reader, { positions: Positions }, (capture) => this.#read(capture));
    this.#holdsDocument = selector.held === "document";
    if (this.#holdsDocument) this.#beginWithoutElement(0, { lateTests: [], query: selector.query, finds: undefined });
    if (selector.branches.some(({ ending }) => ending?.type === "text")) this.beforeToken = this.#followText;
  }

  override readTape(items: Value[]): void {
    super.readTape(items);
    this.#captures.leaveTape(this.reader.tape.end);
  }

  finish(items: Value[]): void {
    this.items = items;
    this.#captures.leave(0, 0);
  }

  protected reach(tails: readonly Tail[], token: number): number {
    const captures = this.#captures;
    const isInTree = captures.open.length > 0 || tails.some(({ finds }) => finds !== "attribute" && finds !== "text");
    for (const tail of tails) {
      if (!isInTree && findsText(tail)) continue;
      const capture = captures.open[0] ?? captures.begin(token, this.depth + 1);
      captures.reach(capture, token, tail, this.maker.beginTree());
    }
    if (!isInTree && captures.open.length > 0) captures.end(this.reader.tape.after(token));
    return UNFINISHED;
  }

  protected override enter(token: number): void {
    this.#captures.enter(token, this.depth);
  }

  protected leave(token: number): void {
    this.#captures.leave(this.reader.tape.next(token), this.depth);
  }

  /** A text node is all the text and CDATA sections between two other tokens. */
  #followText(token: number): void {
    const kind = this.reader.tape.kind(token);
    const isText = kind === TEXT || kind === CDATA;
    if (isText ? this.#captures.open.length > 0 : !this.#isInText) return;
    const tail = isText ? this.matcher.tailsAt(this.depth).find(findsText) : undefined;
    if (this.#isInText) this.#captures.end(token);
    else if (tail !== undefined) this.#beginWithoutElement(token, tail);
    this.#isInText = tail !== undefined;
  }

  /** Begins a tree whose document node is the context of the tail. */
  #beginWithoutElement(token: number, tail: Tail): void {
    this.#captures.begin(token, this.depth).reached.push({ node: 0, tail, note: this.maker.beginTree() });
  }

  #read(capture: Capture<ValueOf<Value>>): void {
    const { builder, reached } = capture;
    const tree = builder.finish(this.#holdsDocument ? this.reader.state.idAttributes : undefined);
    for (const node of matchesIn(tree, reached)) {
      this.items.push(reached[0].note(tree, node));
      heap.watch?.();
    }
    this.#captures.recycle(capture);
  }
}
