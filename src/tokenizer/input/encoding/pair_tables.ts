/** Tables for the encodings with pairs of bytes, where the platform's decoder differs from the Encoding Standard. */
import { type Builders, INVALID, LEAD, ofBytes, platform, unlessPrivate } from "../../../syntax/encodings/tables.ts";

export const PAIR_BUILDERS: Builders = { "shift_jis": shiftJis, "euc-kr": codePage949 };

function withPairs(singles: Uint16Array, pair: (first: number, second: number) => number): Uint16Array {
  const table = new Uint16Array(0x10000).fill(INVALID);
  table.set(singles);
  for (let first = 0x81; first < 0xff; first++) {
    if (singles[first] !== LEAD) continue;
    for (let second = 0x40; second < 0xff; second++) table[first << 8 | second] = pair(first, second);
  }
  return table;
}

/** Node's Shift_JIS decoder mixes up three control characters, and refuses the byte 0x80. */
function shiftJis(encoding: string): Uint16Array | undefined {
  const unitOf = platform(encoding);
  if (unitOf(0x7f) === 0x7f) return undefined;
  const leads = (byte: number): boolean => byte < 0xa0 || (byte >= 0xe0 && byte <= 0xfc);
  return withPairs(ofBytes((byte) => byte === 0x80 ? byte : leads(byte) ? LEAD : unitOf(byte)), unitOf);
}

/** Node knows only EUC-KR. Code page 949 adds the remaining Hangul syllables, in order, in the pairs that were free. */
function codePage949(encoding: string): Uint16Array | undefined {
  const unitOf = platform(encoding);
  if (unitOf(0x81, 0x41) === 0xac02) return undefined;
  const isEuc = (first: number, second: number): boolean => first > 0xa0 && second > 0xa0;
  const table = withPairs(
    ofBytes((byte) => byte === 0x80 || byte === 0xff ? INVALID : LEAD),
    (first, second) => isEuc(first, second) ? unlessPrivate(unitOf(first, second)) : INVALID,
  );
  table.set([0x20ac, 0xae], 0xa2e6);
  const taken = new Set(table);
  for (let pair = 0x8141, syllable = 0xac00; syllable <= 0xd7a3; pair++) {
    const second = pair & 0xff;
    const letter = (second | 0x20) >= 0x61 && (second | 0x20) <= 0x7a;
    if (!(letter || (second > 0x80 && second < 0xff)) || isEuc(pair >> 8, second)) continue;
    while (taken.has(syllable)) syllable++;
    table[pair] = syllable++;
  }
  return table;
}
