/** Writes the white space before each piece of markup, in the style that was asked for. */
import { isSpace } from "../../../syntax/chars.ts";
import { joinTagLines, lineStart, moveTagLines } from "./tag_lines.ts";

export interface Style {
  /** The white space for one level. */
  readonly indent: string;
  readonly minify: boolean;
  readonly keepBlankLines: boolean;
}

/** Source text from the start of one piece of markup up to the next, which is the one that is described here. */
export interface Piece {
  readonly text: string;
  readonly depth: number;
  readonly next: "start tag" | "comment" | "other" | "nothing";
}

const LINE_BREAK = /\r\n?|\n/g;

/** The white space at the end of the text. */
function gapOf(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(end);
}

/** Is given every piece of a document, in order. */
export class Spacer {
  readonly #style: Style;
  #newline: string | undefined;
  /** The column in the source at which the next piece starts. */
  #column = 0;
  /** If the next piece starts with a tag that has moved: the white space that its line starts with. */
  #margin: string | undefined;

  constructor(style: Style) {
    this.#style = style;
  }

  /** New line breaks are of the kind that the source has first. */
  notice(text: string): void {
    this.#newline ??= /\r\n?|\n/.exec(text)?.[0];
  }

  /** The usual white space before a tag at a depth. Undefined if it is not known yet, or depends on the source's. */
  usualGap(depth: number): string | undefined {
    const { minify, indent, keepBlankLines } = this.#style;
    return minify ? "" : keepBlankLines ? undefined : this.#newline && this.#newline + indent.repeat(depth);
  }

  /** The piece with the white space that it has. */
  kept({ text }: Piece): string {
    const { minify, indent } = this.#style;
    const column = this.#column;
    const margin = this.#margin;
    if (!this.pass(text) || margin === undefined) return text;
    return minify ? joinTagLines(text) : moveTagLines(text, column, margin, indent);
  }

  /** Moves past source text, and tells whether it has a line break. */
  pass(text: string): boolean {
    const start = lineStart(text);
    this.#column = start > 0 ? text.length - start : this.#column + text.length;
    this.#margin = undefined;
    return start > 0;
  }

  /** The piece with new white space at its end. `following` is the next piece, which a comment needs. */
  spaced(piece: Piece, isOutsideRoot: boolean, following: Piece | undefined): string {
    const text = this.kept(piece);
    const old = gapOf(text);
    const gap = this.#gap(piece, old, isOutsideRoot, following);
    if (piece.next === "start tag" && (gap !== old || this.#style.minify)) this.#margin = gap.slice(lineStart(gap));
    return gap === old ? text : text.slice(0, text.length - old.length) + gap;
  }

  #gap({ depth, next }: Piece, old: string, isOutsideRoot: boolean, following: Piece | undefined): string {
    const { minify, indent, keepBlankLines } = this.#style;
    const newline = this.#newline ??= "\n";
    if (minify) return next === "nothing" ? newline : "";
    if (lineStart(old) > 0) {
      if (isOutsideRoot) return old;
      if (keepBlankLines) return newline.repeat(old.match(LINE_BREAK)!.length) + indent.repeat(depth);
    } else if (next === "comment" && (old !== "" || lineStart(gapOf(following?.text ?? "")) > 0)) {
      // A comment that follows a space, or that ends its line, is about what stands before it.
      return old;
    }
    return newline + indent.repeat(depth);
  }
}
