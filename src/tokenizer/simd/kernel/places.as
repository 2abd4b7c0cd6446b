// Turns addresses into what a token holds, and counts lines and UTF-16 units.

/** If set, tokens hold addresses during the scan, and `toIndices` turns those into UTF-16 indices after it. */
let mapsIndices = false;
/** What is added to an address before it is written to a token. */
let addressBias = 0;
/** The flag of a value that is not ASCII. */
let notAsciiFlag = 0;
/** Where the last scan ended. */
let lastAddress = 0;

function useByteOffsets(): void {
  mapsIndices = false;
  addressBias = -INPUT;
  notAsciiFlag = STORED;
}

/**
 * Makes tokens hold UTF-16 indices, with the input starting at `index`. `isMapped` says that the input is not all
 * ASCII. Gives whether it holds a character from U+FFC0 to U+FFFF.
 */
function useIndices(index: i32, isMapped: bool): bool {
  mapsIndices = isMapped;
  addressBias = isMapped ? 0 : index - INPUT;
  notAsciiFlag = 0;
  lastAddress = INPUT;
  return isMapped && mapBlocks(index);
}

/**
 * Stores two words for each block of 16 bytes: the UTF-16 index at which it starts, and a mask with a bit for each
 * UTF-16 unit in it. Gives whether the input holds a character from U+FFC0 to U+FFFF.
 */
function mapBlocks(index: i32): bool {
  const lastContinuation = all(0xbf), lastOfThree = all(0xef);
  let high = all(0);
  for (let at = INPUT, end = inputEnd, block = BLOCKS; at <= end + 16; at += 16, block += 8) {
    const bytes = v128.load(at);
    const starts = i8x16.bitmask(i8x16.gt_s(bytes, lastContinuation));
    const units = starts | i8x16.bitmask(v128.and(bytes, i8x16.gt_s(bytes, lastOfThree))) << 16;
    store<i32>(block, index);
    store<i32>(block, units, 4);
    index += popcnt(units);
    high = v128.or(high, v128.and(i8x16.eq(bytes, lastOfThree), i8x16.eq(v128.load(at, 1), lastContinuation)));
  }
  return v128.any_true(high);
}

@inline function indexOf(address: i32): i32 {
  const block = BLOCKS + ((address - INPUT) >> 4 << 3);
  return load<i32>(block) + popcnt(load<i32>(block, 4) & (0x10001 << (address & 15)) - 0x10001);
}

/** Turns a place, as a token holds it during the scan, into the index or offset that the token will hold after it. */
@inline function settled(place: i32): i32 {
  return mapsIndices ? indexOf(place) : place;
}

/** The address of the token that starts at `index`, which must not lie before the end of the last scan. */
function addressOf(index: i32): i32 {
  if (!mapsIndices) return index - addressBias;
  let at = lastAddress & ~15;
  while (load<i32>(BLOCKS + ((at - INPUT) >> 1), 8) < index) at += 16;
  while (indexOf(at) < index || (byteAt(at) & 0xc0) == 0x80) at++;
  return at;
}

function toIndices(token: i32, end: i32): void {
  for (; token < end; token += 16) {
    store<i32>(token, indexOf(load<i32>(token, 8)), 8);
    // In a START token this word is the number of attributes, which is below any address and must stay as it is.
    // `select` avoids a branch, since the processor cannot predict the kinds of the tokens.
    const last = load<i32>(token, 12);
    store<i32>(token, select(last, indexOf(max(last, INPUT)), last < INPUT), 12);
  }
}

/** Counts the line ends and the UTF-16 units between two offsets, and the units after the last line end. */
export function measure(from: i32, to: i32, findings: i32): void {
  const start = INPUT + from, end = INPUT + to;
  const breaks = countBreaks(from, to, findings);
  const lineStart = breaks == 0 ? start : startOfLine(end);
  const isAscii = (findings & NOT_ASCII) == 0;
  const column = isAscii ? end - lineStart : countUnits(lineStart, end);
  store<i32>(RESULT_BREAKS, breaks);
  store<i32>(RESULT_COLUMN, column);
  store<i32>(RESULT_UNITS, column + (isAscii ? lineStart - start : countUnits(start, lineStart)));
}

export function countBreaks(from: i32, to: i32, findings: i32): i32 {
  const lf = all(LF), cr = all(CR), end = INPUT + to;
  let breaks = 0, at = INPUT + from;
  if ((findings & HAS_CR) == 0) {
    while (at + 32 <= end) {
      let counts = all(0);
      for (const last = lastToCount(at, end); at <= last; at += 32) {
        counts = i8x16.sub(counts, i8x16.add(i8x16.eq(v128.load(at), lf), i8x16.eq(v128.load(at, 16), lf)));
      }
      breaks += sum(counts);
    }
  }
  for (; at < end; at += 16) {
    const lone = v128.andnot(i8x16.eq(v128.load(at), cr), i8x16.eq(v128.load(at, 1), lf));
    breaks += popcnt(i8x16.bitmask(v128.or(lone, i8x16.eq(v128.load(at), lf))) & firstBits(end - at));
  }
  return breaks;
}

/** The address at which the line that holds `at` starts. There must be a line end before `at`. */
function startOfLine(at: i32): i32 {
  let found = 0;
  while (found == 0) found = matches(at -= 16, all(LF)) | matches(at, all(CR));
  return at + 32 - clz(found);
}

/**
 * Counts UTF-16 units. Every byte that is not a continuation byte starts one, and a character of four bytes has two.
 */
function countUnits(at: i32, end: i32): i32 {
  const lastContinuation = all(0xbf), firstOfFour = all(0xf0);
  let units = 0;
  while (at + 32 <= end) {
    let starts = all(0), pairs = starts;
    for (const last = lastToCount(at, end); at <= last; at += 32) {
      const a = v128.load(at), b = v128.load(at, 16);
      starts = i8x16.sub(starts, i8x16.add(i8x16.gt_s(a, lastContinuation), i8x16.gt_s(b, lastContinuation)));
      pairs = i8x16.sub(pairs, i8x16.add(atLeast(a, firstOfFour), atLeast(b, firstOfFour)));
    }
    units += sum(starts) + sum(pairs);
  }
  for (; at < end; at += 16) {
    const bytes = v128.load(at), inside = firstBits(end - at);
    units += popcnt(i8x16.bitmask(i8x16.gt_s(bytes, lastContinuation)) & inside);
    units += popcnt(i8x16.bitmask(atLeast(bytes, firstOfFour)) & inside);
  }
  return units;
}

/**
 * The address of the last pair of vectors that one round of counting may take. Each count is one byte, so the counts
 * must be summed before any of them can pass 255.
 */
@inline function lastToCount(at: i32, end: i32): i32 {
  return min(end - 32, at + 126 * 32);
}

@inline function firstBits(count: i32): i32 {
  return (1 << min(count, 16)) - 1;
}

function sum(counts: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3);
}
