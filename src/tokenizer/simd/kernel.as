// AssemblyScript. `deno task kernel` compiles it into kernel_wasm.ts, after the constants of layout.ts and tape.ts.
//
// The kernel fills the tape from UTF-8 that is known to be valid, inside the root element. It knows text, tags with
// known names, references that need no declaration, CDATA sections and comments. At anything else, a fault included, it
// returns with that token untouched. A "<" written after the input ends every loop, so few of them test a bound.

/** The open element `closed` levels up from where the scan began, as id | slot << 13; -1 if it must not be closed here. */
@external("lane", "parent") declare function parent(closed: i32): i32;
/** The namespace slot of a prefixed name; -1 if it has none. */
@external("lane", "resolve") declare function resolve(id: i32): i32;

// A name's entry, 128 bytes at NAMES + id * 128.
const LENGTH = 0;
/** 0 for an unprefixed name; otherwise the scan in which SLOT was resolved. */
const RESOLVED_IN = 4;
const SLOT = 8;
/** The last tag that had it as an attribute. */
const SEEN_IN = 12;
/** Its bytes, and a ">" so that an end tag takes one comparison. */
const SPELLING = 16;

const SLOT_BITS = 14;
const MOST_PROBES = 8;
const VECTORS = 0x40;
/** What a scanning function gives in place of an address. */
const NOT_MINE = 0;

let inputEnd = 0;
/** The first byte that XML may forbid, or `inputEnd`. The closing "<" stands here. */
let safeEnd = 0;
let isAscii = true;
/** The UTF-16 index of the input's first byte. */
let firstIndex = 0;
/** Where the last scan ended. */
let lastAddress = 0;
let scans = 1;
let tags = 0;

/** Once, before all else. V8 rebuilds a vector constant at each use; one that comes from memory stays in a register. */
export function prepare(): void {
  v128.store(VECTORS, i8x16.splat(0x3c));
  v128.store(VECTORS + 16, i8x16.splat(0x26));
  v128.store(VECTORS + 32, i8x16.splat(0x5d));
  v128.store(VECTORS + 48, i8x16.splat(0x0d));
  v128.store(VECTORS + 64, i8x16.splat(0x1f));
  v128.store(VECTORS + 80, i8x16.splat(0x0a));
  v128.store(VECTORS + 96, i8x16.splat(0x09));
  v128.store(VECTORS + 112, i8x16.splat(0x2f));
  v128.store(VECTORS + 128, i8x16.splat(0x03));
  v128.store(VECTORS + 144, i8x16.splat(0x3f));
  v128.store(VECTORS + 160, i8x16.splat(0x20));
}

@inline function atMost(bytes: v128, bound: v128): v128 {
  return i8x16.eq(i8x16.min_u(bytes, bound), bytes);
}

@inline function byteAt(address: i32): i32 {
  return <i32> load<u8>(address);
}

/** Takes `length` bytes at INPUT that are `units` of UTF-16 from `index` on. Gives the number of line ends in them. */
export function accept(length: i32, units: i32, index: i32): i32 {
  inputEnd = INPUT + length;
  isAscii = length == units;
  firstIndex = index;
  lastAddress = INPUT;
  memory.fill(inputEnd, 0x20, 80);
  const cr = v128.load(VECTORS + 48), control = v128.load(VECTORS + 64);
  const lf = v128.load(VECTORS + 80), tab = v128.load(VECTORS + 96);
  let breaks = 0;
  let odd = i8x16.splat(0);
  for (let at = INPUT, end = inputEnd; at < end;) {
    let counts = i8x16.splat(0);
    // A lane of `counts` holds 255.
    for (const stop = min(end, at + 254 * 16); at < stop; at += 32) {
      const a = v128.load(at), b = v128.load(at, 16);
      const lfA = i8x16.eq(a, lf), lfB = i8x16.eq(b, lf);
      counts = i8x16.sub(i8x16.sub(counts, lfA), lfB);
      odd = v128.or(odd, v128.xor(atMost(a, control), v128.or(lfA, i8x16.eq(a, tab))));
      odd = v128.or(odd, v128.xor(atMost(b, control), v128.or(lfB, i8x16.eq(b, tab))));
    }
    breaks += sum(counts);
  }
  let suspect = false;
  if (v128.any_true(odd)) {
    for (let at = INPUT, end = inputEnd; at < end; at += 16) {
      const bytes = v128.load(at);
      const crs = i8x16.eq(bytes, cr);
      const legal = v128.or(crs, v128.or(i8x16.eq(bytes, lf), i8x16.eq(bytes, tab)));
      const lone = v128.andnot(crs, i8x16.eq(v128.load(at, 1), lf));
      if (!v128.any_true(v128.or(lone, v128.xor(atMost(bytes, control), legal)))) continue;
      breaks += popcnt(i8x16.bitmask(lone));
      suspect = suspect || v128.any_true(v128.xor(atMost(bytes, control), legal));
    }
  }
  if (!isAscii && mapBlocks()) suspect = true;
  fence(suspect ? INPUT : inputEnd);
  return breaks;
}

