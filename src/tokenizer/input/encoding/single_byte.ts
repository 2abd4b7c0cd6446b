/** The single-byte encodings as tables, for writing them. */
import { decoderFor } from "./choose.ts";
import { isSingleByte } from "./labels.ts";

/**
 * The 256 characters that the readers give for the bytes of an encoding, named as `encodingOf` names it, with U+FFFD
 * for a byte that they refuse. Undefined if it is not a single-byte encoding.
 */
export function singleByteCharacters(encoding: string): string | undefined {
  if (!isSingleByte(encoding)) return undefined;
  const decoder = decoderFor(encoding, false);
  return Array.from({ length: 256 }, (_, byte) => decoder.decode(Uint8Array.of(byte), false).text || "\uFFFD").join("");
}
