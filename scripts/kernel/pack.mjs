// Packs bytes in the format that src/tokenizer/simd/unpack.ts describes.
import { Buffer } from "node:buffer";
import { DISTANCE_BIAS, DISTANCE_BITS, ZERO } from "../../src/tokenizer/simd/unpack.ts";

function bitsOf(number, fewest) {
  const bits = number.toString(2);
  return "0".repeat(bits.length - fewest) + bits;
}

/** Each way to write the bytes that start at `at`, with the place where it ends. */
function* codesAt(text, at) {
  yield { end: at + 1, code: (0x100 + text.charCodeAt(at)).toString(2) };
  for (let end = at + 2; at > 0 && end <= text.length; end++) {
    const start = text.lastIndexOf(text.slice(at, end), at - 1);
    if (start < 0) return;
    yield { end, code: bitsOf(end - at, 1) + bitsOf(at - start + DISTANCE_BIAS, DISTANCE_BITS) };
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
  return shortest[0].replace(/.{1,13}/g, (bits) => {
    const value = parseInt(bits.padEnd(13, "0"), 2);
    return String.fromCharCode(ZERO + Math.floor(value / 91), ZERO + value % 91);
  });
}
