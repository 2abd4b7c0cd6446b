/** Where inserted XML goes, and the white space that goes with it. */

import { ATTRIBUTE_NODE, COMMENT_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { Editable } from "../document/editable.ts";
import { childrenOf, isWords, type LiveNode, markupBeside, type Match, textOf } from "../document/node.ts";
import { cannot } from "../error.ts";
import { marginAfter, marginBefore } from "./lines.ts";
import { scopeIn } from "./scopes.ts";
import type { Style } from "./style.ts";

/** `"instead"` is for `replace`. */
export type At = "start" | "end" | "before" | "after" | "instead";

export interface Placement {
  readonly parent: LiveNode;
  /** The child that the new nodes follow. */
  readonly previous: LiveNode | undefined;
  /** The line end and indentation that start a line here; `""` where no white space may be added. */
  readonly lineBreak: string;
  /** One level of the document's indentation, such as two spaces; `""` if it cannot be told at this place. */
  readonly step: string;
  /** The white space that goes on each side of the XML. */
  readonly before: string;
  readonly after: string;
}

const DEFAULT_INDENT = "  ";

/** The node that is to hold the XML. Throws if the match has no such place. */
export function holderOf(document: Editable, match: Match, at: At): LiveNode {
  const [node] = match;
  const isInside = at === "start" || at === "end";
  const verb = at === "instead" ? "replace" : `insert ${isInside ? "into" : at}`;
  for (const piece of match) document.requireWritten(piece, verb);
  if (isInside ? node.kind > ELEMENT_NODE : node.kind === DOCUMENT_NODE || node.kind === ATTRIBUTE_NODE) {
    throw cannot(`${verb} ${document.describe(node)}`, `it cannot have ${isInside ? "children" : "siblings"}`);
  }
  return isInside ? node : node.parent!;
}

export class Placer {
  readonly #document: Editable;
  readonly #style: Style;
  readonly #addsNoSpace: boolean;

  /** `addsNoSpace` is also for XML that has text outside its elements, and so makes mixed content wherever it goes. */
  constructor(document: Editable, style: Style, addsNoSpace: boolean) {
    this.#document = document;
    this.#style = style;
    this.#addsNoSpace = addsNoSpace;
  }

  place(match: Match, at: At): Placement {
    if (at === "start" || at === "end") return this.#inside(match[0], at);
    if (at === "instead") {
      const { parent, lineBreak, step } = this.#beside(match[0], "before");
      return { parent, previous: match.at(-1), lineBreak, step, before: "", after: "" };
    }
    return this.#beside(at === "before" ? match[0] : match.at(-1)!, at);
  }

  #beside(node: LiveNode, at: "before" | "after"): Placement {
    const parent = node.parent!;
    const lineBreak = node.kind !== TEXT_NODE && this.#isLaidOut(parent) ? this.#lineBreakOf(node, at) : "";
    const step = lineBreak && stepInside(parent, lineBreak.replace(/[\r\n]+/, ""));
    if (at === "before") return { parent, previous: node.previous, lineBreak, step, before: "", after: lineBreak };
    const previous = lineBreak === "" ? node : remarkAfter(node) ?? node;
    return { parent, previous, lineBreak, step, before: lineBreak, after: "" };
  }

  #inside(parent: LiveNode, at: "start" | "end"): Placement {
    const { first, last } = this.#document.inside(parent);
    const isLaidOut = this.#isLaidOut(parent);
    // In the document node, the text at the two ends is the prolog and the final line end, and is stepped over.
    if (isLaidOut || parent.kind === DOCUMENT_NODE) {
      const side = at === "start" ? "next" : "previous";
      let neighbour = at === "start" ? first : last;
      while (neighbour?.kind === TEXT_NODE && (isLaidOut || !isWords(neighbour))) neighbour = neighbour[side];
      // A comment on the line of the start tag is about the parent, and stays there.
      const remark = isLaidOut && at === "start" && neighbour?.kind === COMMENT_NODE &&
        marginBefore(neighbour) === undefined && marginAfter(neighbour) !== undefined;
      if (remark) neighbour = markupBeside(neighbour!, "next") ?? neighbour;
      const placement = neighbour && this.#beside(neighbour, at === "start" ? "before" : "after");
      if (placement && !neighbour!.origin && (placement.lineBreak || parent.kind === DOCUMENT_NODE)) return placement;
      const alone = neighbour === undefined && parent.kind === ELEMENT_NODE && this.#asOnlyChild(parent);
      if (alone) return alone;
    }
    const previous = at === "end" || parent.kind === DOCUMENT_NODE ? last : undefined;
    return { parent, previous, lineBreak: "", step: "", before: "", after: "" };
  }

  /**
   * Places the XML in an element that has no child markup whose indentation could be copied. The XML is indented from
   * `parent` by as much as `parent` is indented from its own parent.
   */
  #asOnlyChild(parent: LiveNode): Placement | undefined {
    const lineEnd = /\r\n?|\n/.exec(childrenOf(parent.inside!).map(textOf).join(""))?.[0];
    const margin = this.#isLaidOut(parent.parent!) ? marginBefore(parent) : undefined;
    if (!lineEnd && !margin?.lineEnd) return undefined;
    const own = margin?.blanks ?? "";
    const step = stepInside(parent.parent!, own) || (own.includes("\t") ? "\t" : DEFAULT_INDENT);
    const closing = (lineEnd ?? margin!.lineEnd) + own;
    const lineBreak = closing + step;
    return { parent, previous: undefined, lineBreak, step, before: lineBreak, after: lineEnd ? "" : closing };
  }

  /**
   * The line end and indentation that start the line of `node`; `""` if the new XML gets no line of its own. It gets
   * one if `node` is first on its line, or if `node` is last on its line and the XML goes after it.
   */
  #lineBreakOf(node: LiveNode, at: "before" | "after"): string {
    let margin = marginBefore(node);
    if (margin === undefined && at === "after" && marginAfter(node) !== undefined) {
      for (let other = node.previous; other !== undefined && margin === undefined; other = other.previous) {
        if (other.kind !== TEXT_NODE) margin = marginBefore(other);
      }
    }
    const lineEnd = margin && (margin.lineEnd || this.#style.lineEnd);
    return lineEnd ? lineEnd + margin!.blanks : "";
  }

  /** Whether white space between the children is mere layout. */
  #isLaidOut(parent: LiveNode): boolean {
    const document = this.#document;
    return !this.#addsNoSpace && !scopeIn(document, parent).preservesSpace && !document.isMixed(parent);
  }
}

/** The comment that ends a node's line, and so is about that node. */
function remarkAfter(node: LiveNode): LiveNode | undefined {
  const next = marginAfter(node) === undefined ? markupBeside(node, "next") : undefined;
  return next?.kind === COMMENT_NODE && !next.origin && marginAfter(next) !== undefined ? next : undefined;
}

/** How much further than `parent` a child with these `blanks` is indented; `""` if that cannot be told. */
function stepInside(parent: LiveNode, blanks: string): string {
  const outer = marginBefore(parent)?.blanks ?? (parent.parent?.kind === DOCUMENT_NODE ? "" : undefined);
  return outer !== undefined && blanks.startsWith(outer) ? blanks.slice(outer.length) : "";
}
