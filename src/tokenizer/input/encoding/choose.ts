/** The decoder for each encoding. */
import type { Decoder } from "./decoder.ts";
import { legacyDecoder } from "./legacy.ts";
import { Utf16Decoder } from "./utf16.ts";
import { AsciiDecoder, Utf8Decoder } from "./utf8.ts";

export function decoderFor(encoding: string, lenient: boolean): Decoder {
  if (encoding === "utf-8" || (encoding === "us-ascii" && lenient)) return new Utf8Decoder(lenient);
  if (encoding === "us-ascii") return new AsciiDecoder();
  return encoding.startsWith("utf-16") ? new Utf16Decoder(encoding) : legacyDecoder(encoding);
}
