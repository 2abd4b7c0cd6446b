/**
 * An edit was refused, so the call changed nothing.
 *
 * ```ts
 * import { editXml, XmlEditError } from "@xylem/xml/edit";
 *
 * try {
 *   editXml("<project/>").set("/project/version", "2.0.0");
 * } catch (error) {
 *   if (error instanceof XmlEditError) console.log(error.code); // no_match
 * }
 * ```
 */
export class XmlEditError extends Error {
  /** Always `"XmlEditError"`. */
  override readonly name = "XmlEditError";
  /** The kind of cause. */
  readonly code: "no_match" | "invalid_target" | "invalid_value" | "invalid_xml" | "unsupported_encoding";

  /** The editor makes these. */
  constructor(code: XmlEditError["code"], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The error for a node that an edit does not apply to, as in `Cannot remove <a>: it is the root element`. */
export function cannot(action: string, cause: string): XmlEditError {
  return new XmlEditError("invalid_target", `Cannot ${action}: ${cause}`);
}

export function namespaceRefusal(): XmlEditError {
  return cannot("edit a namespace node", "that would change the meaning of the names that use it");
}
