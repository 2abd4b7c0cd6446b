/**
 * The kernel is stored packed, which takes 7 kB off every bundle that reads XML. `scripts/kernel/pack.mjs` packs it.
 *
 * The packing is a stream of bits. A 1 is followed by a byte that stands for itself. A 0 starts two numbers that repeat
 * earlier bytes: how many, and how far back they start. A number is written after as many zeros as it has more bits than
 * the least of its kind (an exponential Golomb code), so that small ones are short.
 *
 * Each 13 bits are written as two digits in base 91.
 */

/** The fewest bits of a distance. */
export const DISTANCE_BITS = 8;
/** Added to a distance, so that 1 has that many bits. */
export const DISTANCE_BIAS = 127;
/** The digit 0 is `#`, and the others follow it. */
export const ZERO = 35;

/** One loop with no calls keeps a cold start short. */
export function unpack(packed: string, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  // The next bits are at the top of `word`. At least 20 of them are held, which is enough for any number.
  let word = 0;
  let held = 0;
  // While this is set, the next number is a distance.
  let toRepeat = 0;
  for (let from = 0, to = 0; to < length;) {
    for (; held < 20; held += 13) {
      word |= (packed.charCodeAt(from++) - ZERO) * 91 + packed.charCodeAt(from++) - ZERO << 19 - held;
    }
    const isByte = toRepeat === 0 && word < 0;
    const width = isByte ? 9 : 2 * Math.clz32(word) + (toRepeat === 0 ? 1 : DISTANCE_BITS);
    const value = word >>> 32 - width;
    word <<= width;
    held -= width;
    if (isByte) bytes[to++] = value & 0xff;
    else if (toRepeat === 0) toRepeat = value;
    else for (; toRepeat > 0; toRepeat--, to++) bytes[to] = bytes[to - value + DISTANCE_BIAS];
  }
  return bytes;
}
