/** The error of a file that cannot be read in parts. */

/**
 * A part cannot show that it reads what one whole read would. The input may well be sound: read it whole.
 */
export class XmlSplitError extends Error {
  /** Always `"XmlSplitError"`. */
  override readonly name = "XmlSplitError";
  /** Always `"unsplittable"`. */
  readonly code = "unsplittable";
  /** The cause alone. */
  readonly reason: string;
  /** The place in the file of the cut that failed; 0 where no cut could hold. */
  readonly byteOffset: number;

  /** Readers make these. */
  constructor(reason: string, byteOffset = 0) {
    super(`Cannot read this input in parts: ${reason}; read it whole`);
    this.reason = reason;
    this.byteOffset = byteOffset;
  }
}
