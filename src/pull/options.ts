/** The options of the pull parsers. */
import type { XmlReadOptions } from "../tokenizer/options.ts";

/** How a pull parser reads, and what it reports. */
export interface StaxXmlParserOptions extends XmlReadOptions {
  /** Drops runs of text that are only white space, except under `xml:space="preserve"`. Default `false`. */
  ignoreWhitespace?: boolean;
  /** The types of event to report beside the usual ones. */
  include?: readonly ("COMMENT" | "PROCESSING_INSTRUCTION" | "DOCTYPE")[];
}
