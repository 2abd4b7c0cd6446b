/** The error for faulty rules. */

/**
 * The rules are faulty, use something that is not supported, or need a file that `read` does not have.
 *
 * ```ts
 * import { loadSchematronSync, SchematronError } from "@xylem/xml/schematron";
 *
 * try {
 *   loadSchematronSync("order.sch", () => "<order/>");
 * } catch (error) {
 *   if (error instanceof SchematronError) console.log(error.location, error.line); // order.sch 1
 * }
 * ```
 */
export class SchematronError extends Error {
  /** Always `"SchematronError"`. */
  override readonly name = "SchematronError";
  /** The kind of fault: a stable snake_case word such as `invalid_expression` or `unsupported`. */
  readonly code: string;
  /** The cause alone, without the place that `message` adds. */
  readonly reason: string;
  /** The location of the file, as `read` got it. */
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
    this.code = options?.code ?? "invalid_rules";
    this.reason = reason;
    this.location = location;
    this.line = line;
    this.column = column;
  }
}
