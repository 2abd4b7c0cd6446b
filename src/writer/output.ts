/**
 * The serialiser's buffer. It holds UTF-8, whatever the output's encoding: storing bytes while they are checked is
 * several times faster than testing strings, joining them and flattening the result.
 */

import * as chars from "../syntax/chars.ts";
import { pieceEnd } from "./encodings.ts";
import { decode, encodeInto } from "./utf8.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { codeAt } = chars;

const WORD = 8;
/** A store of whole words may write this many bytes past the end of the data, so the buffer keeps that much spare. */
const SLACK = 2 * WORD;
/** The most bytes that one code unit becomes: `&quot;`. */
const WIDEST = 6;
/** Longer text is worked on in blocks of this length, so that the room kept for the worst case stays small. */
const BLOCK = 2048;
/** From this length on, a call of `encodeInto` costs less than it saves. */
const NATIVE_LENGTH = 96;
/**
 * After a character that needs a reference, at least this many code units are written one by one, since such characters
 * tend to come close together, as in `<b>`.
 */
const SHORTEST_STRETCH = 32;

/**
 * Markup that is written often, such as `</item>`, packed into doubles so that one store copies eight bytes. An engine
 * may change the bits of a NaN, but none of these doubles is one: a NaN's last byte would have to be 0x7F or 0xFF.
 */
export class Piece {
  // The initial values fix the fields' types. V8 checks the type at every load of a field that starts as `undefined`.
  readonly length: number = 0;
  readonly first: number = 0.5;
  readonly second: number = 0.5;
  readonly rest: number[] = [];

  constructor(markup: string) {
    const fits = markup.length * 3 + SLACK <= scratch.length;
    const bytes = fits ? scratch : new Uint8Array(markup.length * 3 + SLACK);
    const view = fits ? scratchView : new DataView(bytes.buffer);
    // For short ASCII, a loop is several times faster than the calls of `encodeInto` and `fill`.
    let length = 0;
    for (; length < markup.length && markup.charCodeAt(length) <= 0x7f; length++) {
      bytes[length] = markup.charCodeAt(length);
    }
    if (length < markup.length) length = encodeInto(markup, bytes).written;
    for (let at = length; at < length + SLACK; at++) bytes[at] = 0x20;
    this.length = length;
    this.first = view.getFloat64(0, true);
    this.second = view.getFloat64(WORD, true);
    for (let at = 2 * WORD; at < this.length; at += WORD) this.rest.push(view.getFloat64(at, true));
  }
}

const scratch = /* @__PURE__ */ new Uint8Array(512);
const scratchView = /* @__PURE__ */ new DataView(scratch.buffer);

/** Tables that say how ordinary characters are written in one context, such as text or an attribute value. */
export interface Spelling {
  /** 1 for each ASCII character that stands for itself. All from U+0020 to U+007E do, but for `"&<>`. */
  readonly plain: Uint8Array;
  /** The reference for each other ASCII character. Undefined if the character needs the `Escaper`. */
  readonly references: readonly (Piece | undefined)[];
  /** Every character of XML above ASCII stands for itself. */
  readonly unicode: boolean;
}

const VERBATIM: Spelling = { plain: /* @__PURE__ */ new Uint8Array(128).fill(1), references: [], unicode: true };

const NO_MEMORY: DataView<ArrayBuffer> = /* @__PURE__ */ new DataView(new ArrayBuffer(0));
const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const SMALLEST = 2048;
const LARGEST_SPARE = 1 << 17;
/** The memory of the output that was emptied last. Allocating takes longer than writing a small message. */
let spare: { bytes: Uint8Array<ArrayBuffer>; view: DataView<ArrayBuffer> } | undefined;

export class Output {
  /** The number of bytes in the buffer. Setting it to an earlier value discards what has been added since. */
  length = 0;
  #bytes = NO_BYTES;
  #view = NO_MEMORY;
  /** The length up to which words may be stored. */
  #limit = -1;

