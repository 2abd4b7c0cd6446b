/** Decides, for the white space before each piece of markup, whether it is kept or replaced by an indent. */
import type { Piece, Spacer } from "./spacer.ts";

/** How many characters past its start tag an element is searched for text, which would make it mixed content. */
export const LOOKAHEAD = 1 << 20;
/** A deep document's indents can outgrow the longest string, so output is kept in parts of about this length. */
const PART = 1 << 16;

/** An element, or the document around the root. */
interface Container {
  readonly parent: Container | undefined;
  /** -1 for the document. */
  readonly depth: number;
  readonly start: number;
  /** Its white space is content. */
  keep: boolean;
  /** `keep` is decided, so the element's white space can be written out. */
  settled: boolean;
  hasElements: boolean;
}

interface OwnedPiece extends Piece {
  /** The element, or the document, in which the piece's trailing white space stands. */
  readonly owner: Container;
  /** For a run of elements: what it becomes, unless the owner's white space is content. */
  readonly indented?: string;
}

export class Indenter {
  readonly #spacer: Spacer;
  #open: Container = { parent: undefined, depth: -1, start: 0, keep: false, settled: false, hasElements: false };
  /** The pieces from `#next` on are not written yet: each waits until its owner and all earlier owners are settled. */
  #waiting: OwnedPiece[] = [];
  #next = 0;
  #offset = 0;
  #atStart = true;
  readonly #parts: string[] = [];
  #output = "";

  constructor(spacer: Spacer) {
    this.#spacer = spacer;
  }

  /** The depth of the elements that would start next. */
  get depth(): number {
    return this.#open.depth + 1;
  }

  /** The white space of the open element is known to be content. */
  get keepsContent(): boolean {
    return this.#open.keep;
  }

  /** In this and the next methods, `before` is the source from the start of the previous markup up to this one. */
  startTag(before: string): void {
    const parent = this.#open;
    parent.hasElements = true;
    this.markup(before, "start tag");
    const start = this.#offset;
    this.#open = { parent, depth: parent.depth + 1, start, keep: false, settled: false, hasElements: false };
  }

  /** Takes whole elements at once. `source` is theirs up to the start of their last tag, and `indented` replaces it. */
  run(before: string, source: string, indented: string): void {
    this.#open.hasElements = true;
    this.markup(before, "start tag");
    this.#add({ text: source, owner: this.#open, depth: 0, next: "other", indented });
  }

  /** `before` is undefined for `<a/>`, which has no end tag. */
  endElement(before: string | undefined): void {
    const element = this.#open;
    element.settled = true;
    this.#open = element.parent!;
    if (before !== undefined) this.#add({ text: before, owner: element, depth: element.depth, next: "other" });
  }

  markup(before: string, next: Piece["next"] = "other"): void {
    this.#add({ text: before, owner: this.#open, depth: this.#open.depth + 1, next });
  }

  /** Leaves the rest of the open element alone. Returns false if its beginning is already indented. */
  keepContent(): boolean {
    const element = this.#open;
    const inTime = !element.settled || element.keep || !element.hasElements;
    element.keep = element.settled = true;
    return inTime;
  }

  /** `rest` is the source from the last markup on. */
  end(rest: string): void {
    this.#open.settled = true;
    this.#add({ text: rest, owner: this.#open, depth: 0, next: "nothing" });
  }

  /** Gives up on a broken document: what is undecided stays as it was. */
  abandon(): void {
    for (let open: Container | undefined = this.#open; open; open = open.parent) {
      open.keep ||= !open.settled;
      open.settled = true;
    }
    // A comment waits for the piece after it.
    this.#add({ text: "", owner: { ...this.#open, keep: true }, depth: 0, next: "nothing" });
  }

  /** Moves the text that is ready to `parts`. */
  takeOutput(parts: string[]): string[] {
    if (this.#output !== "") this.#endPart();
    for (const part of this.#parts.splice(0)) parts.push(part);
    return parts;
  }

  #endPart(): void {
    this.#parts.push(this.#output);
    this.#output = "";
  }

  #add(piece: OwnedPiece): void {
    this.#spacer.notice(piece.text);
    this.#offset += piece.text.length;
    this.#waiting.push(piece);
    this.#release();
  }

  #release(): void {
    for (; this.#next < this.#waiting.length; this.#next++) {
      const piece = this.#waiting[this.#next];
      const { owner } = piece;
      owner.keep ||= owner.parent?.keep === true;
      owner.settled ||= owner.keep || this.#offset - owner.start > LOOKAHEAD;
      const following = this.#waiting[this.#next + 1];
      if (!owner.settled || piece.next === "comment" && !following) break;
      this.#output += this.#render(piece, following);
      if (this.#output.length >= PART) this.#endPart();
      this.#atStart = false;
    }
    if (this.#next * 2 > this.#waiting.length) {
      this.#waiting = this.#waiting.slice(this.#next);
      this.#next = 0;
    }
  }

  #render(piece: OwnedPiece, following: Piece | undefined): string {
    const { keep, hasElements, parent } = piece.owner;
    if (this.#atStart || keep || !hasElements && parent) return this.#spacer.kept(piece);
    if (piece.indented === undefined) return this.#spacer.spaced(piece, !parent, following);
    this.#spacer.pass(piece.text);
    return piece.indented;
  }
}
