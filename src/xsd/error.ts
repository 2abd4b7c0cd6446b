/** The error for a faulty schema. */

/** A place in a schema document. */
export interface XsdPlace {
  /** The location of the document, as `read` got it. */
  readonly location: string;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1, in UTF-16 units. */
  readonly column: number;
}

/**
 * A schema is faulty, or needs a document that `read` does not have.
 *
 * ```ts
 * import { loadXsdSync, XsdError } from "@xylem/xml/xsd";
 *
 * try {
 *   loadXsdSync("order.xsd", () => "<order/>");
 * } catch (error) {
 *   if (error instanceof XsdError) console.log(error.location, error.line); // order.xsd 1
 * }
 * ```
 */
export class XsdError extends Error {
  /** Always `"XsdError"`. */
  override readonly name = "XsdError";
  /** The kind of fault: a stable snake_case word such as `undefined_name`. */
  readonly code: string;
  /** The cause alone, without the place that `message` adds. */
  readonly reason: string;
  /** The location of the schema document, as `read` got it. */
  readonly location: string;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1, in UTF-16 units. */
  readonly column: number;

  /** The loaders make these. */
  constructor(
    reason: string,
    place: { location: string; line: number; column: number },
    options?: ErrorOptions & { code?: string },
  ) {
    const { location, line, column } = place;
    super(`${reason} (${location}, line ${line}, column ${column})`, options);
    this.code = options?.code ?? "invalid_schema";
    this.reason = reason;
    this.location = location;
    this.line = line;
    this.column = column;
  }
}

/** A schema needs one of the documents that `read` did not have. The command tells how to map their locations. */
export class UnreadSchemaError extends XsdError {
  readonly unread: readonly string[];

  constructor(reason: string, place: XsdPlace, unread: Iterable<string>) {
    super(reason, place, { code: "unread_schema" });
    this.unread = [...unread];
  }
}

/** The error for something that only the next version of the language has. */
export function needsXsd11(what: string, place: XsdPlace): XsdError {
  return new XsdError(`${what} belongs to XSD 1.1, and only XSD 1.0 is supported`, place, {
    code: "unsupported_version",
  });
}
