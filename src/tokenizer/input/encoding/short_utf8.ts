/** Decodes a few bytes of valid UTF-8 in less time than it takes to call the engine's decoder. */

export const LONGEST_SHORT = 48;
/** Two bits for each upper half of a byte: the number of UTF-16 units that start with it. */
const UNITS = 0b10_01_01_01_00_00_00_00_01_01_01_01_01_01_01_01 | 0;

/** An argument list of each length, since one that is cut to size costs more than the decoding. */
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
