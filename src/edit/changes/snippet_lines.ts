/** Separates the layout white space of inserted XML from its content, so that re-indenting changes no value. */

import { isBlank, skipSpace } from "../../syntax/chars.ts";
import { ATTRIBUTE, CDATA, COMMENT, END, INSTRUCTION, START, TEXT } from "../../tokenizer/tape.ts";
import type { WrittenToken } from "../written.ts";

/** An element of the XML, or its top level. */
interface Level {
  readonly parent: Level | undefined;
  /** Its white space is content. */
  keeps: boolean;
  hasMarkup: boolean;
}

/** Whether there is text outside the elements. */
export function hasOuterWords(xml: string, tokens: readonly WrittenToken[]): boolean {
  return levelsOf(xml, tokens)[0].keeps;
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

/**
 * Splits the XML into lines wherever white space is only layout: at line breaks inside tags and between elements, and
 * between two top-level elements, as in `<a/><b/>`. A line break inside a value does not split.
 */
export function linesOf(xml: string, tokens: readonly WrittenToken[]): string[] {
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
  // In the caller's code, the first line may directly follow the opening quote of a template literal. It then says
  // nothing about the indentation of the other lines.
  const telling = kept.slice(first > 0 ? 0 : 1).filter((line) => !isBlank(line));
  const isOneTag = first === 0 && !telling.some((line) => line[skipSpace(line, 0)] === "<");
  const shared = isOneTag ? 0 : telling.reduce((least, line) => Math.min(least, skipSpace(line, 0)), Infinity);
  const cut = kept.map((line, index) => isBlank(line) ? "" : line.slice(index === 0 ? skipSpace(line, 0) : shared));
  return cut.map((line, index) => index === cut.length - 1 ? line.trimEnd() : line);
}

/** Replaces each level of the lines' own indentation with `step`, the document's indentation for one level. */
export function withStep(lines: readonly string[], step: string): readonly string[] {
  const indentOf = (line: string): string => line.slice(0, skipSpace(line, 0));
  const startsMarkup = (line: string): boolean => line[skipSpace(line, 0)] === "<";
  const indents = lines.filter(startsMarkup).map(indentOf).filter((indent) => indent !== "");
  const own = indents.reduce((least, indent) => indent.length < least.length ? indent : least, indents[0]);
  if (own === undefined || step === "") return lines;
  let tagIndent = "";
  return lines.map((line) => {
    const indent = indentOf(line);
    if (startsMarkup(line)) tagIndent = indent;
    // A line inside a tag may be aligned with the first attribute, and must then move as the tag does.
    const levels = indent.startsWith(tagIndent) && indent !== tagIndent + own ? tagIndent : indent;
    return levels.replaceAll(own, step) + line.slice(levels.length);
  });
}
