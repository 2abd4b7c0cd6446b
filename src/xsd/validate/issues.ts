/** What is wrong with a document. */
import { advised, type Message, word } from "../../syntax/advice.ts";
import { detach } from "../../syntax/text_builder.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { type ElementFrame, pathOf, type Spot } from "./frames.ts";

/** One fault of a document. */
export interface XsdIssue {
  /** The kind of fault: a stable snake_case word such as `missing_element`. */
  code: string;
  /** The element or attribute, such as `/Invoice/Line[2]/@id`. The first of its name among its siblings has no index. */
  path: string;
  /** The line, from 1. */
  line: number;
  /** The column, from 1, in UTF-16 units. */
  column: number;
  /** What was found, and what was expected. */
  message: string;
}

/** The verdict on a document. */
export interface XsdResult {
  /** Whether it is well-formed and fits the schema. */
  valid: boolean;
  /** The first 100 faults, in the order in which they came to light. A syntax error is always the last. */
  issues: XsdIssue[];
  /** How many more faults there were than `issues` lists. */
  omitted: number;
}

const MOST_ISSUES = 100;

/** Places and messages are made only for the issues that are kept. */
export class Issues {
  readonly #reader: TapeReader;
  readonly #kept: XsdIssue[] = [];
  #omitted = 0;

  constructor(reader: TapeReader) {
    this.#reader = reader;
  }

  get result(): XsdResult {
    return { valid: this.#kept.length === 0, issues: this.#kept, omitted: this.#omitted };
  }

  /** An issue of an element, or of the attribute that is the token `attribute`. */
  add(code: string, frame: ElementFrame, message: () => string, attribute?: number): void {
    this.addAt(code, () => this.spotOf(frame, attribute), message);
  }

  addAt(code: string, spot: () => Spot, message: () => string): void {
    if (this.#kept.length === MOST_ISSUES) this.#omitted++;
    else {
      const place = spot();
      this.#kept.push({
        code,
        path: pathOf(place),
        line: place.line,
        column: place.column,
        message: detach(message()),
      });
    }
  }

  /** For the fault that ends the reading. It takes the place of another if the list is full. */
  addLast(code: string, spot: Spot, message: Message): void {
    this.#omitted += this.#kept.splice(MOST_ISSUES - 1).length;
    this.addAt(code, () => spot, () => word(message));
    advised(this.#kept.at(-1)!, message);
  }

  spotOf(frame: ElementFrame, attribute?: number): Spot {
    const { line, column } = this.positionOf(frame, attribute);
    const name = attribute === undefined ? undefined : this.#reader.tape.name(attribute).qname;
    return { step: frame.step, attribute: name, line, column };
  }

  positionOf(frame: ElementFrame, attribute?: number): { line: number; column: number } {
    // The element's position is worked out first even for an attribute. If it were needed later, lines would have to be
    // counted backwards, which is slow.
    const position = frame.positionIn(this.#reader);
    return attribute === undefined ? position : this.#reader.positionOf(attribute);
  }
}
