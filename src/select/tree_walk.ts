/** Collects matches that are found in a tree: of one start tag, one text, one element, or the whole input. */
import type { TapeReader } from "../tokenizer/reader.ts";
import { CDATA, TEXT } from "../tokenizer/tape.ts";
import type { Tree } from "../tree/tree.ts";
import { type Capture, Captures, matchesIn } from "./captures.ts";
import { UNFINISHED } from "./element_tree.ts";
import type { Selector } from "./selector.ts";
import { Sieve } from "./sieve.ts";
import type { Tail } from "./tail.ts";
import { type ValueMaker, Walk } from "./walk.ts";

type ValueOf<Value> = (tree: Tree, node: number) => Value;

const findsText = ({ finds }: Tail) => finds === "text";

export class TreeWalk<Value> extends Walk<Value> {
  /** At most one is open. */
  readonly #captures: Captures<ValueOf<Value>>;
  readonly #sieve = new Sieve<ValueOf<Value>>((kept) => this.#read(kept), (dropped) => this.#captures.recycle(dropped));
  readonly #holdsDocument: boolean;
  /** The depth of the element that is being captured, or 0. */
  #treeDepth = 0;
  #isInText = false;

  constructor(selector: Selector, reader: TapeReader, maker: ValueMaker<Value>) {
    super(selector, reader, maker);
    this.#captures = new Captures(reader, { positions: true });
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
    if (this.#captures.open.length > 0) this.#end(0);
    this.#sieve.leave(0);
  }

  protected reach(tails: readonly Tail[], token: number): number {
    if (tails.some(({ finds }) => finds !== "attribute" && finds !== "text")) this.#treeDepth ||= this.depth + 1;
    const isInTree = this.#treeDepth > 0;
    const captures = this.#captures;
    for (const tail of tails) {
      if (!isInTree && findsText(tail)) continue;
      const capture = captures.open[0] ?? captures.begin(token);
      captures.reach(capture, token, tail, capture.reached[0]?.note ?? this.maker.beginTree());
    }
    if (!isInTree && captures.open.length > 0) this.#end(this.reader.tape.after(token));
    return UNFINISHED;
  }

  protected enter(token: number): void {
    this.#captures.enter(token, this.depth);
  }

  protected leave(token: number): void {
    this.#captures.leave(this.depth);
    this.#sieve.leave(this.depth);
    if (this.depth !== this.#treeDepth) return;
    this.#treeDepth = 0;
    this.#end(this.reader.tape.next(token));
  }

  /** A text node is all the text and CDATA sections between two other tokens. */
  #followText(token: number): void {
    const kind = this.reader.tape.kind(token);
    const isText = kind === TEXT || kind === CDATA;
    if (this.#treeDepth > 0 || isText === this.#isInText) return;
    const tail = isText ? this.matcher.tailsAt(this.depth).find(findsText) : undefined;
    if (this.#isInText) this.#end(token);
    else if (tail !== undefined) this.#beginWithoutElement(token, tail);
    this.#isInText = tail !== undefined;
  }

  /** Begins a tree whose document node is the context of the tail. */
  #beginWithoutElement(token: number, tail: Tail): void {
    this.#captures.begin(token).reached.push({ node: 0, tail, note: this.maker.beginTree() });
  }

  #end(to: number): void {
    this.#sieve.add(this.#captures.end(to), this.depth);
  }

  #read(capture: Capture<ValueOf<Value>>): void {
    const { builder, reached } = capture;
    const tree = builder.finish(this.#holdsDocument ? this.reader.idAttributes() : undefined);
    for (const node of matchesIn(tree, reached)) this.items.push(reached[0].note(tree, node));
    this.#captures.recycle(capture);
  }
}
