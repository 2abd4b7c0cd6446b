/** The error of a file that cannot be read in parts, and what other faults of a part say of their place. */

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

/** What a message adds if it is about a place in a part. The lines of the first part are those of the file. */
export function placeInFile(byteOffset: number | undefined, partIndex?: number): string {
  if (byteOffset === undefined) return "";
  return ` (at byte ${byteOffset} of the file${partIndex === 0 ? "" : "; lines count within this part"})`;
}
