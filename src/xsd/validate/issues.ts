/** What is wrong with a document. */
import type { IssueList } from "../../reading/issue_list.ts";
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
  /** The first `maxIssues` faults, in the order in which they came to light. A syntax error is always the last. */
  issues: XsdIssue[];
  /** How many more faults there were than `issues` lists. */
  omitted: number;
}

/** Places and messages are made only for the issues that are kept. */
export class Issues {
  readonly #reader: TapeReader;
  readonly #list: IssueList<XsdIssue>;

  constructor(reader: TapeReader, list: IssueList<XsdIssue>) {
    this.#reader = reader;
    this.#list = list;
  }

  get result(): XsdResult {
    const { issues, omitted } = this.#list;
    return { valid: issues.length === 0, issues, omitted };
  }

  /** An issue of an element, or of the attribute that is the token `attribute`. */
  add(code: string, frame: ElementFrame, message: () => string, attribute?: number): void {
    this.addAt(code, () => this.spotOf(frame, attribute), message);
  }

  addAt(code: string, spot: () => Spot, message: () => string): void {
    this.#list.add(() => issueAt(spot(), code, message()));
  }

  /** For the fault that ends the reading. */
  addLast(code: string, spot: Spot, message: Message): void {
    this.#list.addLast(advised(issueAt(spot, code, word(message)), message));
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

function issueAt(spot: Spot, code: string, message: string): XsdIssue {
  return { code, path: pathOf(spot), line: spot.line, column: spot.column, message: detach(message) };
}