function sum(counts: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3);
}

/** Notes for each block its first UTF-16 index, and a bit for each unit in it. Tells whether U+FFC0 or above occurs. */
function mapBlocks(): bool {
  const lastContinuation = i8x16.splat(<i8> 0xbf), lastOfThree = i8x16.splat(<i8> 0xef);
  let high = i8x16.splat(0);
  for (let at = INPUT, end = inputEnd, block = BLOCKS, index = firstIndex; at <= end + 16; at += 16, block += 8) {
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

/** Ends the input at the first control character or U+FFFD to U+FFFF from `at` on; a lone surrogate came as U+FFFD. */
function fence(at: i32): void {
  const control = v128.load(VECTORS + 64), lastOfThree = i8x16.splat(<i8> 0xef);
  while (at < inputEnd) {
    const bytes = v128.load(at);
    const found = i8x16.bitmask(v128.or(atMost(bytes, control), i8x16.eq(bytes, lastOfThree)));
    at += ctz(found | 0x10000);
    if (found == 0) continue;
    const byte = byteAt(at);
    if (byte == 0xef ? byteAt(at + 1) == 0xbf && byteAt(at + 2) >= 0xbd : !isSpace(byte)) break;
    at++;
  }
  safeEnd = min(at, inputEnd);
  store<u8>(safeEnd, 0x3c);
}

@inline function indexOf(address: i32): i32 {
  const block = BLOCKS + ((address - INPUT) >> 4 << 3);
  return load<i32>(block) + popcnt(load<i32>(block, 4) & (0x10001 << (address & 15)) - 0x10001);
}

/** The address of a token that is not before the end of the last scan. */
function addressOf(index: i32): i32 {
  if (isAscii) return INPUT + index - firstIndex;
  let at = lastAddress & ~15;
  while (load<i32>(BLOCKS + ((at - INPUT) >> 1), 8) < index) at += 16;
  while (indexOf(at) < index || (byteAt(at) & 0xc0) == 0x80) at++;
  return at;
}

@inline function isSpace(byte: i32): bool {
  return byte <= 0x20 && (<u64> 0x100002600 >> <u64> byte & 1) != 0;
}

@inline function afterSpace(at: i32): i32 {
  // The fence has left no other control character.
  while (byteAt(at) <= 0x20) at++;
  return at;
}

@inline function firstSlot(at: i32, length: i32): i32 {
  let key = load<u64>(at);
  if (length <= 8) key <<= <u64> (64 - (length << 3));
  else key += rotl(load<u64>(at + length - 8), 29) + rotl(load<u64>(at + (length >> 1) - 4), 47) + <u64> length;
  return NAME_SLOTS + (<i32> (key * 0x9e3779b97f4a7c15 >> 64 - SLOT_BITS) << 1);
}

/** Whether the first `length` bytes of an entry's spelling stand at `at`. */
@inline function spells(entry: i32, at: i32, length: i32): bool {
  let same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(entry, SPELLING))));
  for (let done = 16; same == done && same < length; done += 16) {
    same += ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + done), v128.load(entry + done, SPELLING))));
  }
  return same >= length;
}

