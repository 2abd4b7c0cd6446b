// Makes long values ready for the engine's decoder, so that each becomes a flat string in one step.

/**
 * Fills PACKINGS. For each subset of a vector's eight UTF-16 units, it holds the shuffle that moves those units to the
 * front.
 */
function preparePackings(): void {
  for (let choice = 0; choice < 256; choice++) {
    for (let rest = choice, at = PACKINGS + (choice << 4); rest != 0; rest &= rest - 1, at += 2) {
      store<u16>(at, 0x100 + 0x202 * ctz(rest));
    }
  }
}

/**
 * Copies a value that the scan has accepted to UNESCAPED. Line ends become LF, except that in an attribute both line
 * ends and tabs become spaces. References are replaced if `decodes`. Gives the length.
 */
export function unescape(from: i32, to: i32, isAttribute: bool, decodes: bool): i32 {
  const end = INPUT + to, ampersand = all(decodes ? AMPERSAND : CR);
  const lf = all(isAttribute ? LF : CR), tab = all(isAttribute ? TAB : CR);
  let at = INPUT + from, out = UNESCAPED;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const spaces = v128.or(i8x16.eq(bytes, all(CR)), v128.or(i8x16.eq(bytes, lf), i8x16.eq(bytes, tab)));
    const found = i8x16.bitmask(v128.or(spaces, i8x16.eq(bytes, ampersand)));
    if (found == 0) {
      at += 16;
      out += 16;
      continue;
    }
    out += ctz(found);
    if ((at += ctz(found)) >= end) break;
    if (byteAt(at) == AMPERSAND) {
      const next = afterReference(at);
      out = putCharacter(out, byteAt(at + 1) == HASH ? lastCodePoint : predefined(at));
      at = next;
    } else {
      store<u8>(out++, isAttribute ? SPACE : LF);
      at += load<u16>(at) == (LF << 8 | CR) ? 2 : 1;
    }
  }
  return out - (at - end) - UNESCAPED;
}

/** The character of the predefined entity at `at`, told by its first two letters. */
@inline function predefined(at: i32): i32 {
  const first = byteAt(at + 1);
  if (first == 0x61) return byteAt(at + 2) == 0x6d ? AMPERSAND : APOSTROPHE;
  return first == 0x6c ? LESS : first == 0x67 ? GREATER : QUOTE;
}

/** Writes UTF-8, and gives its end. */
@inline function putCharacter(out: i32, code: i32): i32 {
  const length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (let at = out + length - 1; at > out; at--, code >>= 6) store<u8>(at, 0x80 | code & 0x3f);
  store<u8>(out, length == 1 ? code : 0xf00 >> length | code);
  return out + length;
}

/** Writes the valid UTF-8 between two addresses to UTF16. Gives the length in bytes. */
export function toUtf16(at: i32, end: i32): i32 {
  let out = UTF16;
  for (; at < end; at += 16) {
    const bytes = v128.load(at);
    const starts = i8x16.bitmask(i8x16.gt_s(bytes, all(0xbf))) & firstBits(end - at);
    if (i8x16.bitmask(bytes) == 0) {
      v128.store(out, i16x8.extend_low_i8x16_u(bytes));
      v128.store(out, i16x8.extend_high_i8x16_u(bytes), 16);
      out += popcnt(starts) << 1;
    } else if (v128.any_true(atLeast(bytes, all(0xf0)))) {
      for (let rest = starts; rest != 0; rest &= rest - 1) out = putUnits(out, at + ctz(rest));
    } else out = putBlock(out, at, starts);
  }
  return out - UTF16;
}

/**
 * Converts 16 bytes that start no character of four bytes. For every byte, it works out the low and the high byte of a
 * UTF-16 unit as if a character started there. It then keeps only the units where one really starts.
 */
@inline function putBlock(out: i32, at: i32, starts: i32): i32 {
  const first = v128.load(at), second = v128.load(at, 1);
  const isLong = i8x16.lt_s(first, all(0)), isThree = atLeast(first, all(0xe0));
  const last = v128.bitselect(v128.load(at, 2), second, isThree), beforeLast = v128.bitselect(second, first, isThree);
  // These shifts work on 16-bit lanes, so they move bits from one byte into the next. The masks remove those bits.
  const low = v128.bitselect(v128.bitselect(last, i16x8.shl(beforeLast, 6), all(0x3f)), first, isLong);
  const upper = v128.and(i16x8.shl(first, 4), isThree);
  const high = v128.and(v128.bitselect(i16x8.shr_u(beforeLast, 2), upper, all(0x0f)), isLong);
  const front = i8x16.shuffle(low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const back = i8x16.shuffle(low, high, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  return putChosen(putChosen(out, front, starts & 0xff), back, starts >> 8);
}

@inline function putChosen(out: i32, units: v128, choice: i32): i32 {
  v128.store(out, i8x16.swizzle(units, v128.load(choice << 4, PACKINGS)));
  return out + (popcnt(choice) << 1);
}

/** Writes the UTF-16 of the character at `at`, and gives its end. */
@inline function putUnits(out: i32, at: i32): i32 {
  const length = clz(~(byteAt(at) << 24));
  let code = byteAt(at) & 0x7f >> length;
  for (let i = 1; i < length; i++) code = code << 6 | byteAt(at + i) & 0x3f;
  store<u16>(out, length < 4 ? code : 0xd7c0 + (code >> 10));
  store<u16>(out, 0xdc00 | code & 0x3ff, 2);
  return out + (length < 4 ? 2 : 4);
}
