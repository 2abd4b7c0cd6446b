// Checks UTF-8 by Keiser and Lemire's method. A pair of bytes has four halves of 4 bits, and the first three of them
// are enough to tell whether the pair is faulty. So three table look-ups, with a bit for each kind of fault, check 16
// pairs at once.

const BY_FIRST_HIGH = 0x40;
const BY_FIRST_LOW = 0x50;
const BY_SECOND_HIGH = 0x60;

// Sets of the 16 values that a half can have, with a bit for each value.
const ANY_HALF = 0xffff;
const ASCII_HALVES = 0x00ff;
const CONTINUING_HALVES = 0x0f00;
const LEADING_HALVES = 0xf000;

/**
 * Two continuation bytes in a row. That is no fault if the second of them is the third or fourth byte of a character.
 */
const TWO_CONTINUATIONS = 0x80;

/** The faults are those of Unicode's table 3-7. */
function prepareUtf8(): void {
  addFault(1, LEADING_HALVES, ANY_HALF, ASCII_HALVES | LEADING_HALVES); // cut short
  addFault(2, ASCII_HALVES, ANY_HALF, CONTINUING_HALVES); // a stray continuation
  addFault(4, 1 << 0xc, halves(0, 1), CONTINUING_HALVES); // overlong, of two bytes
  addFault(8, 1 << 0xe, 1 << 0, halves(8, 9)); // overlong, of three
  addFault(16, 1 << 0xe, 1 << 0xd, halves(0xa, 0xb)); // a surrogate
  addFault(32, 1 << 0xf, 1 << 0 | halves(5, 0xf), 1 << 8); // overlong, of four; or beyond Unicode
  addFault(64, 1 << 0xf, halves(4, 0xf), halves(9, 0xb)); // beyond Unicode
  addFault(TWO_CONTINUATIONS, CONTINUING_HALVES, ANY_HALF, CONTINUING_HALVES);
}

@inline function halves(first: i32, last: i32): i32 {
  return (2 << last) - (1 << first);
}

function addFault(bit: i32, firstHigh: i32, firstLow: i32, secondHigh: i32): void {
  for (let half = 0; half < 16; half++) {
    if (firstHigh >> half & 1) store<u8>(half, byteAt(BY_FIRST_HIGH + half) | bit, BY_FIRST_HIGH);
    if (firstLow >> half & 1) store<u8>(half, byteAt(BY_FIRST_LOW + half) | bit, BY_FIRST_LOW);
    if (secondHigh >> half & 1) store<u8>(half, byteAt(BY_SECOND_HIGH + half) | bit, BY_SECOND_HIGH);
  }
}

/** Gives REFUSED if the input is not valid UTF-8, or else SUSPECT if it holds a character from U+FFC0 to U+FFFF. */
function validate(at: i32): i32 {
  let faults = all(0), high = faults;
  // The loop runs on into the spaces after the input, so that a sequence that is cut short shows up as a fault.
  for (const end = inputEnd; at <= end; at += 64) {
    const half = v128.or(v128.or(v128.load(at - 3), v128.load(at)), v128.load(at, 16));
    if (i8x16.bitmask(v128.or(half, v128.or(v128.load(at, 32), v128.load(at, 48)))) == 0) continue;
    faults = v128.or(v128.or(faults, faultsAt(at)), faultsAt(at + 16));
    faults = v128.or(v128.or(faults, faultsAt(at + 32)), faultsAt(at + 48));
    high = v128.or(v128.or(high, highAt(at)), v128.or(highAt(at + 16), v128.or(highAt(at + 32), highAt(at + 48))));
  }
  return v128.any_true(faults) ? REFUSED : v128.any_true(high) ? SUSPECT : 0;
}

/** Marks each of the 16 bytes at `at` that cannot follow the three before it. */
@inline function faultsAt(at: i32): v128 {
  const first = v128.load(at - 1), second = v128.load(at), lowHalf = all(0x0f);
  const byFirstHigh = i8x16.swizzle(v128.load(BY_FIRST_HIGH), v128.and(i16x8.shr_u(first, 4), lowHalf));
  const byFirstLow = i8x16.swizzle(v128.load(BY_FIRST_LOW), v128.and(first, lowHalf));
  const bySecondHigh = i8x16.swizzle(v128.load(BY_SECOND_HIGH), v128.and(i16x8.shr_u(second, 4), lowHalf));
  // `third` has its top bit set where a character of three or four bytes began two bytes earlier, and `fourth` where
  // one of four began three bytes earlier. Those are exactly the places that call for two continuations in a row.
  const third = i8x16.sub_sat_u(v128.load(at - 2), all(0x60)), fourth = i8x16.sub_sat_u(v128.load(at - 3), all(0x70));
  const calledFor = v128.and(v128.or(third, fourth), all(TWO_CONTINUATIONS));
  return v128.xor(v128.and(v128.and(byFirstHigh, byFirstLow), bySecondHigh), calledFor);
}

/** Marks the second byte of each character from U+FFC0 to U+FFFF. */
@inline function highAt(at: i32): v128 {
  return v128.and(i8x16.eq(v128.load(at - 1), all(0xef)), i8x16.eq(v128.load(at), all(0xbf)));
}
