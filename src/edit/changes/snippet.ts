/** The XML of an `insert`: checked, and cut at the line breaks that may be indented. */

import { isBlank, skipSpace } from "../../syntax/chars.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { normaliseLineEnds } from "../../syntax/references.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { ATTRIBUTE, CDATA, COMMENT, END, INSTRUCTION, START, TEXT } from "../../tokenizer/tape.ts";
import type { Store } from "../document/store.ts";
import { XmlEditError } from "../error.ts";
import { unheard, type WrittenToken, writtenTokens } from "../written.ts";
import type { Style } from "./style.ts";

/** The element that inserted XML is read in. No DTD is likely to have rules for it. */
export const WRAPPER = "xylem.inserted";

/** An element of the XML, or its top level. */
interface Level {
  readonly parent: Level | undefined;
  /** Its white space is content. */
  keeps: boolean;
  hasMarkup: boolean;
}

/** The XML itself must be well-formed, however leniently the document was read. It lies inside two wrappers. */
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
  /** The XML without white space at its ends, cut at line breaks, less the indentation that all lines share. */
  readonly #lines: string[];

  constructor(given: string, store: Store, style: Style) {
    const normal = normaliseLineEnds(given);
    const tokens = tokensOf(normal, store);
    const levels = levelsOf(normal, tokens);
    const fit = (text: string): string => style.encoding.escaper.markup(text, "this XML");
    const xml = this.#xml = fit(style.encoding.withReferences(normal, tokens));
    const fitted = xml === normal ? tokens : tokensOf(xml, store);
    this.hasWords = levels[0].keeps;
    this.hasElements = tokens.some(({ kind }) => kind === START);
    this.#style = style;
    this.#lines = linesOf(xml, fitted);
  }

  /** The XML for a place where lines start with `lineBreak`, or where no white space may be added if that is `""`. */
  indented(lineBreak: string): string {
    if (lineBreak === "") return this.#style.lines(this.#xml);
    const lineEnd = lineBreak.replace(/[ \t]+/, "");
    const lines = this.#lines.map((line) => line.replaceAll("\n", lineEnd));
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
    const reason = error.reason.includes(WRAPPER) ? "An end tag has no start tag" : error.reason;
    const lines = xml.slice(0, at).split("\n");
    throw invalidXml(error, `${reason} (line ${lines.length}, column ${lines.at(-1)!.length + 1} of it)`);
  }
}

/** The top level, and then for each token the level that holds it. */
function levelsOf(xml: string, tokens: readonly WrittenToken[]): Level[] {
  let open: Level = { parent: undefined, keeps: false, hasMarkup: true };
  const levels = [open];
  for (const { kind, name, from, to } of tokens) {
    levels.push(open);
    if (kind === END) open = open.parent!;
    else if (kind === ATTRIBUTE) open.keeps ||= name === "xml:space" && xml.slice(from, to) !== "default";
    else if (kind === CDATA || kind === TEXT) open.keeps ||= kind === CDATA || skipSpace(xml, from) < to;
    else open.hasMarkup = true;
    if (kind === START) open = { parent: open, keeps: false, hasMarkup: false };
  }
  for (const level of levels) level.keeps ||= level.parent?.keeps === true;
  return levels;
}

/** Cuts the XML at its layout: line breaks in tags and between elements, and the gaps between its outermost nodes. */
function linesOf(xml: string, tokens: readonly WrittenToken[]): string[] {
  const [top, ...levels] = levelsOf(xml, tokens);
  const lines = [""];
  let done = 0;

  function addLayout(to: number): void {
    const [first, ...rest] = xml.slice(done, to).split("\n");
    lines[lines.length - 1] += first;
    for (const line of rest) lines.push(line);
    done = to;
  }

  tokens.forEach(({ kind, from, to }, index) => {
    const level = levels[index];
    if (kind === START && level === top && index > 0 && tokens[index - 1].kind === END) {
      addLayout(from);
      lines.push(/^[ \t]*/.exec(lines.at(-1)!)![0]);
    }
    const isValue = kind === TEXT
      ? level.keeps || !level.hasMarkup
      : [ATTRIBUTE, CDATA, COMMENT, INSTRUCTION].includes(kind);
    if (!isValue) return;
    addLayout(from);
    lines[lines.length - 1] += xml.slice(from, done = to);
  });
  addLayout(xml.length);
  return dedented(lines);
}

function dedented(lines: readonly string[]): string[] {
  const first = lines.findIndex((line) => !isBlank(line));
  const kept = lines.slice(first, lines.findLastIndex((line) => !isBlank(line)) + 1);
  // A first line that follows an opening quote in the caller's code says nothing about the indentation of the others.
  const telling = kept.slice(first > 0 ? 0 : 1).filter((line) => !isBlank(line));
  const isOneTag = first === 0 && !telling.some((line) => line[skipSpace(line, 0)] === "<");
  const shared = isOneTag ? 0 : telling.reduce((least, line) => Math.min(least, skipSpace(line, 0)), Infinity);
  const cut = kept.map((line, index) => isBlank(line) ? "" : line.slice(index === 0 ? skipSpace(line, 0) : shared));
  return cut.map((line, index) => index === cut.length - 1 ? line.trimEnd() : line);
}
