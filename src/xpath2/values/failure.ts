/** An error that does not yet know its place. The expression around it turns it into an `XPathError`. */
export class Failure {
  /** The W3C's code, such as `FORG0001`. */
  readonly code: string;
  readonly reason: string;

  constructor(code: string, reason: string) {
    this.code = code;
    this.reason = reason;
  }
}

/** The code for a value or an expression that is beyond one of our limits. */
export const BEYOND_LIMIT = "XPDY0130";
export const WRONG_TYPE = "XPTY0004";

export function fail(code: string, reason: string): never {
  throw new Failure(code, reason);
}

/** The result of `attempt`, or undefined if it fails. */
export function unlessItFails<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
