/** The errors of reading. */
import { advised, word } from "./advice.ts";

/** A place in the decoded input. */
export interface XmlPosition {
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1, in UTF-16 units. */
  readonly column: number;
  /** The distance from the start, in UTF-16 units. */
  readonly offset: number;
}

export type LineAndColumn = Pick<XmlPosition, "line" | "column">;

/**
 * The input is not well-formed XML.
 *
 * ```ts
 * import { emptyXmlEvents, xmlScanner, XmlSyntaxError } from "@xylem/xml";
 *
 * try {
 *   xmlScanner("<a></b>", emptyXmlEvents());
 * } catch (error) {
 *   if (error instanceof XmlSyntaxError) console.log(error.code, error.line); // mismatched_tag 1
 * }
 * ```
 */
export class XmlSyntaxError extends SyntaxError {
  /** Always `"XmlSyntaxError"`. */
  override readonly name = "XmlSyntaxError";
  /** The kind of fault: a stable snake_case word such as `mismatched_tag`. */
  readonly code: string;
  /** The cause alone, without the place and the excerpt that `message` adds. */
  readonly reason: string;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1, in UTF-16 units. */
  readonly column: number;
  /** The distance from the start of the decoded input, in UTF-16 units. */
  readonly offset: number;
  /** With the option `part`, the distance from the start of the file, in bytes. */
  declare readonly byteOffset?: number;
  /** The lines of `message` that show the place in the input; `""` if there is nothing to show. */
  readonly excerpt: string;

  /** Readers make these. */
  constructor(code: string, reason: string, position: XmlPosition, excerpt = "") {
    super(withPlace(reason, position) + (excerpt && `\n${excerpt}`));
    this.code = code;
    this.excerpt = excerpt;
    this.reason = reason;
    this.line = position.line;
    this.column = position.column;
    this.offset = position.offset;
  }
}

/**
 * The input is beyond one of the limits that guard memory and time.
 *
 * ```ts
 * import { emptyXmlEvents, XmlLimitError, xmlScanner } from "@xylem/xml";
 *
 * try {
 *   xmlScanner("<a><b/></a>", emptyXmlEvents(), { maxDepth: 1 });
 * } catch (error) {
 *   if (error instanceof XmlLimitError) console.log(error.limit); // maxDepth
 * }
 * ```
 */
export class XmlLimitError extends RangeError {
  /** Always `"XmlLimitError"`. */
  override readonly name = "XmlLimitError";
  /** Always `"limit_exceeded"`. */
  readonly code = "limit_exceeded";
  /** The option to raise, such as `"maxDepth"`; or `"stringLength"`, which is the engine's and has no option. */
  readonly limit: string;
  /** The cause alone, without the place that `message` adds. */
  readonly reason: string;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1, in UTF-16 units. */
  readonly column: number;
  /** The distance from the start of the decoded input, in UTF-16 units. */
  readonly offset: number;
  /** With the option `part`, the distance from the start of the file, in bytes. */
  declare readonly byteOffset?: number;

  /** Readers make these. */
  constructor(limit: string, cause: string, position: XmlPosition) {
    const advice = { before: "; raise ", option: limit, after: " to read this input" };
    const message = limit === STRING_LIMIT ? cause : [cause, advice];
    const reason = word(message);
    super(withPlace(reason, position));
    advised(this, message);
    this.limit = limit;
    this.reason = reason;
    this.line = position.line;
    this.column = position.column;
    this.offset = position.offset;
  }
}

const STRING_LIMIT = "stringLength";

/** `what` would not fit in one string. */
export function tooLongForString(what: string, remedy = "take it in smaller pieces"): XmlLimitError {
  const cause = `${what} is beyond the limit on the length of a string; ${remedy}`;
  return new XmlLimitError(STRING_LIMIT, cause, { line: 1, column: 1, offset: 0 });
}

export function withPlace(reason: string, { line, column }: LineAndColumn): string {
  return `${reason} (line ${line}, column ${column})`;
}
