/** UTF-8, and its subset US-ASCII. */
import { type Message, TRY_LENIENT } from "../../../syntax/advice.ts";
import { TextBuilder } from "../../../syntax/text_builder.ts";
import { concat, cutShortIn, type Decoded, type Decoder, formatByte, invalidIn, NO_BYTES } from "./decoder.ts";

// `TextDecoder` is several times slower with the option `fatal` or `stream`, so this file itself finds invalid bytes
// and holds back unfinished characters.
const PLAIN = /* @__PURE__ */ plainDecoder();

/**
 * Jest's jsdom environment has no `TextDecoder`, but this module must still load there. The missing decoder is never
 * used, because `decoderFor` throws first.
 */
function plainDecoder(): TextDecoder {
  return (typeof TextDecoder === "undefined" ? undefined : new TextDecoder("utf-8", { ignoreBOM: true }))!;
}

/** Bytes 0x80 to 0x9F of windows-1252; the rest are their own code points. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

/** Decodes whole characters that are known to be valid. */
export function decodeValid(bytes: Uint8Array): string {
  return PLAIN.decode(bytes);
}

/** Decodes valid UTF-8 that is not ASCII faster than the engine does, or gives undefined. */
export type QuickDecoding = (bytes: Uint8Array) => string | undefined;

export class Utf8Decoder implements Decoder {
  readonly #lenient: boolean;
  readonly #quick: QuickDecoding | undefined;
  #held = NO_BYTES;
  #lastWasAscii = true;

  constructor(lenient: boolean, quick?: QuickDecoding) {
    this.#quick = quick;
    this.#lenient = lenient;
  }

  decode(input: Uint8Array, final: boolean): Decoded {
    let bytes = concat(this.#held, input);
    const end = final ? bytes.length : lastBoundary(bytes);
    this.#held = end === bytes.length ? NO_BYTES : bytes.slice(end);
    if (end < bytes.length) bytes = bytes.subarray(0, end);
    const valid = this.#lastWasAscii ? undefined : this.#quick?.(bytes);
    const text = valid ?? PLAIN.decode(bytes);
    this.#lastWasAscii = text.length === bytes.length;
    return valid === undefined && text.includes("\uFFFD") ? this.#inspect(bytes, text, final) : { text, bytes };
  }

  takeHeld(): Uint8Array {
    const held = this.#held;
    this.#held = NO_BYTES;
    return held;
  }

  /** Finds out whether each U+FFFD in `text` stands for invalid bytes or was really in the input. */
  #inspect(bytes: Uint8Array, text: string, final: boolean): Decoded {
    const repaired = new TextBuilder();
    const strays: { index: number; byte: number }[] = [];
    let from = 0;
    for (let at = nextInvalid(bytes, 0); at < bytes.length; at = nextInvalid(bytes, from)) {
      const byte = bytes[at];
      if (at > from) repaired.add(PLAIN.decode(bytes.subarray(from, at)));
      if (!this.#lenient) {
        const cut = final && at === lastBoundary(bytes);
        const invalid = cut ? cutShortIn("utf-8") : strayByte("utf-8", byte);
        return { text: repaired.take(), invalid };
      }
      strays.push({ index: repaired.length, byte });
      repaired.add(byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte));
      from = at + 1;
    }
    if (strays.length === 0) return { text, bytes };
    return { text: [repaired.take(), PLAIN.decode(bytes.subarray(from))].join(""), strays };
  }
}

export class AsciiDecoder implements Decoder {
  decode(bytes: Uint8Array): Decoded {
    const text = PLAIN.decode(bytes);
    if (text.length === bytes.length && !text.includes("\uFFFD")) return { text, bytes };
    const at = bytes.findIndex((byte) => byte > 0x7f);
    return { text: text.slice(0, at), invalid: strayByte("us-ascii", bytes[at]) };
  }
}

/** The length that a sequence with this first byte has; 0 if none starts so. */
function sequenceLength(lead: number): number {
  return lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
}

/** Gives the index at which an unfinished last character starts, or `end` if the last character is complete. */
export function lastBoundary(bytes: Uint8Array, end: number = bytes.length): number {
  for (let at = end - 1; at >= 0 && at >= end - 3; at--) {
    if ((bytes[at] & 0xc0) !== 0x80) return at + sequenceLength(bytes[at]) > end ? at : end;
  }
  return end;
}

/** The first byte from `at` on that starts no well-formed sequence (Unicode, table 3-7), or the end. */
function nextInvalid(bytes: Uint8Array, at: number): number {
  while (at < bytes.length) {
    const lead = bytes[at];
    if (lead < 0x80) {
      at++;
      continue;
    }
    const length = sequenceLength(lead);
    if (length === 0 || at + length > bytes.length) return at;
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[at + 1] < least || bytes[at + 1] > most) return at;
    for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return at;
    at += length;
  }
  return at;
}

function strayByte(encoding: string, byte: number): Message {
  return [invalidIn(encoding, `The byte ${formatByte(byte)} is`), TRY_LENIENT];
}
