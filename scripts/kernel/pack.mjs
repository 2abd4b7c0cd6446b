// Packs bytes in the format that src/tokenizer/simd/unpack.ts describes.
import { Buffer } from "node:buffer";
import { FIRST_RUN, LENGTH_BITS, SHORTEST_REPEAT } from "../../src/tokenizer/simd/unpack.ts";

const LONGEST_RUN = 256 - FIRST_RUN;
const LONGEST_REPEAT = SHORTEST_REPEAT + (1 << LENGTH_BITS) - 1;
const FARTHEST = (FIRST_RUN << 8 >> LENGTH_BITS) - 1;

/** Each way to write the bytes that start at `at`, with the place where it ends. */
function* codesAt(text, at) {
  for (let length = 1; length <= LONGEST_RUN && at + length <= text.length; length++) {
    const end = at + length;
    const run = text.slice(at, end);
    yield { end, code: String.fromCharCode(FIRST_RUN + length - 1) + run };
    if (length < SHORTEST_REPEAT || length > LONGEST_REPEAT) continue;
    const start = text.lastIndexOf(run, at - 1);
    if (start < 0 || start === at || at - start > FARTHEST) continue;
    const pair = at - start << LENGTH_BITS | length - SHORTEST_REPEAT;
    yield { end, code: String.fromCharCode(pair >> 8, pair & 0xff) };
  }
}

/** Finds the shortest packing of each tail of the bytes, from the last to the whole. */
export function pack(bytes) {
  const text = Buffer.from(bytes).toString("latin1");
  const shortest = { [text.length]: "" };
  for (let at = text.length - 1; at >= 0; at--) {
    const packings = [...codesAt(text, at)].map(({ code, end }) => code + shortest[end]);
    shortest[at] = packings.reduce((best, each) => each.length < best.length ? each : best);
  }
  return shortest[0];
}
