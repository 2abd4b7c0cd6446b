import { XmlLimitError, XmlSyntaxError } from "../syntax/errors.ts";
import { quote } from "../syntax/fault.ts";
import type { XmlInput } from "../tokenizer/input/kinds.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import { type Document, XMLDocument } from "./nodes/document.ts";
import { Source } from "./source.ts";

/** The options of every reader, and those that callers of xmldom give. */
export interface DOMParserOptions extends Omit<XmlReadOptions, "documentMode" | "autoDecodeEntities"> {
  /** Hears of a fault before it is thrown, and of each repair under `lenient`. */
  onError?: (level: "warning" | "fatalError", message: string) => unknown;
  /** The older form of `onError`: a function of the level and the message or of the message alone, or one per level. */
  errorHandler?:
    | ((levelOrMessage: string, message: string) => unknown)
    | Partial<Record<"warning" | "error" | "fatalError", (message: string) => unknown>>;
  /** It has no effect: nodes have their `lineNumber` without it. */
  locator?: boolean | object;
}

const XML_TYPES = ["text/xml", "application/xml", "application/xhtml+xml", "image/svg+xml"];
const LATE_DECLARATION = /^\uFEFF?([\t\n\r ]+)<\?xml(?=[\t\n\r ])/;

/**
 * Parses XML into a document that can be changed.
 *
 * ```ts
 * import { DOMParser } from "@xylem/xml/dom";
 *
 * const shed = new DOMParser().parseFromString(`<shed><tool kg="2">axe</tool></shed>`, "text/xml");
 * console.log(shed.querySelector("tool[kg]")?.textContent); // axe
 * ```
 */
export class DOMParser {
  readonly #options: DOMParserOptions;

  /** The options hold for each document, and for XML that is later put into it. */
  constructor(options?: DOMParserOptions) {
    this.#options = { ...options };
  }

  /**
   * Parses a string, or any other input of `parseXml`. Every `type` but `text/html` is read as XML.
   *
   * @throws {XmlSyntaxError} If the input is not well-formed.
   * @throws {XmlLimitError} If it is beyond a limit.
   */
  parseFromString(input: XmlInput, type = "application/xml"): Document {
    const essence = `${type}`.split(";")[0].trim().toLowerCase();
    if (essence === "text/html") throw new TypeError(`Cannot parse ${quote(type)}: this DOM is for XML only`);
    const document = new XMLDocument();
    if (XML_TYPES.includes(essence)) document._contentType = essence;
    document._options = this.#readOptions();
    try {
      const source = new Source(typeof input === "string" ? declarationFirst(input) : input, document._options);
      document._origin = document._origin.with(source);
      document._declaration = source.declaration;
    } catch (error) {
      if (error instanceof XmlSyntaxError || error instanceof XmlLimitError) this.#report("fatalError", error.message);
      throw error;
    }
    document._first = undefined;
    document._views.useSource();
    return document;
  }

  /** A listener turns some faults into warnings, which a handler of errors has not asked for. */
  #readOptions(): XmlReadOptions {
    const { lenient, onWarning } = this.#options;
    return {
      ...this.#options,
      documentMode: "document",
      autoDecodeEntities: true,
      onWarning: onWarning ?? (lenient ? ({ message }) => this.#report("warning", message) : undefined),
    };
  }

  #report(level: "warning" | "fatalError", message: string): void {
    const { onError, errorHandler: handler } = this.#options;
    if (onError) onError(level, message);
    else if (typeof handler !== "function") {
      (handler?.[level] ?? (level === "warning" ? null : handler?.error))?.(message);
    } else if (handler.length === 1) (handler as (message: string) => unknown)(message);
    else handler(level, message);
  }
}

/** Moves white space from before the declaration into it, in such a way that what follows keeps its line and column. */
function declarationFirst(xml: string): string {
  return xml.replace(LATE_DECLARATION, (_, space) => `<?xml${space}${/[\n\r]/.test(space) ? "     " : ""}`);
}
