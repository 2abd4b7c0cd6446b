// Takes the input, and checks its characters ahead of the scan. A "<", the fence, is written after the part that is
// safe to scan. It ends every loop of the scan, so few of those loops need to test a bound.

let inputEnd = 0;
/** The address of the first byte that XML may forbid, or else `inputEnd`. The fence stands here. */
let safeEnd = 0;

/**
 * Takes `length` bytes at INPUT that are known to be valid UTF-8. They stand for `units` UTF-16 units of a window, from
 * `index` on. Tokens will hold UTF-16 indices. Gives the findings.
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
 * will hold byte offsets. Gives the findings about the new bytes. If those include REFUSED, the input must not be
 * scanned.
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

/** Gives the findings NOT_ASCII and HAS_CR, and SUSPECT if there is a control character other than white space. */
function inspect(at: i32): i32 {
  // Subtracting a bound makes every byte below it wrap around to a large value. So the least result comes from the
  // least byte that is at or above the bound.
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

/**
 * Writes the fence at the first character from `at` on that XML may forbid. U+FFFD counts as one, because encoding
 * turns a lone surrogate into it.
 */
function fence(at: i32): void {
  safeEnd = nextForbidden(at, 0xbd);
  store<u8>(safeEnd, LESS);
}

/**
 * Gives the address of the next control character other than white space, or of the next character from U+FFC0 to
 * U+FFFF whose last byte is at least `lastByte`. Gives `inputEnd` if there is neither.
 */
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
