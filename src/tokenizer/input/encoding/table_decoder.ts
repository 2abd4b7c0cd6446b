/** Decodes an encoding of one or two bytes a character by a table of our own. */
import * as tables from "../../../syntax/encodings/tables.ts";
import { concat, cutShortIn, type Decoded, type Decoder, invalidIn, NO_BYTES } from "./decoder.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { INVALID, LEAD } = tables;

/** How many UTF-16 units go into one call of `String.fromCharCode`. Engines limit the number of arguments. */
const UNITS_AT_ONCE = 4096;

export class TableDecoder implements Decoder {
  readonly #encoding: string;
  readonly #table: Uint16Array;
  #held = NO_BYTES;

  /** `table` has the character of each byte, and of each pair at `first << 8 | second`. */
  constructor(encoding: string, table: Uint16Array) {
    this.#encoding = encoding;
    this.#table = table;
  }

  decode(input: Uint8Array, final: boolean): Decoded {
    const bytes = concat(this.#held, input);
    const table = this.#table;
    const units = new Uint16Array(bytes.length);
    let length = 0;
    let at = 0;
    for (; at < bytes.length; at++) {
      let unit = table[bytes[at]];
      if (unit === LEAD) {
        if (at + 1 === bytes.length) break;
        unit = table[bytes[at] << 8 | bytes[++at]];
      }
      if (unit === INVALID) return { text: textOf(units, length), invalid: invalidIn(this.#encoding) };
      units[length++] = unit;
    }
    this.#held = at === bytes.length ? NO_BYTES : bytes.slice(at);
    const text = textOf(units, length);
    return final && at < bytes.length ? { text, invalid: cutShortIn(this.#encoding) } : { text };
  }
}

function textOf(units: Uint16Array, length: number): string {
  const parts: string[] = [];
  for (let at = 0; at < length; at += UNITS_AT_ONCE) {
    parts.push(Reflect.apply(String.fromCharCode, null, units.subarray(at, Math.min(at + UNITS_AT_ONCE, length))));
  }
  return parts.join("");
}