/** Adds the name at NEW_NAME. One that finds no free slot is simply never recognised. */
export function learn(id: i32, length: i32, prefixed: bool): void {
  const entry = NAMES + (id << 7);
  store<i32>(entry, length, LENGTH);
  store<i32>(entry, prefixed ? 1 : 0, RESOLVED_IN);
  memory.copy(entry + SPELLING, NEW_NAME, length);
  store<u8>(entry + length, 0x3e, SPELLING);
  for (let slot = firstSlot(NEW_NAME, length), end = slot + 2 * MOST_PROBES; slot < end; slot += 2) {
    if (load<u16>(slot) != 0) continue;
    store<u16>(slot, id + 1);
    return;
  }
}

/** The entry of the name at `at`, or NOT_MINE. */
@inline function lookUp(at: i32, length: i32): i32 {
  let found = NOT_MINE;
  for (let slot = firstSlot(at, length), end = slot + 2 * MOST_PROBES; slot < end; slot += 2) {
    const id = <i32> load<u16>(slot);
    if (id == 0) break;
    const entry = NAMES - 128 + (id << 7);
    if (load<i32>(entry, LENGTH) == length && spells(entry, at, length)) {
      found = entry;
      break;
    }
  }
  return found;
}

/** The distance to the next white space or one of `/<=>?`. What is no name in between is in no entry either. */
@inline function nameLength(at: i32, space: v128, slash: v128, three: v128, question: v128): i32 {
  let length = 0;
  while (true) {
    const bytes = v128.load(at + length);
    const marks = v128.or(i8x16.eq(bytes, slash), i8x16.eq(v128.or(bytes, three), question));
    const found = i8x16.bitmask(v128.or(atMost(bytes, space), marks));
    if (found != 0) {
      length += ctz(found);
      break;
    }
    length += 16;
  }
  return length;
}

/** The end of the predefined entity or legal character reference at `at`, or NOT_MINE. */
@inline function afterReference(at: i32): i32 {
  const four = load<u32>(at), six = load<u64>(at) << 16;
  if (four == 0x3b746c26 || four == 0x3b746726) return at + 4; // &lt; &gt;
  if (six << 8 == 0x3b706d6126000000) return at + 5; // &amp;
  if (six == 0x3b746f7571260000 || six == 0x3b736f7061260000) return at + 6; // &quot; &apos;
  if (byteAt(at + 1) != 0x23) return NOT_MINE;
  const hex = byteAt(at + 2) == 0x78;
  let code = 0;
  for (at += hex ? 3 : 2; code <= 0x10ffff; at++) {
    const digit = byteAt(at) - 0x30, letter = (byteAt(at) | 0x20) - 0x61;
    if (<u32> digit < 10) code = code * (hex ? 16 : 10) + digit;
    else if (hex && <u32> letter < 6) code = code * 16 + letter + 10;
    else break;
  }
  const legal = code < 0x20 ? isSpace(code) : code < 0xd800 || (code >= 0xe000 && code >> 1 != 0x7fff && code <= 0x10ffff);
  return legal && byteAt(at) == 0x3b ? at + 1 : NOT_MINE;
}

@inline function put(token: i32, word: i32, reference: i32, start: i32, end: i32): void {
  store<i32>(token, word);
  store<i32>(token, reference, 4);
  store<i32>(token, start, 8);
  store<i32>(token, end, 12);
}

/** Puts the comment or CDATA section at `start` into `token`. Gives its end, NOT_MINE, or -1 if the input runs out. */
function section(start: i32, token: i32, bias: i32): i32 {
  const isComment = load<u32>(start) == 0x2d2d213c;
  if (!isComment && load<u64>(start + 1) != 0x5b41544144435b21) return NOT_MINE;
  const first = start + (isComment ? 4 : 9);
  const closer = i8x16.splat(isComment ? 0x2d : 0x5d), cr = v128.load(VECTORS + 48);
  let word = isComment ? COMMENT : CDATA;
  for (let at = first; at < safeEnd;) {
    const bytes = v128.load(at);
    const pairs = v128.and(i8x16.eq(bytes, closer), i8x16.eq(v128.load(at, 1), closer));
    const found = i8x16.bitmask(v128.or(pairs, i8x16.eq(bytes, cr)));
    if (found == 0) {
      at += 16;
      continue;
    }
    at += ctz(found);
    if (at + 2 >= safeEnd) break;
    if (byteAt(at) == 0x0d) word |= ESCAPED;
    else if (byteAt(at + 2) == 0x3e) {
      put(token, word, 0, first + bias, at + bias);
      return at + 3;
    } else if (isComment) return NOT_MINE;
    at++;
  }
  return -1;
}

