/** For bytes that one source calls UTF-8 and another a single-byte encoding: the first bytes above ASCII decide. */
import { encodingOf } from "../../../syntax/encodings/labels.ts";
import { concat, type Decoded, type Decoder, NO_BYTES } from "./decoder.ts";

/** The labels that a Content-Type and an XML declaration give, as written. Both are known. */
export interface Dispute {
  readonly served: string;
  /** Undefined if there is no declaration, and UTF-8 is only XML's default. */
  readonly declared: string | undefined;
}

/** Text in a single-byte encoding is rarely valid UTF-8 for two bytes, and as good as never for this many. */
const LONGEST_SAMPLE = 32;

export class DisputedDecoder implements Decoder {
  readonly #dispute: Dispute;
  readonly #decoderFor: (encoding: string) => Decoder;
  /** Reads UTF-8, and so ASCII, until the dispute is settled. */
  #decoder: Decoder;
  #settled = false;
  /** The bytes above ASCII that ended the last window, while more of them may follow. */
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

  /** Gives the warning, unless the bytes bear out all that was said of them. */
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
