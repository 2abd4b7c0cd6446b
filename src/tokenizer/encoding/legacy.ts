/** The encodings that are not Unicode. */
import { cutShortIn, type Decoded, type Decoder, invalidIn } from "./decoder.ts";

export class LegacyDecoder implements Decoder {
  readonly #encoding: string;
  readonly #decoder: TextDecoder;

  constructor(encoding: string) {
    this.#encoding = encoding;
    this.#decoder = new TextDecoder(encoding);
  }

  decode(bytes: Uint8Array, final: boolean): Decoded {
    const text = this.#decoder.decode(bytes, { stream: true });
    const at = text.indexOf("\uFFFD");
    if (at >= 0) return { text: text.slice(0, at), invalid: invalidIn(this.#encoding) };
    return final && this.#decoder.decode() !== "" ? { text, invalid: cutShortIn(this.#encoding) } : { text };
  }
}
