// Text, attribute values, comments and CDATA sections. Each function puts its token at `token` and gives the address
// after it, or NOT_MINE. `bias` has `addressBias` in both halves, to be added to the token's start and end at once.

/**
 * A shortcut for text that is one line end and then spaces or tabs, as half of the text in an indented document is.
 * `opening` is the first two bytes. The token is right only if a "<" stands at the returned address, which the caller
 * must check.
 */
@inline function indentation(start: i32, opening: i32, token: i32, bias: u64): i32 {
  let word = TEXT | INDENT, at = start + 1;
  if (firstOf(opening) != LF) {
    if (opening != pair(CR, LF)) return start;
    word |= ESCAPED;
    at++;
  }
  let width = widthOf(at, all(SPACE)), number = width << 1;
  if (width == 0) number = (width = widthOf(at, all(TAB))) << 1 | 1;
  at += width;
  put(token, both(word, number), both(start, at) + bias);
  return at;
}

/** How many of the 32 bytes at `at` equal `fillers` before one does not. */
@inline function widthOf(at: i32, fillers: v128): i32 {
  const width = ctz(~matches(at, fillers));
  return width < 16 ? width : 16 + ctz(~matches(at + 16, fillers));
}

/**
 * Most text is one line of ASCII with no reference, so this loop handles only that. `restOfText` takes over otherwise.
 */
@inline function text(start: i32, token: i32, bias: u64): i32 {
  let at = start, found = 0;
  while (true) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, all(LESS)), i8x16.eq(bytes, all(AMPERSAND)));
    const others = v128.or(i8x16.eq(bytes, all(CLOSE_BRACKET)), i8x16.lt_s(bytes, all(SPACE)));
    if ((found = i8x16.bitmask(v128.or(marks, others))) != 0) break;
    at += 16;
  }
  at += ctz(found);
  put(token, TEXT, both(start, at) + bias);
  return byteAt(at) == LESS ? at : restOfText(at, token);
}

/**
 * A table of the bytes at which `restOfText` must stop, each stored at the index of its low four bits. No two of them
 * have the same low bits, so one look-up tests for them all.
 */
const TEXT_MARKS = 0x70;

function prepareTextMarks(): void {
  store<u8>(TEXT_MARKS + (LESS & 15), LESS);
  store<u8>(TEXT_MARKS + (GREATER & 15), GREATER);
  store<u8>(TEXT_MARKS + (AMPERSAND & 15), AMPERSAND);
  store<u8>(TEXT_MARKS + (CR & 15), CR);
}

function restOfText(at: i32, token: i32): i32 {
  const marks = v128.load(TEXT_MARKS), lowHalf = all(0x0f);
  let word = TEXT, notAscii = 0, passed = all(0);
  while (at != NOT_MINE) {
    let a = v128.load(at), b = v128.load(at, 16);
    let inA = marked(a, marks, lowHalf), inB = marked(b, marks, lowHalf);
    while (i8x16.bitmask(v128.or(inA, inB)) == 0) {
      passed = v128.or(passed, v128.or(a, b));
      inA = marked(a = v128.load(at += 32), marks, lowHalf);
      inB = marked(b = v128.load(at, 16), marks, lowHalf);
    }
    const found = i8x16.bitmask(inA) | i8x16.bitmask(inB) << 16;
    notAscii |= (i8x16.bitmask(a) | i8x16.bitmask(b) << 16) & before(found);
    const byte = byteAt(at += ctz(found));
    if (byte == LESS) break;
    if (byte == GREATER) at = load<u16>(at - 2) == (CLOSE_BRACKET << 8 | CLOSE_BRACKET) ? NOT_MINE : at + 1;
    else {
      word = TEXT | ESCAPED;
      at = byte == AMPERSAND ? afterReference(at) : at + 1;
    }
  }
  store<i32>(token, (notAscii | i8x16.bitmask(passed)) != 0 ? word | notAsciiFlag : word);
  store<i32>(token, at + addressBias, 12);
  return at;
}

@inline function marked(bytes: v128, marks: v128, lowHalf: v128): v128 {
  return i8x16.eq(i8x16.swizzle(marks, v128.and(bytes, lowHalf)), bytes);
}