  byte(code: number): void {
    const at = this.length;
    if (at >= this.#limit) this.#grow(1);
    this.#bytes[at] = code;
    this.length = at + 1;
  }

  piece(piece: Piece): void {
    const at = this.length;
    const end = at + piece.length;
    if (end > this.#limit) this.#grow(piece.length);
    const view = this.#view;
    view.setFloat64(at, piece.first, true);
    view.setFloat64(at + WORD, piece.second, true);
    if (piece.length > 2 * WORD) this.#words(piece.rest, at + 2 * WORD);
    this.length = end;
  }

  /** Adds markup that has been checked. */
  markup(markup: string): void {
    this.spell(markup, VERBATIM);
  }

  /** Adds the text if `spelling` covers all of it. If not, it gives `false`, and may have added a part. */
  spell(text: string, spelling: Spelling): boolean {
    // The sum tells V8 that this is a string, whose length it then need not look up by the string's form.
    const { length } = "" + text;
    return length < NATIVE_LENGTH ? this.#spellUnits(text, length, spelling) : this.#spellBlocks(text, spelling);
  }

  /** Empties the buffer into a string. */
  takeText(): string {
    return this.length === 0 ? "" : this.take(Infinity, decode)[0];
  }

  /**
   * Empties the buffer into chunks of at most `size` bytes, without splitting a character: one that is longer than
   * `size` becomes a chunk by itself. `copy` must not keep the bytes that it is given, since their memory is reused.
   */
  take<Chunk>(size: number, copy: (bytes: Uint8Array) => Chunk): Chunk[] {
    const bytes = this.#bytes;
    const { length } = this;
    const chunks: Chunk[] = [];
    for (let start = 0, end = 0; start < length; start = end) {
      end = Math.min(start + size, length);
      while (end < length && isContinuation(bytes[end])) end--;
      if (end === start) {
        do end++; while (end < length && isContinuation(bytes[end]));
      }
      chunks.push(copy(bytes.subarray(start, end)));
    }
    this.length = 0;
    if (bytes.length <= LARGEST_SPARE || length < bytes.length / 4) this.#release();
    return chunks;
  }

  #words(words: readonly number[], at: number): void {
    for (let i = 0; i < words.length; i++) this.#view.setFloat64(at + i * WORD, words[i], true);
  }

  #spellUnits(text: string, count: number, spelling: Spelling): boolean {
    const at = this.length;
    if (at + count * WIDEST > this.#limit) this.#grow(count * WIDEST);
    const bytes = this.#bytes;
    const { plain } = spelling;
    for (let i = 0; i < count; i++) {
      const code = codeAt(text, i);
      if (code > 0x7f || plain[code] === 0) return this.#spellRest(text, i, count, at + i, spelling);
      bytes[at + i] = code;
    }
    this.length = at + count;
    return true;
  }

  /** Goes on from the first character that is not plain ASCII. Inside `#spellUnits`, this code would slow the loop. */
  #spellRest(text: string, from: number, to: number, at: number, { plain, references, unicode }: Spelling): boolean {
    const bytes = this.#bytes;
    for (let i = from; i < to; i++) {
      const code = codeAt(text, i);
      if (code <= 0x7f) {
        if (plain[code] === 1) bytes[at++] = code;
        else {
          const reference = references[code];
          if (reference === undefined) return false;
          this.#view.setFloat64(at, reference.first, true);
          at += reference.length;
        }
      } else if (!unicode) return false;
      else if (code <= 0x7ff) {
        bytes[at++] = 0xc0 | code >> 6;
        bytes[at++] = 0x80 | code & 0x3f;
      } else if (code < 0xd800 || (code >= 0xe000 && code <= 0xfffd)) {
        bytes[at++] = 0xe0 | code >> 12;
        bytes[at++] = 0x80 | code >> 6 & 0x3f;
        bytes[at++] = 0x80 | code & 0x3f;
      } else {
        const point = text.codePointAt(i++)!;
        if (point <= 0xffff) return false;
        bytes[at++] = 0xf0 | point >> 18;
        bytes[at++] = 0x80 | point >> 12 & 0x3f;
        bytes[at++] = 0x80 | point >> 6 & 0x3f;
        bytes[at++] = 0x80 | point & 0x3f;
      }
    }
    this.length = at;
    return true;
  }

