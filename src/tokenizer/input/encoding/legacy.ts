/**
 * Decoders for the encodings that are not Unicode. Every runtime must give the results of the WHATWG Encoding Standard,
 * so Node's `TextDecoder`, which departs from it, is corrected or replaced by a table.
 */
import { cutShortIn, type Decoded, type Decoder, invalidIn } from "./decoder.ts";
import { PAIR_BUILDERS } from "./pair_tables.ts";
import { TableDecoder } from "./table_decoder.ts";
import { tableOf } from "../../../syntax/encodings/tables.ts";

const STREAM = { stream: true };

/** By encoding, a function that corrects the characters which Node's decoder gives and the standard's never does. */
const MENDS: Readonly<Record<string, (text: string) => string>> = {
  "big5": (text) => text.replace(/[\x80\uE000-\uF8FF]/g, "\uFFFD").replaceAll("\u2593", "\uFFED"),
  "euc-jp": (text) => text.replace(/[\x80-\x9F]/g, "\uFFFD"),
};

const NO_HKSCS = "This runtime cannot decode the extensions of Big5, such as Hong Kong's; convert the input to UTF-8";

export function legacyDecoder(encoding: string): Decoder {
  const table = tableOf(encoding, PAIR_BUILDERS);
  if (table !== undefined) return new TableDecoder(encoding, table);
  return encoding === "gbk" || encoding === "gb18030" ? new GbDecoder(encoding) : new PlatformDecoder(encoding);
}

class PlatformDecoder implements Decoder {
  readonly #encoding: string;
  protected readonly decoder: TextDecoder;

  constructor(encoding: string, label: string = encoding) {
    this.#encoding = encoding;
    this.decoder = new TextDecoder(label, { ignoreBOM: true });
  }

  decode(bytes: Uint8Array, final: boolean): Decoded {
    const decoded = this.decoder.decode(bytes, STREAM);
    const text = MENDS[this.#encoding]?.(decoded) ?? decoded;
    const at = text.indexOf("\uFFFD");
    if (at >= 0) {
      const invalid = decoded[at] >= "\uE000" && decoded[at] !== "\uFFFD" ? NO_HKSCS : invalidIn(this.#encoding);
      return { text: text.slice(0, at), invalid };
    }
    return final && this.decoder.decode() !== "" ? { text, invalid: cutShortIn(this.#encoding) } : { text };
  }
}

/**
 * Decodes GB18030, and GBK as a subset of it. In the other legacy encodings, U+FFFD in the output always means invalid
 * bytes. GB18030 can also encode a real U+FFFD, as 84 31 A4 37, so those bytes are handled separately.
 */
class GbDecoder extends PlatformDecoder {
  #lastFour = 0;

  constructor(encoding: string) {
    super(encoding, "gb18030");
  }

  override decode(bytes: Uint8Array, final: boolean): Decoded {
    const parts: string[] = [];
    let from = 0;
    for (let at = this.#nextSpelling(bytes, 0); at >= 0; at = this.#nextSpelling(bytes, from)) {
      const { text, invalid } = super.decode(bytes.subarray(from, at), false);
      parts.push(text);
      if (invalid !== undefined) return { text: parts.join(""), invalid };
      // Decoding the fourth byte by itself gives the real U+FFFD, or nothing if the four bytes were parts of other
      // characters.
      parts.push(this.decoder.decode(bytes.subarray(at, from = at + 1), STREAM));
    }
    const rest = super.decode(bytes.subarray(from), final);
    return from === 0 ? rest : { ...rest, text: [...parts, rest.text].join("") };
  }

  #nextSpelling(bytes: Uint8Array, at: number): number {
    let lastFour = this.#lastFour;
    while (at < bytes.length && (lastFour = lastFour << 8 | bytes[at]) !== (0x8431a437 | 0)) at++;
    this.#lastFour = lastFour;
    return at < bytes.length ? at : -1;
  }
}