/** `opening` is the address of the opening quote. Gives the address of the closing one. */
@inline function attributeValue(opening: i32, entry: i32, token: i32, bias: u64): i32 {
  const quote = v128.load8_splat(opening);
  let at = opening + 1, quotes = 0, notable = 0;
  while (true) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, all(LESS)), i8x16.eq(bytes, all(AMPERSAND)));
    quotes = i8x16.bitmask(i8x16.eq(bytes, quote));
    notable = i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, all(SPACE))));
    if ((quotes | notable) != 0) break;
    at += 16;
  }
  const end = at + ctz(quotes);
  put(token, headOf(ATTRIBUTE, entry), both(opening + 1, end) + bias);
  return (notable & before(quotes)) == 0 ? end : restOfValue(at, quote, token);
}

function restOfValue(at: i32, quote: v128, token: i32): i32 {
  let word = ATTRIBUTE, notAscii = 0;
  while (at != NOT_MINE) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, all(LESS)), i8x16.eq(bytes, all(AMPERSAND)));
    const found = i8x16.bitmask(v128.or(marks, v128.or(i8x16.eq(bytes, quote), atMost(bytes, all(SPACE - 1)))));
    if (found == 0) {
      notAscii |= i8x16.bitmask(bytes);
      at += 16;
      continue;
    }
    notAscii |= i8x16.bitmask(bytes) & before(found);
    const byte = byteAt(at += ctz(found));
    if (byte == QUOTE || byte == APOSTROPHE) break;
    word = ATTRIBUTE | ESCAPED;
    ranOutAt(at);
    at = byte == AMPERSAND ? afterReference(at) : byte == LESS ? NOT_MINE : at + 1;
  }
  store<i32>(token, notAscii != 0 ? word | notAsciiFlag : word);
  store<i32>(token, at + addressBias, 12);
  return at;
}

/** The number in the last character reference. */
let lastCodePoint = 0;

/** The end of the predefined entity or legal character reference at `at`, or NOT_MINE. */
@inline function afterReference(at: i32): i32 {
  const four = load<u32>(at), six = load<u64>(at) << 16;
  if (four == 0x3b746c26 || four == 0x3b746726) return at + 4; // &lt; &gt;
  if (six << 8 == 0x3b706d6126000000) return at + 5; // &amp;
  if (six == 0x3b746f7571260000 || six == 0x3b736f7061260000) return at + 6; // &quot; &apos;
  if (byteAt(at + 1) != HASH) return NOT_MINE;
  const hex = byteAt(at + 2) == 0x78;
  let code = 0;
  for (at += hex ? 3 : 2; code <= 0x10ffff; at++) {
    const digit = byteAt(at) - 0x30, letter = (byteAt(at) | 0x20) - 0x61;
    if (<u32> digit < 10) code = code * (hex ? 16 : 10) + digit;
    else if (hex && <u32> letter < 6) code = code * 16 + letter + 10;
    else break;
  }
  lastCodePoint = code;
  const legal = code < 0x20 ? isSpace(code) : code < 0xd800 || (code >= 0xe000 && code >> 1 != 0x7fff && code <= 0x10ffff);
  return legal && byteAt(at) == 0x3b ? at + 1 : NOT_MINE;
}

/** A comment or a CDATA section. */
function section(start: i32, token: i32, bias: u64): i32 {
  const isComment = load<u32>(start) == 0x2d2d213c; // <!--
  if (!isComment && load<u64>(start + 1) != 0x5b41544144435b21) return NOT_MINE; // ![CDATA[
  const first = start + (isComment ? 4 : 9);
  const closer = all(isComment ? HYPHEN : CLOSE_BRACKET), cr = all(CR), end = safeEnd;
  let word = isComment ? COMMENT : CDATA, notAscii = 0;
  for (let at = first; at < end;) {
    const bytes = v128.load(at);
    const pairs = v128.and(i8x16.eq(bytes, closer), i8x16.eq(v128.load(at, 1), closer));
    const found = i8x16.bitmask(v128.or(pairs, i8x16.eq(bytes, cr)));
    notAscii |= i8x16.bitmask(bytes) & before(found);
    if (found == 0) {
      at += 16;
      continue;
    }
    at += ctz(found);
    if (at + 2 >= end) break;
    if (byteAt(at) == CR) word |= ESCAPED;
    else if (byteAt(at + 2) == GREATER) {
      put(token, notAscii != 0 ? word | notAsciiFlag : word, both(first, at) + bias);
      return at + 3;
    } else if (isComment) return NOT_MINE;
    at++;
  }
  ranOutAt(end);
  return NOT_MINE;
}
