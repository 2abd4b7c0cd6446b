/** The error of a file that cannot be read in parts. */

/**
 * Thrown when a part cannot prove that it reads the same as one read of the whole file would. The input may well be
 * sound: read it whole.
 */
export class XmlSplitError extends Error {
  /** Always `"XmlSplitError"`. */
  override readonly name = "XmlSplitError";
  /** Always `"unsplittable"`. */
  readonly code = "unsplittable";
  /** The cause alone. */
  readonly reason: string;
  /** The place in the file of the cut that failed; 0 if the file cannot be cut anywhere. */
  readonly byteOffset: number;

  /** Readers make these. */
  constructor(reason: string, byteOffset = 0, advice = "read it whole") {
    super(`Cannot read this input in parts: ${reason}; ${advice}`);
    this.reason = reason;
    this.byteOffset = byteOffset;
  }
}
