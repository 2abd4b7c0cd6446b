/** Collects elements that are known to match at their start tag. Each is read straight from the tape. */
import { UNFINISHED } from "./element_tree.ts";
import { type ElementReader, Walk } from "./walk.ts";

/** A match that cannot be given out yet: it continues in the next tape, or lies inside a match that does. */
interface Waiting<Value> {
  readonly reader: ElementReader;
  value: Value | undefined;
}

export class ElementWalk<Value> extends Walk<Value> {
  /** In document order. The first match contains all the others, so they are all complete when it is. */
  #waiting: Waiting<Value>[] = [];
  /** The depth of the first of `#waiting`, or 0. */
  #waitingDepth = 0;
  /** The matches of `#waiting` whose end tag is still to come, from the outermost inwards. */
  readonly #incomplete: Waiting<Value>[] = [];

  override readTape(items: Value[]): void {
    for (const waiting of this.#incomplete.toReversed()) {
      if (waiting.reader.readElement(0) === UNFINISHED) continue;
      waiting.value = this.maker.endElement(waiting.reader);
      this.#incomplete.pop();
    }
    super.readTape(items);
  }

  protected reach(_tails: unknown, token: number): number {
    const reader = this.maker.beginElement();
    const next = reader.readElement(token);
    if (next === UNFINISHED) {
      const waiting = { reader, value: undefined };
      this.#waitingDepth ||= this.depth + 1;
      this.#waiting.push(waiting);
      this.#incomplete.push(waiting);
    } else if (this.#waitingDepth > 0) this.#waiting.push({ reader, value: this.maker.endElement(reader) });
    else this.items.push(this.maker.endElement(reader));
    return next;
  }

  protected leave(): void {
    if (this.depth !== this.#waitingDepth) return;
    for (const { value } of this.#waiting) this.items.push(value!);
    this.#waiting = [];
    this.#waitingDepth = 0;
  }
}
