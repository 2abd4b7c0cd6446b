/**
 * The kernel is stored packed, which takes 6 kB off every bundle that reads XML. `scripts/kernel/pack.mjs` packs it.
 *
 * A byte from `FIRST_RUN` up is followed by a run of bytes that stand for themselves. Any other starts a big-endian pair
 * that repeats earlier bytes: its lowest `LENGTH_BITS` say how many, and the rest say how far back they start.
 */

/** The byte before a run of one. */
export const FIRST_RUN = 224;
export const LENGTH_BITS = 3;
export const SHORTEST_REPEAT = 3;

/** `packed` has one character for each byte, as `atob` gives it. */
export function unpack(packed: string, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let from = 0, to = 0; to < length;) {
    const first = packed.charCodeAt(from++);
    if (first >= FIRST_RUN) {
      for (const end = to + first - FIRST_RUN + 1; to < end;) bytes[to++] = packed.charCodeAt(from++);
    } else {
      const pair = first << 8 | packed.charCodeAt(from++);
      const distance = pair >> LENGTH_BITS;
      const end = to + SHORTEST_REPEAT + pair - (distance << LENGTH_BITS);
      for (; to < end; to++) bytes[to] = bytes[to - distance];
    }
  }
  return bytes;
}
