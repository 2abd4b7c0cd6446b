/**
 * Gzip data may be several members in a row, as `cat a.gz b.gz` and bgzip make. Most platforms refuse the second one,
 * and none tells where the first has ended. So a member is taken to end before bytes that look like a header, if the
 * four bytes before those are the length of its output. The platform then checks that it does end there.
 */
import { concat } from "../tokenizer/input/encoding/decoder.ts";
import { Inflater, type Tally } from "./inflater.ts";
import type { SizeCheck } from "./limit.ts";

const HEADER_LENGTH = 10;
const LENGTH_FIELD = 4;
/** Node's output lags behind its input, so it is waited for: this many times, for a millisecond or more each. */
const PATIENCE = 250;
/** Packed data looks like a header about once in 200 GB. Data that does so more often is not looked at further. */
const MOST_FALSE_HEADERS = 8;

/** `read` gives the chunks after the first, and then undefined. */
export async function* inflateMembers(
  first: Uint8Array,
  read: () => Promise<Uint8Array | undefined>,
  check: SizeCheck,
): AsyncGenerator<Uint8Array, void> {
  const tally: Tally = { packed: 0, unpacked: 0, check };
  let inflater = new Inflater(tally);
  let falseHeaders = 0;
  // `bytes` starts with the last few that were written, and is still to be written from `from` on.
  let bytes = first;
  let from = 0;
  try {
    while (true) {
      let at = Math.max(from, LENGTH_FIELD);
      for (; (at = findHeader(bytes, at)) + HEADER_LENGTH <= bytes.length; at++) {
        if (falseHeaders === MOST_FALSE_HEADERS) continue;
        yield* inflater.write(bytes.subarray(from, from = at));
        const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(at - LENGTH_FIELD, true);
        if (yield* reaches(inflater, length)) {
          yield* inflater.end();
          inflater = new Inflater(tally);
        } else falseHeaders++;
      }
      yield* inflater.write(bytes.subarray(from, at));
      const kept = bytes.slice(Math.max(0, at - LENGTH_FIELD));
      from = kept.length - (bytes.length - at);
      const chunk = yield* inflater.during(read());
      if (chunk === undefined) {
        yield* inflater.write(kept.subarray(from));
        return yield* inflater.end();
      }
      bytes = concat(kept, chunk);
    }
  } finally {
    inflater.cancel();
  }
}

/** The next place that looks like a header, or like the start of one that `bytes` cuts off; or else their end. */
function findHeader(bytes: Uint8Array, from: number): number {
  for (let at = from; (at = bytes.indexOf(0x1f, at)) >= 0; at++) {
    if (at + 1 < bytes.length && bytes[at + 1] !== 0x8b) continue;
    const [, , method = 8, flags = 0, , , , , effort = 0, system = 0] = bytes.subarray(at, at + HEADER_LENGTH);
    if (method === 8 && flags < 32 && [0, 2, 4].includes(effort) && (system < 20 || system === 255)) return at;
  }
  return bytes.length;
}

/** Gives whether the output comes to this length, which a trailer has modulo 2^32. */
async function* reaches(inflater: Inflater, length: number): AsyncGenerator<Uint8Array, boolean> {
  for (let waits = 0; inflater.size >>> 0 !== length; waits++) {
    if (waits === PATIENCE) return false;
    const before = inflater.size;
    yield* inflater.during(new Promise((resolve) => setTimeout(resolve, 1)));
    if (inflater.size > before) waits = 0;
  }
  return true;
}
