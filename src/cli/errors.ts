/** The faults that the command reports in a line, without a stack trace. */

/** The command line is at fault, not the input: exit status 2. */
export class UsageError extends Error {}

/** One input cannot be used, for another reason than its syntax: exit status 1. */
export class InputError extends Error {
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(message: string, options: { cause?: unknown; line?: number; column?: number } = {}) {
    super(message, options);
    this.line = options.line;
    this.column = options.column;
  }
}

/** Standard output failed; its `cause` says how. */
export class OutputError extends Error {
  /** Nobody is reading any more, as after `| head`. */
  get closed(): boolean {
    return ["EPIPE", "ECONNRESET", "EOF"].includes((this.cause as { code: string }).code);
  }
}
