/** The encodings that are not Unicode. All runtimes must read them as the Encoding Standard says, which Node does not. */
import { cutShortIn, type Decoded, type Decoder, invalidIn } from "./decoder.ts";
import { TableDecoder } from "./table_decoder.ts";
import { tableOf } from "../../../syntax/encodings/tables.ts";

const STREAM = { stream: true };

/** What Node's decoders give and the standard's never do, with what it should be. */
const MENDS: Readonly<Record<string, (text: string) => string>> = {
  "big5": (text) => text.replace(/[\x80\uE000-\uF8FF]/g, "\uFFFD").replaceAll("\u2593", "\uFFED"),
  "euc-jp": (text) => text.replace(/[\x80-\x9F]/g, "\uFFFD"),
};

const NO_HKSCS = "This runtime cannot decode the extensions of Big5, such as Hong Kong's; convert the input to UTF-8";

export function legacyDecoder(encoding: string): Decoder {
  const table = tableOf(encoding);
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

/** GBK is read as GB18030, which alone of these encodings can spell U+FFFD: as 84 31 A4 37. */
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
      // The last byte alone gives that character, or nothing if the four were parts of others.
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
