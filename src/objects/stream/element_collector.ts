/** Collects matches that are known at their start tag, by building each straight from the tape. */
import type { TapeReader } from "../../tokenizer/reader.ts";
import * as tokens from "../../tokenizer/tape.ts";
import { UNFINISHED } from "../read/element_tree.ts";
import { TapeObjects } from "../read/from_tape.ts";
import { childAt, openDocument, type OpenElement } from "../read/paths.ts";
import type { Reading } from "../shape.ts";
import { Matcher } from "./matcher.ts";
import type { Selector } from "./selector.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { END, KIND, START } = tokens;

/** A match that cannot be given out yet: it continues in the next tape, or lies inside a match that does. */
interface Waiting {
  /** The builder that is at work on the match; undefined if the match ended in the tape where it began. */
  readonly objects: TapeObjects | undefined;
  value: unknown;
}

export class ElementCollector {
  readonly #reader: TapeReader;
  readonly #reading: Reading;
  readonly #matcher: Matcher;
  readonly #idle: TapeObjects[] = [];
  /** In document order. The first match contains all the others, so they are all complete when it is. */
  #waiting: Waiting[] = [];
  /** The matches of `#waiting` whose end tag is still to come, from the outermost inwards. */
  readonly #incomplete: Waiting[] = [];
  #element: OpenElement;
  #depth = 0;
  /** The depth inside a subtree that is skipped because nothing in it can match; 0 outside such a subtree. */
  #skipped = 0;

  constructor(selector: Selector, reader: TapeReader, reading: Reading) {
    this.#reader = reader;
    this.#reading = reading;
    this.#matcher = new Matcher(selector, reader);
    this.#element = openDocument(reading.shape.rules?.start);
  }

  readTape(items: unknown[]): void {
    const { data, end } = this.#reader.tape;
    const resumedTo = this.#resume();
    for (let token = 0; token < end;) {
      if (token === resumedTo) this.#release(items);
      const kind = data[token] & KIND;
      if (kind === START && this.#skipped === 0) {
        token = this.#startTag(token, items);
        continue;
      }
      if (kind === START) this.#skipped++;
      else if (kind === END) this.#endTag();
      token += 4;
    }
    if (end === resumedTo) this.#release(items);
  }

  /** Goes on with the incomplete matches. Gives the token after the outermost one, if that ends on this tape. */
  #resume(): number {
    let next = UNFINISHED;
    for (const waiting of this.#incomplete.toReversed()) {
      next = waiting.objects!.readElement(0);
      if (next === UNFINISHED) continue;
      waiting.value = this.#take(waiting.objects!);
      this.#incomplete.pop();
    }
    return next;
  }

  #release(items: unknown[]): void {
    for (const { value } of this.#waiting) items.push(value);
    this.#waiting = [];
  }

  /** Gives the next token to look at. */
  #startTag(token: number, items: unknown[]): number {
    const { tape } = this.#reader;
    const state = this.#matcher.enter(tape, token, this.#depth + 1);
    const next = state.payload.tails.length > 0 ? this.#build(token, items) : UNFINISHED;
    if (state.isLeaf && next !== UNFINISHED) return next;
    if (state.isLeaf) this.#skipped = 1;
    else {
      this.#element = childAt(this.#element, this.#reading.shape.rules, tape, token);
      this.#depth++;
    }
    return token + 4 + 4 * tape.data[token + 3];
  }

  #endTag(): void {
    if (this.#skipped > 0) this.#skipped--;
    else {
      this.#element = this.#element.parent!;
      this.#depth--;
    }
  }

  #build(token: number, items: unknown[]): number {
    const objects = this.#idle.pop() ?? new TapeObjects(this.#reader, this.#reading);
    objects.builder.begin(this.#element);
    const next = objects.readElement(token);
    if (next === UNFINISHED) {
      const waiting = { objects, value: undefined };
      this.#waiting.push(waiting);
      this.#incomplete.push(waiting);
    } else if (this.#waiting.length > 0) this.#waiting.push({ objects: undefined, value: this.#take(objects) });
    else items.push(this.#take(objects));
    return next;
  }

  #take(objects: TapeObjects): unknown {
    this.#idle.push(objects);
    return objects.builder.takeElement();
  }
}
