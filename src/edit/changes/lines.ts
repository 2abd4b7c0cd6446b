/** The white space between a node and the ends of its line. It may be spread over several text nodes. */

import { CR, LF, SPACE, TAB } from "../../syntax/chars.ts";
import { normaliseLineEnds } from "../../syntax/references.ts";
import { DOCUMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { Editable } from "../document/editable.ts";
import { childAfter, isText, type LiveNode, spanOf } from "../document/node.ts";

export interface Margin {
  /** The line end on that side of the node; `""` at the start or end of the document. */
  readonly lineEnd: string;
  /** The spaces and tabs between the line end and the node. */
  readonly blanks: string;
}

function isBlankCode(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** Undefined if something else comes before the node on its line. */
export function marginBefore(node: LiveNode): Margin | undefined {
  let blanks = "";
  let piece = node.previous;
  for (; isText(piece); piece = piece.previous) {
    const { source: { text }, from, to } = piece;
    let at = to;
    while (at > from && isBlankCode(text.charCodeAt(at - 1))) at--;
    blanks = text.slice(at, to) + blanks;
    if (at === from) continue;
    const code = text.charCodeAt(at - 1);
    if (code !== LF) return code === CR ? { lineEnd: "\r", blanks } : undefined;
    return { lineEnd: at - 2 >= from && text.charCodeAt(at - 2) === CR ? "\r\n" : "\n", blanks };
  }
  return piece === undefined && node.parent?.kind === DOCUMENT_NODE ? { lineEnd: "", blanks } : undefined;
}

/** Undefined if something else follows the node on its line. */
export function marginAfter(node: LiveNode): Margin | undefined {
  let blanks = "";
  let piece = node.next;
  for (; isText(piece); piece = piece.next) {
    const { source: { text }, from, to } = piece;
    const at = endOfBlanks(piece);
    blanks += text.slice(from, at);
    if (at === to) continue;
    const code = text.charCodeAt(at);
    if (code !== CR) return code === LF ? { lineEnd: "\n", blanks } : undefined;
    return { lineEnd: at + 1 < to && text.charCodeAt(at + 1) === LF ? "\r\n" : "\r", blanks };
  }
  return piece === undefined && node.parent?.kind === DOCUMENT_NODE ? { lineEnd: "", blanks } : undefined;
}

function endOfBlanks({ source: { text }, from, to }: LiveNode): number {
  while (from < to && isBlankCode(text.charCodeAt(from))) from++;
  return from;
}

/**
 * Both margins, if nothing else is on the node's line. Each removal from a crowded line leaves its blanks behind, so the
 * side with fewer of them is asked first: that keeps many removals linear in any order.
 */
export function marginsOf(node: LiveNode): { before: Margin; after: Margin } | undefined {
  let { previous, next } = node;
  for (; isBlanks(next) && isBlanks(previous); next = next!.next) previous = previous!.previous;
  if (isBlanks(next) && marginBefore(node) === undefined) return undefined;
  const after = marginAfter(node);
  const before = after && marginBefore(node);
  return before && { before, after: after! };
}

function isBlanks(piece: LiveNode | undefined): boolean {
  return isText(piece) && endOfBlanks(piece) === piece.to;
}

/** The child after which a new line must start, so that the blanks that follow `previous` stay on their line. */
export function pastBlanks(document: Editable, parent: LiveNode, previous: LiveNode | undefined): LiveNode | undefined {
  const next = childAfter(parent, previous);
  if (!isText(next) || endOfBlanks(next) === next.from) return previous;
  const cut = document.create(TEXT_NODE, spanOf(""), "");
  document.addChild(parent, previous, cut);
  const blanks = marginAfter(cut)?.blanks ?? "";
  trim(document, cut, "next", blanks.length);
  document.revalue(Object.assign(cut, spanOf(blanks)), blanks);
  return cut;
}

/** Removes `count` characters of white space from the text directly before or after `node`. */
export function trim(document: Editable, node: LiveNode, side: "previous" | "next", count: number): void {
  while (count > 0) {
    const piece = node[side]!;
    const length = Math.min(count, piece.to - piece.from);
    count -= length;
    if (length === piece.to - piece.from) {
      document.remove(piece);
      continue;
    }
    const start = side === "next" ? piece.from : piece.to - length;
    const value = document.value(piece);
    if (side === "next") piece.from += length;
    else piece.to -= length;
    if (value === "") continue;
    const cut = normaliseLineEnds(piece.source.text.slice(start, start + length)).length;
    document.revalue(piece, side === "next" ? value.slice(cut) : value.slice(0, -cut));
  }
}
