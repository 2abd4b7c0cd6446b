/** What is wrong with a document or with data, and the error that lists it. */

import { placeInFile } from "../reading/parts/error.ts";
import type { LineAndColumn } from "../syntax/errors.ts";
import { printable, quote } from "../syntax/fault.ts";
import { containerName, isDate } from "./values/objects.ts";

/** One fault. */
export interface XmlIssue {
  /** The keys and indices that lead to the value; empty for the whole. */
  path: string[];
  /** The kind of fault: a stable snake_case word such as `invalid_number`. */
  code: string;
  /** The cause. */
  message: string;
  /** The selector of the value; `"/"` for a fault of the whole document. */
  xpath?: string;
  /** The line of the element, from 1, where it is known. */
  line?: number;
  /** The column at which its start tag begins, from 1, in UTF-16 units. It is there whenever `line` is. */
  column?: number;
  /** With the option `part`, the distance of that place from the start of the file, in bytes. */
  byteOffset?: number;
  /** The error behind a syntax error, a limit or a transform that threw. */
  cause?: unknown;
}

/** What `safeParse` gives. */
export type ParseResult<T> = { success: true; data: T } | { success: false; error: XmlParseError };

/** The most issues that are kept; a document of nothing but faults must not fill the memory. */
export const MAX_ISSUES = 100;
const ISSUES_IN_MESSAGE = 10;
/** How many steps a message shows at each end of a long path. */
const PATH_ENDS = 12;

/**
 * A document or data does not fit a schema.
 *
 * ```ts
 * import { x, XmlParseError } from "@xylem/xml/converter";
 *
 * try {
 *   x.object({ size: x.number() }).parseSync("<shoe><size>big</size></shoe>");
 * } catch (error) {
 *   if (error instanceof XmlParseError) console.log(error.issues[0].path); // ["size"]
 * }
 * ```
 */
export class XmlParseError extends Error {
  /** Always `"XmlParseError"`. */
  override readonly name = "XmlParseError";
  /** The `code` of the first issue. */
  readonly code: string;
  /** The faults, in the order of the schema: the first 100 of them. */
  issues: XmlIssue[];
  /** How many more faults there were than `issues` lists. */
  readonly omitted: number;
  /** With the option `part`, the `byteOffset` of the first issue. */
  declare readonly byteOffset?: number;

  /** Makes the message from the issues. */
  constructor(issues: XmlIssue[], omitted = 0) {
    const cause = issues.find((issue) => issue.cause !== undefined)?.cause;
    super(summarise(issues, omitted), cause === undefined ? undefined : { cause });
    this.code = issues[0]?.code ?? "invalid_value";
    this.issues = issues;
    this.omitted = omitted;
    if (issues[0]?.byteOffset !== undefined) this.byteOffset = issues[0].byteOffset;
  }
}

function summarise(issues: XmlIssue[], omitted: number): string {
  const total = issues.length + omitted;
  if (total === 1 && omitted === 0) return describe(issues[0]);
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map(describe);
  if (total > lines.length) {
    const cap = omitted > 0 ? ` (too many to keep: the list of issues is capped at the first ${issues.length})` : "";
    lines.push(`and ${total - lines.length} more${cap}`);
  }
  return [`${total} issues:`, ...lines].join("\n  ");
}

function describe({ path, message, line, byteOffset, cause }: XmlIssue): string {
  // An issue that stands for a reader's error has that error's message, with the place and an excerpt in it.
  const isFromReader = line !== undefined && message === (cause as Error | undefined)?.message;
  if (isFromReader && path.length === 0) return message;
  const place = line === undefined || isFromReader ? "" : ` (line ${line})${placeInFile(byteOffset)}`;
  const steps = path.length > 2 * PATH_ENDS ? [...path.slice(0, PATH_ENDS), "…", ...path.slice(-PATH_ENDS)] : path;
  return printable((path.length > 0 ? `${steps.join(".")}: ` : "") + message + place);
}

/**
 * Takes the place of a value that has issues, and holds them. A key is added to each issue's path as the result passes
 * outwards, so the paths are kept in reverse until `toError`.
 */
export class Invalid {
  readonly issues: XmlIssue[] = [];
  omitted = 0;

  get isFull(): boolean {
    return this.issues.length === MAX_ISSUES;
  }

  get lacksLine(): boolean {
    return this.issues.some((issue) => issue.line === undefined);
  }

  /** Sets the selector and the place of each issue that does not have them yet. */
  at(xpath: string | undefined, place?: LineAndColumn): this {
    for (const issue of this.issues) {
      if (xpath !== undefined) issue.xpath ??= xpath;
      if (place === undefined || issue.line !== undefined) continue;
      issue.line = place.line;
      issue.column = place.column;
    }
    return this;
  }

  /** Takes over the issues of a nested value, adding `key`, if it is given, to their paths. */
  add(part: Invalid, key?: string | number): this {
    this.omitted += part.omitted;
    for (const issue of part.issues) {
      if (this.isFull) this.omitted++;
      else {
        if (key !== undefined) issue.path.push(String(key));
        this.issues.push(issue);
      }
    }
    return this;
  }

  /** Puts the issues under a path, whose keys are outermost first. */
  under(keys: readonly string[]): this {
    for (const issue of this.issues) issue.path = issue.path.concat(keys.toReversed());
    return this;
  }

  /** Drops the issues, and counts them as omitted. */
  forget(): void {
    this.omitted += this.issues.splice(0).length;
  }

  copy(): Invalid {
    const copy = new Invalid();
    copy.issues.push(...this.issues.map((issue) => ({ ...issue, path: [...issue.path] })));
    copy.omitted = this.omitted;
    return copy;
  }

  toError(): XmlParseError {
    return new XmlParseError(this.issues.map((issue) => ({ ...issue, path: issue.path.toReversed() })), this.omitted);
  }
}

export function invalid(code: string, message: string, cause?: unknown): Invalid {
  const result = new Invalid();
  result.issues.push(cause === undefined ? { path: [], code, message } : { path: [], code, message, cause });
  return result;
}

/** Adds the issues of a part to those found so far, if there were any. */
export function join(sofar: Invalid | undefined, part: Invalid, key?: string | number): Invalid {
  return (sofar ?? new Invalid()).add(part, key);
}

/** The issues of those results that are invalid, each under the key for its index. */
export function joinAll(results: readonly unknown[], keyAt: (index: number) => string | number | undefined): Invalid {
  const faults = new Invalid();
  results.forEach((result, index) => result instanceof Invalid && faults.add(result, keyAt(index)));
  return faults;
}

export function expected(code: string, what: string, value: unknown): Invalid {
  return invalid(code, `Expected ${what}, but got ${show(value)}`);
}

/** For data that is to be written. */
export function wrongType(what: string, value: unknown): Invalid {
  return expected(value === undefined ? "missing" : "invalid_type", what, value);
}

/** Runs a user's transform. What it throws becomes an issue. */
export function attempt(transform: (value: unknown) => unknown, value: unknown): unknown {
  try {
    return transform(value);
  } catch (cause) {
    return invalid(
      "transform_failed",
      `The transform threw: ${cause instanceof Error ? cause.message : show(cause)}`,
      cause,
    );
  }
}

/** Data as issues show it: a scalar is quoted, and anything else is named by its kind. */
export function show(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return quote(value);
  if (isDate(value)) return Number.isNaN(value.getTime()) ? "an invalid date" : "a date";
  if (Array.isArray(value)) return "an array";
  const name = containerName(value);
  return name === undefined ? "an object" : `${/^[AI]/.test(name) ? "an" : "a"} ${name}`;
}
