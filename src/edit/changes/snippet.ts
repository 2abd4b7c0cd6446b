/** The XML of an `insert`: checked, fitted to the encoding, and indented for each place. */

import { isBlank } from "../../syntax/chars.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { normaliseLineEnds } from "../../syntax/references.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { START } from "../../tokenizer/tape.ts";
import type { Store } from "../document/store.ts";
import { XmlEditError } from "../error.ts";
import { unheard, type WrittenToken, writtenTokens } from "../written.ts";
import { hasOuterWords, linesOf, withStep } from "./snippet_lines.ts";
import type { Style } from "./style.ts";

/** Inserted XML is parsed inside an element of this name, which no DTD is likely to have rules for. */
export const WRAPPER = "xylem.inserted";

/**
 * The options for parsing inserted XML, which must be well-formed however leniently the document was read. `maxDepth`
 * grows by two for the two wrapper elements around the XML.
 */
export function snippetOptions({ options, settings }: Store): XmlReadOptions {
  return { ...unheard(options), documentMode: "document", lenient: false, maxDepth: settings.maxDepth + 2 };
}

export function invalidXml(error: unknown, reason?: string): unknown {
  if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) return error;
  const cause = (reason ?? error.reason).replace(/; the option lenient accepts this/, "");
  return new XmlEditError("invalid_xml", `Cannot insert this XML: ${cause}`, { cause: error });
}

export class Snippet {
  /** It has text outside its elements. */
  readonly hasWords: boolean;
  readonly hasElements: boolean;
  readonly #style: Style;
  readonly #xml: string;
  /** The lines of the XML, without blank lines at its ends and without the indentation that all lines share. */
  readonly #lines: string[];

  constructor(given: string, store: Store, style: Style) {
    // XML that was read from a file of its own may bring that file's byte-order mark.
    const normal = normaliseLineEnds(given.replace(/^\uFEFF/, ""));
    const tokens = tokensOf(normal, store);
    const fit = (text: string): string => style.encoding.escaper.markup(text, "this XML");
    const xml = this.#xml = fit(style.encoding.withReferences(normal, tokens));
    const fitted = xml === normal ? tokens : tokensOf(xml, store);
    this.hasWords = hasOuterWords(normal, tokens);
    this.hasElements = tokens.some(({ kind }) => kind === START);
    this.#style = style;
    this.#lines = linesOf(xml, fitted);
  }

  /** The XML for a place where lines start with `lineBreak`, or where no white space may be added if that is `""`. */
  indented(lineBreak: string, step: string): string {
    if (lineBreak === "") return this.#style.lines(this.#xml);
    const lineEnd = lineBreak.replace(/[ \t]+/, "");
    const lines = withStep(this.#lines, step).map((line) => line.replaceAll("\n", lineEnd));
    return lines.reduce((xml, line) => xml + (line === "" ? lineEnd : lineBreak + line));
  }

  get isBlank(): boolean {
    return isBlank(this.#xml);
  }
}

function tokensOf(xml: string, store: Store): WrittenToken[] {
  const head = `${store.prolog.text}<${WRAPPER}>`;
  try {
    const tokens = writtenTokens(`${head}${xml}</${WRAPPER}>`, snippetOptions(store));
    return tokens.filter(({ from }) => from >= head.length).slice(0, -1)
      .map((token) => ({ ...token, from: token.from - head.length, to: token.to - head.length }));
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw invalidXml(error);
    const at = error.offset - head.length;
    if (at < 0) throw invalidXml(error, `the document's prolog is not well-formed: ${error.reason}`);
    if (at >= xml.length) throw invalidXml(error, "it ends before an element or other markup is closed");
    if (/^<(\?xml\s|!DOCTYPE)/.test(xml.slice(at))) throw invalidXml(error, "leave its declaration and DOCTYPE out");
    const reason = error.reason.includes(WRAPPER) ? "An end tag has no start tag" : error.reason;
    const lines = xml.slice(0, at).split("\n");
    throw invalidXml(error, `${reason} (line ${lines.length}, column ${lines.at(-1)!.length + 1} of it)`);
  }
}
