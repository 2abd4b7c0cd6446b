/** UTF-16, in either byte order. */
import { concat, cutShortIn, type Decoded, type Decoder, invalidIn, NO_BYTES } from "./decoder.ts";

export class Utf16Decoder implements Decoder {
  readonly #decoder: TextDecoder;
  /** Which byte of a unit is the high one. */
  readonly #high: number;
  #held = NO_BYTES;

  constructor(encoding: string) {
    this.#decoder = new TextDecoder(encoding, { ignoreBOM: true });
    this.#high = encoding === "utf-16be" ? 0 : 1;
  }

  decode(input: Uint8Array, final: boolean): Decoded {
    const bytes = concat(this.#held, input);
    let end = bytes.length & ~1;
    if (end > 0 && (bytes[end - 2 + this.#high] & 0xfc) === 0xd8) end -= 2;
    this.#held = bytes.slice(end);
    const text = this.#decoder.decode(bytes.subarray(0, end));
    for (let at = text.indexOf("\uFFFD"); at >= 0; at = text.indexOf("\uFFFD", at + 1)) {
      if (bytes[at * 2 + this.#high] === 0xff) continue;
      return { text: text.slice(0, at), invalid: invalidIn("utf-16", "A surrogate without its other half is") };
    }
    return final && end < bytes.length ? { text, invalid: cutShortIn("utf-16") } : { text };
  }
}
