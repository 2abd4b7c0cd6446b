/** The white space between a node and the ends of its line. It may be spread over several text nodes. */

import { CR, LF, SPACE, TAB } from "../../syntax/chars.ts";
import { normaliseLineEnds } from "../../syntax/references.ts";
import type { LiveDocument } from "../document/document.ts";
import { isText, type LiveNode, textOf } from "../document/node.ts";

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
  return piece === undefined && node.parent?.id === 0 ? { lineEnd: "", blanks } : undefined;
}

/** Undefined if something else follows the node on its line. */
export function marginAfter(node: LiveNode): Margin | undefined {
  let blanks = "";
  let piece = node.next;
  for (; isText(piece); piece = piece.next) {
    const [, more, lineEnd] = /^([ \t]*)(\r\n?|\n|$)?/.exec(textOf(piece))!;
    blanks += more;
    if (lineEnd) return { lineEnd, blanks };
    if (more.length < piece.to - piece.from) return undefined;
  }
  return piece === undefined && node.parent?.id === 0 ? { lineEnd: "", blanks } : undefined;
}

/** Removes `count` characters of white space from the text directly before or after `node`. */
export function trim(document: LiveDocument, node: LiveNode, side: "previous" | "next", count: number): void {
  while (count > 0) {
    const piece = node[side]!;
    const length = Math.min(count, piece.to - piece.from);
    count -= length;
    if (length === piece.to - piece.from) {
      document.remove(piece);
      continue;
    }
    const start = side === "next" ? piece.from : piece.to - length;
    const cut = normaliseLineEnds(piece.source.text.slice(start, start + length)).length;
    const value = document.store.value(piece.id);
    if (side === "next") piece.from += length;
    else piece.to -= length;
    document.revalue(piece, side === "next" ? value.slice(cut) : value.slice(0, -cut));
  }
}
