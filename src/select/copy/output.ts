/** Output that is copied from a window of bytes, with no string made on the way. */
import * as chars from "../../syntax/chars.ts";
import type { ReaderTraits } from "../../tokenizer/options.ts";
import { ATTRIBUTE, CDATA, type Tape } from "../../tokenizer/tape.ts";
import { Piece } from "../../writer/output.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { AMPERSAND, CR, GREATER, LESS, LF, QUOTE, SEMICOLON, SPACE, TAB } = chars;

/** What a copier gives for an element that is unusual in any way, or that goes on in the next tape. */
export const DECLINED = -1;

/** For the reader. The longer a window, the fewer records it cuts. */
export const COPYING: ReaderTraits = { valuesOnly: true, byteWindow: 384 << 10 };

/** The most bytes that a spelling may have for one character, as in `&quot;`. */
const LONGEST_SPELLING = 6;
/** Several bytes are stored at once, so this many may be written past the end. */
const SLACK = 16;

const encoder = /* @__PURE__ */ new TextEncoder();

/** The bytes that the tokens of the tape point into. Undefined if the window is text. */
export function windowOf(tape: Tape): Uint8Array | undefined {
  return tape.bytes?.resident().input;
}

/** Whether a value is written as white space alone. */
export function isBlankIn(tape: Tape, window: Uint8Array, token: number): boolean {
  for (let at = tape.startOf(token), end = tape.endOf(token); at < end; at++) if (window[at] > SPACE) return false;
  return true;
}

/** How a format writes the ASCII characters of a value. All others stand for themselves. */
export class Spelling {
  /** By byte, 1 if it is more than copied: it has a replacement, or may mean something else in XML. */
  readonly stops: Uint8Array = new Uint8Array(256);
  readonly replacements: (Piece | undefined)[] = [];

  /** `replace` gives undefined for a character that needs no care. Only text may have its line feeds and tabs copied. */
  constructor(replace: (character: string) => string | undefined, isOnlyForText = false) {
    for (let code = 0; code < 128; code++) {
      const replacement = replace(String.fromCharCode(code));
      this.replacements.push(replacement === undefined ? undefined : new Piece(replacement));
      if (replacement !== undefined || code === CR || code === AMPERSAND || code < SPACE && !isOnlyForText) {
        this.stops[code] = 1;
      }
    }
  }

  /** The spelling that `escape` gives. */
  static of(escape: (text: string) => string, isOnlyForText = false): Spelling {
    return new Spelling((character) => escape(character) === character ? undefined : escape(character), isOnlyForText);
  }
}

export const IN_JSON: Spelling = /* @__PURE__ */ Spelling.of((text) => JSON.stringify(text).slice(1, -1));

export class ByteOutput {
  bytes: Uint8Array = new Uint8Array(0);
  /** Making it smaller takes back what was written. */
  length = 0;
  #view: DataView = new DataView(this.bytes.buffer);
  /** The latest window, and a view of it that may be read past its end. */
  #window = this.bytes;
  #windowView = this.#view;

  /** Gives what was written, which is valid until the next write, and starts afresh. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  byte(byte: number): void {
    this.#reserve(1)[this.length++] = byte;
  }

  /** Writes a byte at `index`, before those that are there. */
  insert(index: number, byte: number): void {
    this.#reserve(1).copyWithin(index + 1, index, this.length++)[index] = byte;
  }

  piece({ length, first, second, rest }: Piece): void {
    this.#reserve(length);
    const view = this.#view;
    const at = this.length;
    view.setFloat64(at, first, true);
    view.setFloat64(at + 8, second, true);
    if (length > 16) { for (let i = 0; i < rest.length; i++) view.setFloat64(at + 16 + 8 * i, rest[i], true); }
    this.length = at + length;
  }

