import { withPlace, type XmlPosition } from "../syntax/errors.ts";

/**
 * The XML is sound, but under the given options two of its values would need the same key.
 *
 * ```ts
 * import { toObject, XmlShapeError } from "@xylem/xml/objects";
 *
 * try {
 *   toObject(`<tool id="1"><id>2</id></tool>`, { attributePrefix: "" });
 * } catch (error) {
 *   if (error instanceof XmlShapeError) console.log(error.code); // duplicate_key
 * }
 * ```
 */
export class XmlShapeError extends Error {
  /** Always `"XmlShapeError"`. */
  override readonly name = "XmlShapeError";
  /** Always `"duplicate_key"`. */
  readonly code = "duplicate_key";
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
  constructor(reason: string, { line, column, offset }: XmlPosition) {
    super(withPlace(reason, { line, column }));
    this.reason = reason;
    this.line = line;
    this.column = column;
    this.offset = offset;
  }
}