/** The first word's share of a prefixed name, or a negative number. */
@inline function namespaceOf(entry: i32): i32 {
  if (load<i32>(entry, RESOLVED_IN) != scans) {
    store<i32>(entry, resolve((entry - NAMES) >> 7) << URI_SHIFT, SLOT);
    store<i32>(entry, scans, RESOLVED_IN);
  }
  return load<i32>(entry, SLOT);
}

/**
 * Makes tokens at TAPE, starting at the UTF-16 `index`, until one would start `reach` bytes on or at the word `room`.
 * `levels` more elements may be opened. A tag with more than `mostAttributes`, or `mostPrefixed` with a prefix, is
 * handed over. Gives the number of words.
 */
export function scan(
  index: i32,
  reach: i32,
  room: i32,
  levels: i32,
  defaultSlot: i32,
  mostAttributes: i32,
  mostPrefixed: i32,
): i32 {
  const less = v128.load(VECTORS), ampersand = v128.load(VECTORS + 16), bracket = v128.load(VECTORS + 32);
  const cr = v128.load(VECTORS + 48), control = v128.load(VECTORS + 64), slash = v128.load(VECTORS + 112);
  const three = v128.load(VECTORS + 128), question = v128.load(VECTORS + 144), space = v128.load(VECTORS + 160);
  if (++scans < 0) forgetSlots();
  let start = addressOf(index);
  if (start > safeEnd) fence(start);
  const stop = min(safeEnd, start + reach), full = TAPE + (room << 2);
  // Input that is not ASCII gets addresses here, and indices afterwards.
  const bias = isAscii ? firstIndex - INPUT : 0;
  let out = TAPE, top = STACK, closed = 0, outcome = HANDED_OVER;

  while (true) {
    if (start >= stop || out >= full) {
      if (start < safeEnd) outcome = PAUSED;
      else if (start == inputEnd) outcome = RAN_OUT;
      break;
    }
    let at = start;

    if (byteAt(at) != 0x3c) {
      let word = TEXT;
      while (true) {
        const bytes = v128.load(at);
        const marks = v128.or(i8x16.eq(bytes, less), i8x16.eq(bytes, ampersand));
        const found = i8x16.bitmask(v128.or(marks, v128.or(i8x16.eq(bytes, bracket), i8x16.eq(bytes, cr))));
        if (found == 0) {
          at += 16;
          continue;
        }
        at += ctz(found);
        const byte = byteAt(at);
        if (byte == 0x3c) break;
        if (byte != 0x5d) word = TEXT | ESCAPED;
        at = byte == 0x26 ? afterReference(at) : load<u32>(at) << 8 == 0x3e5d5d00 ? NOT_MINE : at + 1;
        if (at == NOT_MINE) break;
      }
      if (at == NOT_MINE) break;
      if (at == safeEnd) {
        if (at == inputEnd) outcome = RAN_OUT;
        break;
      }
      put(out, word, 0, start + bias, at + bias);
      out += 16;
      start = at;
    }

    const second = byteAt(at + 1);
    if (second == 0x2f) {
      let id: i32, word: i32;
      if (top > STACK) {
        id = load<i32>(top - 8);
        word = load<i32>(top - 4);
      } else {
        const open = parent(closed);
        if (open < 0) break;
        id = open & 0x1fff;
        word = END | open >> 13 << URI_SHIFT;
      }
      const entry = NAMES + (id << 7), length = load<i32>(entry, LENGTH);
      if (length == 0 || !spells(entry, at + 2, length + 1)) break;
      if (top > STACK) top -= 8;
      else closed++;
      levels++;
      at += length + 3;
      put(out, word, id, start + bias, at + bias);
      out += 16;
      start = at;
      continue;
    }

    if (second == 0x21) {
      at = section(start, out, bias);
      if (at <= NOT_MINE) {
        if (at < 0 && safeEnd == inputEnd) outcome = RAN_OUT;
        break;
      }
      out += 16;
      start = at;
      continue;
    }

    const length = nameLength(++at, space, slash, three, question);
    const element = lookUp(at, length);
    if (element == NOT_MINE || levels == 0) break;
    const namespace = load<i32>(element, RESOLVED_IN) == 0 ? defaultSlot << URI_SHIFT : namespaceOf(element);
    if (namespace < 0) break;
    at += length;
    let token = out + 16, byte = byteAt(at);
    if (byte <= 0x20) {
      const tag = ++tags, last = token + (mostAttributes << 4);
      let prefixed = mostPrefixed;
      // Leaves with `byte` at what follows the attributes, or with a space in it to hand the tag over.
      while (true) {
        byte = byteAt(++at);
        if (byte <= 0x20) continue;
        if (byte == 0x3e || byte == 0x2f) break;
        byte = 0x20;
        const length = nameLength(at, space, slash, three, question);
        const attribute = lookUp(at, length);
        if (attribute == NOT_MINE || token == last || load<i32>(attribute, SEEN_IN) == tag) break;
        store<i32>(attribute, tag, SEEN_IN);
        let word = ATTRIBUTE;
        if (load<i32>(attribute, RESOLVED_IN) != 0) {
          word |= namespaceOf(attribute);
          if ((word | --prefixed) < 0) break;
        }
        at += length + 1;
        if (load<u16>(at - 1) != 0x223d) {
          at = afterSpace(at - 1);
          if (byteAt(at) != 0x3d) break;
          at = afterSpace(at + 1);
          if (byteAt(at) != 0x22 && byteAt(at) != 0x27) break;
        }
        const quote = v128.load8_splat(at), first = ++at;
        while (true) {
          const bytes = v128.load(at);
          const quotes = i8x16.bitmask(i8x16.eq(bytes, quote));
          const marks = v128.or(i8x16.eq(bytes, less), i8x16.eq(bytes, ampersand));
          const notable = i8x16.bitmask(v128.or(marks, atMost(bytes, control)));
          if ((notable & quotes - 1 & ~quotes) == 0) {
            if (quotes != 0) {
              at += ctz(quotes);
              break;
            }
            at += 16;
            continue;
          }
          at += ctz(notable);
          if (at == inputEnd) outcome = RAN_OUT;
          word |= ESCAPED;
          at = byteAt(at) == 0x26 ? afterReference(at) : byteAt(at) == 0x3c ? NOT_MINE : at + 1;
          if (at == NOT_MINE) break;
        }
        if (at == NOT_MINE) break;
        put(token, word, (attribute - NAMES) >> 7, first + bias, at + bias);
        token += 16;
        byte = byteAt(++at);
        if (byte > 0x20) break;
      }
    }
    const id = (element - NAMES) >> 7, count = ((token - out) >> 4) - 1;
    if (byte == 0x3e) {
      put(out, START | namespace, id, start + bias, count);
      store<i32>(top, id);
      store<i32>(top, END | namespace, 4);
      top += 8;
      levels--;
      out = token;
      start = at + 1;
    } else if (byte == 0x2f && byteAt(at + 1) == 0x3e) {
      put(out, START | EMPTY | namespace, id, start + bias, count);
      put(token, END | EMPTY | namespace, id, at + bias, at + 2 + bias);
      out = token + 16;
      start = at + 2;
    } else break;
  }

  if (!isAscii) toIndices(out);
  lastAddress = start;
  store<i32>(RESULT_INDEX, isAscii ? start + bias : indexOf(start));
  store<i32>(RESULT_OUTCOME, outcome);
  store<i32>(RESULT_CLOSED, closed);
  store<i32>(RESULT_OPENED, (top - STACK) >> 3);
  return (out - TAPE) >> 2;
}

function toIndices(end: i32): void {
  for (let token = TAPE; token < end; token += 16) {
    store<i32>(token, indexOf(load<i32>(token, 8)), 8);
    // START has a count there, which is below any address. No branch: a processor cannot foresee the kinds.
    const last = load<i32>(token, 12);
    store<i32>(token, select(last, indexOf(max(last, INPUT)), last < INPUT), 12);
  }
}

/** The count of scans has wrapped, so an old number could pass for the current one. */
function forgetSlots(): void {
  for (let entry = NAMES; entry < INPUT; entry += 128) store<i32>(entry, min(load<i32>(entry, RESOLVED_IN), 1), RESOLVED_IN);
  scans = 2;
}