  append(bytes: Uint8Array): void {
    this.#reserve(bytes.length).set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Writes a stretch of the window as it is. */
  copy(window: Uint8Array, from: number, to: number): void {
    if (to - from > 256) return this.append(window.subarray(from, to));
    this.#reserve(to - from);
    const source = this.#viewOf(window);
    const view = this.#view;
    let at = this.length;
    this.length += to - from;
    for (; from < to; from += 4, at += 4) view.setInt32(at, source.getInt32(from, true), true);
  }

  text(text: string): void {
    const bytes = this.#reserve(3 * text.length);
    let index = 0;
    if (text.length <= 32) {
      for (let code; index < text.length && (code = text.charCodeAt(index)) < 128; index++) bytes[this.length++] = code;
    }
    if (index < text.length) this.length += encoder.encodeInto(text.slice(index), bytes.subarray(this.length)).written;
  }

  /**
   * Writes the value of an attribute, text or CDATA token, with its references decoded and its white space normalised.
   * Tells whether the spelling replaced anything.
   */
  value(tape: Tape, window: Uint8Array, token: number, spelling: Spelling): boolean {
    const end = tape.endOf(token);
    let from = tape.startOf(token);
    this.#reserve(LONGEST_SPELLING * (end - from));
    from = this.#copyUntilStop(this.#viewOf(window), from, end, spelling.stops);
    return from < end && this.#restOfValue(window, from, end, tape.kind(token), spelling);
  }

  /** As `value`, in double quotes. */
  quoted(tape: Tape, window: Uint8Array, token: number, spelling: Spelling): void {
    this.byte(QUOTE);
    this.value(tape, window, token, spelling);
    this.byte(QUOTE);
  }

  /** Copies four bytes at a time. Gives the index of the first stop, or else `end`. */
  #copyUntilStop(source: DataView, from: number, end: number, stops: Uint8Array): number {
    const view = this.#view;
    const shift = this.length - from;
    for (; from < end; from += 4) {
      const word = source.getInt32(from, true);
      view.setInt32(from + shift, word, true);
      const found = stops[word & 255] | stops[word >> 8 & 255] << 1 | stops[word >> 16 & 255] << 2 |
        stops[word >>> 24] << 3;
      if (found === 0) continue;
      from += 31 - Math.clz32(found & -found);
      break;
    }
    from = Math.min(from, end);
    this.length = from + shift;
    return from;
  }

  #restOfValue(window: Uint8Array, from: number, end: number, kind: number, spelling: Spelling): boolean {
    let isReplaced = false;
    for (; from < end; from = this.#copyUntilStop(this.#windowView, from, end, spelling.stops)) {
      let code = window[from++];
      if (code === AMPERSAND && kind !== CDATA) {
        const start = from;
        while (window[from++] !== SEMICOLON);
        code = referredTo(window, start, from - 1);
      } else if (code === CR || code === LF || code === TAB) {
        if (code === CR && from < end && window[from] === LF) from++;
        code = kind === ATTRIBUTE ? SPACE : code === CR ? LF : code;
      }
      if (code >= 128) this.text(String.fromCodePoint(code));
      else if (spelling.replacements[code] === undefined) this.byte(code);
      else {
        this.piece(spelling.replacements[code]!);
        isReplaced = true;
      }
    }
    return isReplaced;
  }

  #viewOf(window: Uint8Array): DataView {
    if (window !== this.#window) this.#windowView = new DataView((this.#window = window).buffer, window.byteOffset);
    return this.#windowView;
  }

  #reserve(count: number): Uint8Array {
    if (this.length + count + SLACK > this.bytes.length) this.#grow(count + SLACK);
    return this.bytes;
  }

  #grow(count: number): void {
    const written = this.bytes.subarray(0, this.length);
    (this.bytes = new Uint8Array(2 * (this.length + count))).set(written);
    this.#view = new DataView(this.bytes.buffer);
  }
}

/** The code point of the reference whose name is at `start`. The kernel lets only predefined entities into a value. */
function referredTo(window: Uint8Array, start: number, end: number): number {
  switch (String.fromCharCode(window[start])) {
    case "l":
      return LESS;
    case "g":
      return GREATER;
    case "q":
      return QUOTE;
    case "a":
      return end - start === "amp".length ? AMPERSAND : chars.APOSTROPHE;
  }
  let code = 0;
  const isHex = window[start + 1] === 0x78;
  for (let at = start + (isHex ? 2 : 1); at < end; at++) {
    // The low bits of a letter count from 1.
    code = code * (isHex ? 16 : 10) + (window[at] & 15) + (window[at] > 0x39 ? 9 : 0);
  }
  return code;
}

/** A piece of output for each name of one input, such as `<name` or `"name":`. */
export class NamePieces {
  readonly #pieces: (Piece | undefined)[] = [];
  readonly #spell: (qname: string) => string;

  constructor(spell: (qname: string) => string) {
    this.#spell = spell;
  }

  /** In a window of bytes, every name is in the reader's table, so its reference lasts. */
  of(tape: Tape, token: number): Piece {
    return this.#pieces[tape.nameReference(token)] ?? this.#learn(tape, token);
  }

  #learn(tape: Tape, token: number): Piece {
    const reference = tape.nameReference(token);
    while (this.#pieces.length < reference) this.#pieces.push(undefined);
    return this.#pieces[reference] = new Piece(this.#spell(tape.name(token).qname));
  }
}
