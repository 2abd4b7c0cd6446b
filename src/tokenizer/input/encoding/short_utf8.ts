/** Decodes a few bytes of valid UTF-8 in less time than it takes to call the engine's decoder. */

export const LONGEST_SHORT = 48;
/**
 * A table of 16 two-bit entries, indexed by a byte's upper four bits. An entry is the number of UTF-16 units in the
 * character that starts with that byte, or 0 for a continuation byte.
 */
const UNITS = 0b10_01_01_01_00_00_00_00_01_01_01_01_01_01_01_01 | 0;

/** A reusable array of each length for `String.fromCharCode`, since resizing one costs more than the decoding. */
const lists: (number[] | undefined)[] = /* @__PURE__ */ new Array(LONGEST_SHORT + 1);

export function decodeShort(bytes: Uint8Array, from: number, to: number): string {
  let length = 0;
  for (let at = from; at < to; at++) length += UNITS >> (bytes[at] >> 4 << 1) & 3;
  const units = lists[length] ??= Array.from({ length }, () => 0);
  for (let at = from, i = 0; at < to;) {
    const lead = bytes[at++];
    if (lead < 0x80) units[i++] = lead;
    else if (lead < 0xe0) units[i++] = (lead & 0x1f) << 6 | bytes[at++] & 0x3f;
    else {
      const code = (lead & 0x0f) << 12 | (bytes[at++] & 0x3f) << 6 | bytes[at++] & 0x3f;
      if (lead < 0xf0) units[i++] = code;
      else {
        units[i++] = 0xd7c0 + (code >> 4);
        units[i++] = 0xdc00 | (code & 0x0f) << 6 | bytes[at++] & 0x3f;
      }
    }
  }
  return String.fromCharCode.apply(null, units);
}