  /**
   * Adds long text. `encodeInto` copies each run of plain characters. The character that ends a run, and a stretch of
   * the text after it, go through `#spellUnits`.
   */
  #spellBlocks(text: string, spelling: Spelling): boolean {
    let stretch = SHORTEST_STRETCH;
    for (let start = 0; start < text.length;) {
      const block = text.slice(start, pieceEnd(text, start, BLOCK));
      const copied = this.#copyPlain(block, spelling);
      start += copied;
      if (copied === block.length) continue;
      // While the plain runs are too short to pay for `encodeInto`, the stretch before the next try keeps growing.
      stretch = copied >= NATIVE_LENGTH ? SHORTEST_STRETCH : Math.min(4 * stretch, BLOCK);
      const end = pieceEnd(text, start, stretch);
      if (!this.#spellUnits(text.slice(start, end), end - start, spelling)) return false;
      start = end;
    }
    return true;
  }

  /** Adds the plain characters that the block starts with, if it is all ASCII. Gives their number. */
  #copyPlain(block: string, spelling: Spelling): number {
    const at = this.length;
    const end = at + block.length;
    if (block.charCodeAt(0) > 0x7f || block.charCodeAt(block.length >> 1) > 0x7f) return 0;
    if (end > this.#limit) this.#grow(block.length);
    if (encodeInto(block, this.#bytes.subarray(at, end)).read < block.length) return 0;
    this.length = spelling === VERBATIM ? end : this.#endOfPlain(at, end, spelling.plain);
    return this.length - at;
  }

  /**
   * The index of the first byte that is not plain, or `end`. The bytes must be ASCII. They are tested sixteen at a
   * time, and looked up one by one only where `suspects` finds something.
   */
  #endOfPlain(start: number, end: number, plain: Uint8Array): number {
    const view = this.#view;
    const bytes = this.#bytes;
    for (let at = start; at < end; at += 16) {
      const found = suspects(view.getInt32(at, true)) | suspects(view.getInt32(at + 4, true)) |
        suspects(view.getInt32(at + 8, true)) | suspects(view.getInt32(at + 12, true));
      if ((found & HIGH_BITS) === 0) continue;
      for (let i = at; i < at + 16 && i < end; i++) if (plain[bytes[i]] === 0) return i;
    }
    return end;
  }

  #grow(more: number): void {
    const needed = this.length + more + SLACK;
    const old = this.#bytes;
    if (spare !== undefined && spare.bytes.length >= needed) {
      ({ bytes: this.#bytes, view: this.#view } = spare);
      spare = undefined;
    } else {
      this.#bytes = new Uint8Array(Math.max(needed, old.length * 2, SMALLEST));
      this.#view = new DataView(this.#bytes.buffer);
    }
    if (this.length > 0) this.#bytes.set(old.subarray(0, this.length));
    this.#limit = this.#bytes.length - SLACK;
  }

  #release(): void {
    const bytes = this.#bytes;
    if (bytes.length <= LARGEST_SPARE && bytes.length > (spare?.bytes.length ?? 0)) spare = { bytes, view: this.#view };
    this.#bytes = NO_BYTES;
    this.#view = NO_MEMORY;
    this.#limit = -1;
  }
}

const HIGH_BITS = 0x80808080 | 0;

/** Has one of `HIGH_BITS` if any of the four ASCII bytes is a control character, U+007F or one of `"&<>`. */
function suspects(word: number): number {
  return (word - 0x20202020) | (word + 0x01010101) | (((word | 0x02020202) ^ 0x3e3e3e3e) - 0x01010101) |
    (((word | 0x04040404) ^ 0x26262626) - 0x01010101);
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}
