/** The XML of an `insert`: checked, fitted to the encoding, and indented for each place. */

import type { InScope } from "../../reading/prefixes.ts";
import {
  type Destination,
  prefixCheck,
  readSnippet,
  type SnippetError,
  type TokenVisitor,
} from "../../reading/snippet.ts";
import { advised, messageOf, reword, word } from "../../syntax/advice.ts";
import { isBlank } from "../../syntax/chars.ts";
import { Recent } from "../../syntax/recent.ts";
import { normaliseLineEnds } from "../../syntax/references.ts";
import { END, START } from "../../tokenizer/tape.ts";
import type { Reading } from "../document/editable.ts";
import { XmlEditError } from "../error.ts";
import { addWritten, forRereading, type WrittenToken } from "../written.ts";
import { hasOuterWords, linesOf, withStep } from "./snippet_lines.ts";
import type { Style } from "./style.ts";

export function invalidXml(error: SnippetError, place = ""): XmlEditError {
  const cause = reword(messageOf(error), (advice) => ["lenient", "documentMode"].includes(advice.option) ? "" : advice);
  const message = ["Cannot insert this XML: ", cause, place];
  return advised(new XmlEditError("invalid_xml", word(message), { cause: error }), message);
}

/** Throws if the XML is not well-formed by the rules of the document, and of the `destination` within it. */
function checkSnippet(xml: string, reading: Reading, destination: Destination, visit?: TokenVisitor): void {
  const options = { ...forRereading(reading.options), maxDepth: reading.settings.maxDepth, ...destination.options };
  const error = readSnippet(xml, { ...destination, prolog: reading.prolog.text, options }, visit);
  if (error !== undefined) throw invalidXml(error, ` (line ${error.line}, column ${error.column} of it)`);
}

export class Snippet {
  readonly given: string;
  /** It has text outside its elements. */
  readonly hasWords: boolean;
  /** The number of its outermost elements. */
  readonly elements: number;
  readonly #reading: Reading;
  #checkedIn: InScope | undefined;
  readonly #style: Style;
  readonly #xml: string;
  /** The lines of the XML, without blank lines at its ends and without the indentation that all lines share. */
  readonly #lines: string[];
  readonly #byLayout = new Recent<string>(64);

  constructor(given: string, reading: Reading, style: Style) {
    // XML that was read from a file of its own may bring that file's byte-order mark.
    const normal = normaliseLineEnds(given.replace(/^\uFEFF/, ""));
    const tokens = tokensOf(normal, reading);
    const fit = (text: string): string => style.encoding.escaper.markup(text, "this XML");
    const xml = this.#xml = fit(style.encoding.withReferences(normal, tokens));
    const fitted = xml === normal ? tokens : tokensOf(xml, reading);
    this.hasWords = hasOuterWords(normal, tokens);
    this.elements = countOutermost(tokens);
    this.#reading = reading;
    this.given = given;
    this.#style = style;
    this.#lines = linesOf(xml, fitted);
  }

  /** Throws unless the XML is well-formed where these prefixes are declared. */
  checkIn(prefixes: InScope): void {
    if (prefixes === this.#checkedIn) return;
    const checkTag = this.#reading.settings.unboundPrefixes
      ? undefined
      : prefixCheck((prefix) => prefixes.uriOf(prefix));
    checkSnippet(this.given, this.#reading, { checkTag });
    this.#checkedIn = prefixes;
  }

  /** The XML for a place where lines start with `lineBreak`, or where no white space may be added if that is `""`. */
  indented(lineBreak: string, step: string): string {
    const layout = `${lineBreak},${step}`;
    const known = this.#byLayout.get(layout);
    const xml = known ?? this.#indent(lineBreak, step);
    return known ?? this.#byLayout.add(layout, xml, layout.length + xml.length);
  }

  #indent(lineBreak: string, step: string): string {
    if (lineBreak === "") return this.#style.lines(this.#xml);
    const lineEnd = lineBreak.replace(/[ \t]+/, "");
    const lines = withStep(this.#lines, step).map((line) => line.replaceAll("\n", lineEnd));
    return lines.reduce((xml, line) => xml + (line === "" ? lineEnd : lineBreak + line));
  }

  get isContent(): boolean {
    return this.hasWords || this.elements > 0;
  }

  get isBlank(): boolean {
    return isBlank(this.#xml);
  }
}

function countOutermost(tokens: readonly WrittenToken[]): number {
  let [count, depth] = [0, 0];
  for (const { kind } of tokens) {
    if (kind === START && depth++ === 0) count++;
    if (kind === END) depth--;
  }
  return count;
}

function tokensOf(xml: string, reading: Reading): WrittenToken[] {
  const tokens: WrittenToken[] = [];
  checkSnippet(xml, reading, { options: { autoDecodeEntities: false } }, (...token) => addWritten(tokens, ...token));
  return tokens;
}
