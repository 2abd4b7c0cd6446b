// Takes the input, and checks its characters ahead of the scan. A "<" written after the part that is safe ends every
// loop of the scan, so few of them test a bound.

let inputEnd = 0;
/** The first byte that XML may forbid, or `inputEnd`. The closing "<" stands here. */
let safeEnd = 0;

/**
 * Takes `length` bytes at INPUT that are `units` of UTF-16 from `index` on, and are known to be valid. Tokens will
 * have UTF-16 indices. Gives the findings.
 */
export function acceptText(length: i32, units: i32, index: i32): i32 {
  endInput(length);
  let findings = inspect(INPUT);
  if (useIndices(index, length != units)) findings |= SUSPECT;
  fence(findings & SUSPECT ? INPUT : inputEnd);
  return findings;
}

/**
 * Takes `length` bytes at INPUT that nobody has decoded, of which those before `from` were accepted already. Tokens
 * will have byte offsets. Gives the findings about the new bytes; with REFUSED there must be no scan.
 */
export function acceptBytes(from: i32, length: i32): i32 {
  endInput(length);
  useByteOffsets();
  let findings = inspect(INPUT + from);
  if (findings & NOT_ASCII) findings |= validate(INPUT + from);
  if (findings & SUSPECT && nextForbidden(INPUT + from, 0xbe) < inputEnd) findings |= REFUSED;
  fence(inputEnd);
  return findings;
}

function endInput(length: i32): void {
  inputEnd = INPUT + length;
  const spaces = all(SPACE);
  for (let at = inputEnd; at < inputEnd + 96; at += 16) v128.store(at, spaces);
}

/** Finds NOT_ASCII, HAS_CR, and SUSPECT for a control character. */
function inspect(at: i32): i32 {
  // A subtraction wraps all below its operand around, so the least result is the least byte from there up.
  const afterLf = all(LF + 1), afterCr = all(CR + 1);
  let least = all(0xff), leastAfterLf = least, leastAfterCr = least, bits = all(0);
  for (const end = inputEnd; at < end; at += 32) {
    const a = v128.load(at), b = v128.load(at, 16);
    bits = v128.or(bits, v128.or(a, b));
    least = i8x16.min_u(least, i8x16.min_u(a, b));
    leastAfterLf = i8x16.min_u(leastAfterLf, i8x16.min_u(i8x16.sub(a, afterLf), i8x16.sub(b, afterLf)));
    leastAfterCr = i8x16.min_u(leastAfterCr, i8x16.min_u(i8x16.sub(a, afterCr), i8x16.sub(b, afterCr)));
  }
  const suspect = anyBelow(least, TAB) || anyBelow(leastAfterLf, CR - LF - 1) || anyBelow(leastAfterCr, SPACE - CR - 1);
  return (suspect ? SUSPECT : 0) | (anyBelow(leastAfterLf, CR - LF) ? HAS_CR : 0) |
    (i8x16.bitmask(bits) != 0 ? NOT_ASCII : 0);
}

@inline function anyBelow(bytes: v128, bound: i32): bool {
  return v128.any_true(atMost(bytes, all(bound - 1)));
}

/** Finds REFUSED for what is not UTF-8, and SUSPECT for U+FFC0 and above. */
function validate(at: i32): i32 {
  let faults = all(0), greatest = faults, last = faults;
  // The spaces after the input show a sequence that is cut short.
  for (const end = inputEnd; at <= end; at += 64) {
    const half = v128.or(v128.or(v128.load(at - 3), v128.load(at)), v128.load(at, 16));
    if (i8x16.bitmask(v128.or(half, v128.or(v128.load(at, 32), v128.load(at, 48)))) == 0) continue;
    for (let block = at; block < at + 64; block += 16) {
      const bytes = v128.load(block), previous = v128.load(block - 1);
      faults = v128.or(faults, v128.or(misplaced(block, bytes, previous), outOfRange(bytes, previous)));
      greatest = i8x16.max_u(greatest, bytes);
      last = v128.or(last, v128.and(i8x16.eq(previous, all(0xef)), i8x16.eq(bytes, all(0xbf))));
    }
  }
  return v128.any_true(v128.or(faults, atLeast(greatest, all(0xf5)))) ? REFUSED : v128.any_true(last) ? SUSPECT : 0;
}

/** Marks each continuation byte that no first byte calls for, and each other byte where one does. */
@inline function misplaced(at: i32, bytes: v128, previous: v128): v128 {
  const third = i8x16.sub_sat_u(v128.load(at - 2), all(0xdf)), fourth = i8x16.sub_sat_u(v128.load(at - 3), all(0xef));
  const calledFor = v128.or(i8x16.sub_sat_u(previous, all(0xbf)), v128.or(third, fourth));
  return v128.xor(i8x16.eq(calledFor, all(0)), i8x16.gt_s(bytes, all(0xbf)));
}

/** Marks the second byte of an overlong form, a surrogate or a number beyond Unicode (Unicode, table 3-7). */
@inline function outOfRange(bytes: v128, previous: v128): v128 {
  const ofTwo = i8x16.eq(v128.or(previous, all(1)), all(0xc1));
  // 0xE0 forbids a second byte up to 0x9F, and 0xED one above. 0xF0 and 0xF4 divide at 0x8F.
  const ofThree = v128.or(all(0xe0), v128.and(i8x16.gt_s(bytes, all(0x9f)), all(0x0d)));
  const ofFour = v128.or(all(0xf0), v128.and(i8x16.gt_s(bytes, all(0x8f)), all(0x04)));
  return v128.or(ofTwo, v128.or(i8x16.eq(previous, ofThree), i8x16.eq(previous, ofFour)));
}

/** Ends the safe input at the first character from `at` on that XML may forbid; a lone surrogate came as U+FFFD. */
function fence(at: i32): void {
  safeEnd = nextForbidden(at, 0xbd);
  store<u8>(safeEnd, LESS);
}

/** Finds a control character, or one from U+FFC0 on whose last byte is at least `lastByte`; or else the end. */
function nextForbidden(at: i32, lastByte: i32): i32 {
  while (at < inputEnd) {
    const bytes = v128.load(at);
    const found = i8x16.bitmask(v128.or(atMost(bytes, all(SPACE - 1)), i8x16.eq(bytes, all(0xef))));
    at += ctz(found | 0x10000);
    if (found == 0) continue;
    const byte = byteAt(at);
    if (byte == 0xef ? byteAt(at + 1) == 0xbf && byteAt(at + 2) >= lastByte : !isSpace(byte)) break;
    at++;
  }
  return min(at, inputEnd);
}

/** Whether `byte` occurs in the input from the offset `from` on. */
export function occurs(byte: i32, from: i32): bool {
  const wanted = all(byte), end = inputEnd;
  for (let at = INPUT + from; at < end; at += 32) {
    const found = matches(at, wanted) | matches(at + 16, wanted) << 16;
    if (found != 0) return at + ctz(found) < end;
  }
  return false;
}

/** Copies the input to STAND_INS, with U+007F in place of each byte that is not ASCII. */
export function writeStandIns(): void {
  const last = all(0x7f);
  for (let at = INPUT, end = inputEnd; at < end; at += 32) {
    v128.store(at, i8x16.min_u(v128.load(at), last), STAND_INS - INPUT);
    v128.store(at, i8x16.min_u(v128.load(at, 16), last), STAND_INS - INPUT + 16);
  }
}
