/** Thrown for gzip data or a zip file that cannot be unpacked. */
export class XmlArchiveError extends Error {
  /** Always `"XmlArchiveError"`. */
  override readonly name = "XmlArchiveError";
  /** The kind of fault. */
  readonly code:
    | "not_zip"
    | "truncated"
    | "damaged"
    | "wrong_checksum"
    | "wrong_size"
    | "encrypted"
    | "unknown_method"
    | "no_entry"
    | "too_large";

  /** `gunzip`, `openZip` and the entries of an archive make these. */
  constructor(code: XmlArchiveError["code"], message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
