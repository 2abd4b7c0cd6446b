/** The decoder for each encoding. */
import { cannotReadFrom } from "../../../syntax/advice.ts";
import type { Decoder } from "./decoder.ts";
import { type Dispute, DisputedDecoder } from "./disputed.ts";
import { legacyDecoder } from "./legacy.ts";
import { Utf16Decoder } from "./utf16.ts";
import { AsciiDecoder, type QuickDecoding, Utf8Decoder } from "./utf8.ts";

export function decoderFor(encoding: string, lenient: boolean, dispute?: Dispute, quick?: QuickDecoding): Decoder {
  if (typeof TextDecoder === "undefined") {
    throw cannotReadFrom("bytes where there is no TextDecoder: give a string");
  }
  if (dispute !== undefined) {
    return new DisputedDecoder(dispute, (chosen) => decoderFor(chosen, lenient, undefined, quick));
  }
  if (encoding === "utf-8" || (encoding === "us-ascii" && lenient)) return new Utf8Decoder(lenient, quick);
  if (encoding === "us-ascii") return new AsciiDecoder();
  return encoding.startsWith("utf-16") ? new Utf16Decoder(encoding) : legacyDecoder(encoding);
}
