/**
 * The short way for the commonest edit, which sets or removes one attribute without a prefix: the start tag gets a
 * patch, and is not cut into nodes. Whatever is out of the ordinary is left to the rules of `changes/`.
 */

import { EQUALS, isSpace, SPACE } from "../../syntax/chars.ts";
import { NO_BYTES } from "../../tokenizer/input/encoding/decoder.ts";
import { asEditError, type Edit } from "../edit.ts";
import type { Patch } from "./document.ts";
import type { Passage } from "./passage.ts";

export const NO_CHANGE: Patch = { from: 0, to: 0, bytes: NO_BYTES };

export class Patcher {
  readonly #passage: Passage;
  readonly #qname: string;
  /** Undefined for a removal. */
  readonly #value: string | undefined;
  /** By the code of the quote: the value, and the whole attribute. */
  readonly #spellings: [value: Uint8Array, whole: Uint8Array][] = [];

  constructor(passage: Passage, edit: Edit, qname: string) {
    this.#passage = passage;
    this.#qname = qname;
    this.#value = edit.verb === "set" ? edit.valueFor() as string : undefined;
  }

  /** `attribute` is the token of the attribute, or -1 if it is to be added. Gives undefined to take the long way. */
  patch(tag: number, attribute: number): Patch | undefined {
    const passage = this.#passage;
    const { tape, units } = passage.reader;
    const value = this.#value;
    const token = attribute >= 0 ? attribute : tape.previous(tape.after(tag));
    if (token === tag) return undefined;
    const from = passage.offsets.of(tape.startOf(token) - 1) + 1;
    const quote = units.charCodeAt(from - 1);
    const to = units.after(quote, from) - 1;
    if (attribute >= 0 && value !== undefined) {
      const isSame = (!tape.isVerbatim(token) || to - from === value.length) && tape.view(token) === value;
      return isSame ? NO_CHANGE : { from, to, bytes: this.#spelling(quote)[0] };
    }
    const space = from - tape.name(token).qname.length - ' ="'.length;
    const isPlain = units.charCodeAt(from - 2) === EQUALS && units.charCodeAt(space) === SPACE;
    if (!isPlain || isSpace(units.charCodeAt(space - 1)) || isSpace(units.charCodeAt(from - 3))) return undefined;
    return value === undefined
      ? { from: space, to: to + 1, bytes: NO_BYTES }
      : { from: to + 1, to: to + 1, bytes: this.#spelling(quote)[1] };
  }

  #spelling(code: number): [Uint8Array, Uint8Array] {
    if (this.#spellings[code] !== undefined) return this.#spellings[code];
    const { style } = this.#passage;
    const quote = String.fromCharCode(code);
    try {
      const value = style.attribute(this.#value!, this.#qname, quote);
      const whole = ` ${this.#qname}=${quote}${value}${quote}`;
      return this.#spellings[code] = [style.encoding.encode(value), style.encoding.encode(whole)];
    } catch (error) {
      throw asEditError(error);
    }
  }
}
