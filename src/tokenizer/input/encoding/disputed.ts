/**
 * Decodes input whose Content-Type and XML declaration disagree, with one saying UTF-8 and the other a single-byte
 * encoding. The first non-ASCII bytes decide: if they are valid UTF-8, the input is read as UTF-8.
 */
import { encodingOf } from "../../../syntax/encodings/labels.ts";
import { concat, type Decoded, type Decoder, NO_BYTES } from "./decoder.ts";

/** The encoding labels of the Content-Type and the XML declaration, as written. Both name supported encodings. */
export interface Dispute {
  readonly served: string;
  /** Undefined if there is no declaration, and UTF-8 is only XML's default. */
  readonly declared: string | undefined;
}

/**
 * The most non-ASCII bytes that are tested. In a single-byte encoding, two such bytes in a row are rarely valid UTF-8,
 * and this many almost never are.
 */
const LONGEST_SAMPLE = 32;

export class DisputedDecoder implements Decoder {
  readonly #dispute: Dispute;
  readonly #decoderFor: (encoding: string) => Decoder;
  /** Reads UTF-8, and so ASCII, until the dispute is settled. */
  #decoder: Decoder;
  #settled = false;
  /** The non-ASCII bytes at the end of the previous window. They are held back because more of them may follow. */
  #held = NO_BYTES;

  constructor(dispute: Dispute, decoderFor: (encoding: string) => Decoder) {
    this.#dispute = dispute;
    this.#decoderFor = decoderFor;
    this.#decoder = decoderFor("utf-8");
  }

  decode(input: Uint8Array, final: boolean): Decoded {
    if (this.#settled) return this.#decoder.decode(input, final);
    const bytes = concat(this.#held, input);
    let start = 0;
    while (start < bytes.length && bytes[start] < 0x80) start++;
    let end = start;
    while (end < bytes.length && bytes[end] >= 0x80 && end - start < LONGEST_SAMPLE) end++;
    if (start === end || (end === bytes.length && !final)) {
      this.#held = bytes.slice(start);
      return this.#decoder.decode(bytes.subarray(0, start), final);
    }
    const reason = this.#settle(isUtf8(bytes.subarray(start, end), end === bytes.length));
    const decoded = this.#decoder.decode(bytes, final);
    return reason === undefined ? decoded : { ...decoded, mismatch: { index: start, reason } };
  }

  /**
   * Switches to the encoding that the bytes support. Gives the text of a warning, unless no encoding was declared and
   * the Content-Type was right.
   */
  #settle(utf8: boolean): string | undefined {
    const { served, declared } = this.#dispute;
    const servedWins = utf8 === (encodingOf(served) === "utf-8");
    const chosen = servedWins ? served : declared ?? "UTF-8";
    this.#settled = true;
    this.#decoder = this.#decoderFor(encodingOf(chosen)!);
    if (declared === undefined && servedWins) return undefined;
    const claims = `The Content-Type says ${served}${declared === undefined ? "" : ` and the declaration ${declared}`}`;
    return `${claims}; the bytes are ${utf8 ? "" : "not "}valid UTF-8, and are read as ${chosen}`;
  }
}

/** A sample that is cut off, by its length or by the end of the input, may end in the middle of a character. */
function isUtf8(sample: Uint8Array, endsInput: boolean): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(sample, { stream: endsInput || sample.length === LONGEST_SAMPLE });
    return true;
  } catch {
    return false;
  }
}
