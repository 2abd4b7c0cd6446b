// AssemblyScript. `deno task kernel` compiles it into kernel_wasm.ts, after the constants of layout.ts and tape.ts.
//
// The kernel fills the tape from UTF-8 that is known to be valid, inside the root element. It knows text, tags with
// known names, namespaces, references that need no declaration, CDATA sections and comments. At anything else, a fault included, it
// returns with that token untouched. A "<" written after the input ends every loop, so few of them test a bound.

/** The open element `closed` levels up from where the scan began, as id | slot << 13; -1 if it must not be closed here. */
@external("lane", "parent") declare function parent(closed: i32): i32;
/** The namespace slot of a prefix; -1 if it has none. */
@external("lane", "resolve") declare function resolve(prefix: i32): i32;
/** Applies a namespace declaration of the element about to open. Gives the default slot, or -1 to hand the tag over. */
@external("lane", "bind") declare function bind(id: i32, start: i32, end: i32, levels: i32): i32;
/** Ends the declarations of the element that has just closed or will not open. Gives the default slot. */
@external("lane", "unbind") declare function unbind(levels: i32): i32;

// A name's entry, 128 bytes at NAMES + id * 128.
const LENGTH = 0;
/** The record of its prefix, or of the prefix that it declares; 0 for none. */
const PREFIX = 4;
const DECLARES = 8;
/** The last tag that had it as an attribute. */
const SEEN_IN = 12;
// The names that followed it last time. Checking a guess is quicker than finding a name's end and hashing it.
const CHILD = 16;
const SIBLING = 20;
const FIRST_ATTRIBUTE = 24;
const NEXT_ATTRIBUTE = 28;
/** Its bytes, and a ">" so that an end tag takes one comparison. */
const SPELLING = 32;
/** An entry that nothing spells, as the first guess. */
const NO_NAME = 0x300;

// A prefix's record, 8 bytes at PREFIXES + number * 8.
const NAMESPACE = 0;
/** NAMESPACE holds while this equals `epoch`. */
const RESOLVED_IN = 4;

// An element on the stack.
const WORD = 0;
const ID = 4;
const ENTRY = 8;
/** 0 if it declares nothing, the record of the one prefix that it declares, or SEVERAL. */
const BOUND = 12;
const SEVERAL = 1;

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
let epoch = 0;
let defaultSlot = 0;
let tags = 0;

/** Once, before all else. V8 rebuilds a vector constant at each use; one that comes from memory stays in a register. */
export function prepare(): void {
  store<i32>(NO_NAME, 1, LENGTH);
  store<i32>(NO_NAME, NO_NAME, CHILD);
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
  if (length > 16) {
    for (let done = 16; same == done && same < length; done += 16) {
      same += ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + done), v128.load(entry + done, SPELLING))));
    }
  }
  return same >= length;
}

/** Adds the name at NEW_NAME. One that finds no free slot is simply never recognised. */
export function learn(id: i32, length: i32, prefix: i32, declares: bool): void {
  const entry = NAMES + (id << 7);
  store<i32>(entry, length, LENGTH);
  store<i32>(entry, prefix < 0 ? 0 : PREFIXES + (prefix << 3), PREFIX);
  store<i32>(entry, declares ? 1 : 0, DECLARES);
  v128.store(entry, i32x4.splat(NO_NAME), CHILD);
  memory.copy(entry + SPELLING, NEW_NAME, length);
  store<u8>(entry + length, 0x3e, SPELLING);
  for (let slot = firstSlot(NEW_NAME, length), end = slot + 2 * MOST_PROBES; slot < end; slot += 2) {
    if (load<u16>(slot) != 0) continue;
    store<u16>(slot, id + 1);
    return;
  }
}

/** The entry of the name at `at`, or NOT_MINE. It becomes the `guess` for next time. */
@inline function lookUp(at: i32, guess: i32): i32 {
  const length = nameLength(at);
  let found = NOT_MINE;
  for (let slot = firstSlot(at, length), end = slot + 2 * MOST_PROBES; slot < end; slot += 2) {
    const id = <i32> load<u16>(slot);
    if (id == 0) break;
    const entry = NAMES - 128 + (id << 7);
    if (load<i32>(entry, LENGTH) == length && spells(entry, at, length)) {
      store<i32>(guess, found = entry);
      break;
    }
  }
  return found;
}

/** The distance to the next white space or one of `/<=>?`. What is no name in between is in no entry either. */
@inline function nameLength(at: i32): i32 {
  let length = 0;
  while (true) {
    const bytes = v128.load(at + length);
    const slashes = i8x16.eq(bytes, v128.load(VECTORS + 112));
    const marks = i8x16.eq(v128.or(bytes, v128.load(VECTORS + 128)), v128.load(VECTORS + 144));
    const found = i8x16.bitmask(v128.or(atMost(bytes, v128.load(VECTORS + 160)), v128.or(slashes, marks)));
    if (found != 0) {
      length += ctz(found);
      break;
    }
    length += 16;
  }
  return length;
}

/** How many of the 32 bytes at `at` equal `fillers` before one does not. */
@inline function widthOf(at: i32, fillers: v128): i32 {
  const width = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), fillers)));
  return width < 16 ? width : 16 + ctz(~i8x16.bitmask(i8x16.eq(v128.load(at, 16), fillers)));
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

/** Gives the prefixed names of a tag their namespaces. False if one has none, or more than `most` attributes do. */
@inline function resolveNames(first: i32, end: i32, most: i32): bool {
  let token = first;
  for (; token < end; token += 16) {
    const entry = NAMES + (load<i32>(token, 4) << 7), record = load<i32>(entry, PREFIX);
    if (load<i32>(entry, DECLARES) != 0) {
      if (token == first) break;
      continue;
    }
    if (record == 0) continue;
    if (load<i32>(record, RESOLVED_IN) != epoch) {
      store<i32>(record, resolve((record - PREFIXES) >> 3) << URI_SHIFT, NAMESPACE);
      store<i32>(record, epoch, RESOLVED_IN);
    }
    const namespace = load<i32>(record, NAMESPACE);
    if (token != first) most--;
    if ((namespace | most) < 0) break;
    store<i32>(token, <i32> load<u8>(token) | namespace);
  }
  return token == end;
}

/** Applies a tag's declarations. Gives what the stack keeps as BOUND, or 0 with all of them undone. */
function bindAll(first: i32, end: i32, levels: i32): i32 {
  let bound = 0;
  for (let token = first + 16; token < end; token += 16) {
    const id = load<i32>(token, 4), entry = NAMES + (id << 7);
    if (load<i32>(entry, DECLARES) == 0) continue;
    const from = load<i32>(token, 8), to = load<i32>(token, 12);
    const slot = load<i32>(token) & ESCAPED ? -1 : bind(id, isAscii ? from : indexOf(from), isAscii ? to : indexOf(to), levels);
    if (slot < 0) {
      unbindAll(SEVERAL, levels);
      return 0;
    }
    defaultSlot = slot;
    store<i32>(token, ATTRIBUTE | XMLNS_SLOT << URI_SHIFT);
    store<i32>(load<i32>(entry, PREFIX), 0, RESOLVED_IN);
    bound = bound == 0 ? load<i32>(entry, PREFIX) : SEVERAL;
  }
  store<i32>(first, START | defaultSlot << URI_SHIFT);
  return bound;
}

function unbindAll(bound: i32, levels: i32): void {
  defaultSlot = unbind(levels);
  if (bound == SEVERAL) forgetNamespaces();
  else store<i32>(bound, 0, RESOLVED_IN);
}

function forgetNamespaces(): void {
  if (++epoch > 0) return;
  // The count has wrapped, so an old number could pass for the current one.
  memory.fill(PREFIXES, 0, NAMES - PREFIXES);
  epoch = 1;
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
  slot: i32,
  mostAttributes: i32,
  mostPrefixed: i32,
): i32 {
  const less = v128.load(VECTORS), ampersand = v128.load(VECTORS + 16), bracket = v128.load(VECTORS + 32);
  const cr = v128.load(VECTORS + 48), control = v128.load(VECTORS + 64), space = v128.load(VECTORS + 160);
  forgetNamespaces();
  defaultSlot = slot;
  let start = addressOf(index);
  if (start > safeEnd) fence(start);
  const stop = min(safeEnd, start + reach), full = TAPE + (room << 2);
  // Input that is not ASCII gets addresses here, and indices afterwards.
  const bias = isAscii ? firstIndex - INPUT : 0;
  let out = TAPE, top = STACK, guess = NO_NAME + CHILD;
  store<i32>(RESULT_OUTCOME, HANDED_OVER);
  store<i32>(RESULT_CLOSED, 0);

  while (true) {
    if (start >= stop || out >= full) {
      if (start < safeEnd) store<i32>(RESULT_OUTCOME, PAUSED);
      else ranOutAt(start);
      break;
    }
    let at = start;

    // Half of the text in an indented document is one line end and then spaces or tabs.
    let lead = byteAt(at);
    if (lead < 0x20) {
      let word = TEXT | INDENT;
      if (lead == 0x0d) {
        word |= ESCAPED;
        lead = byteAt(++at);
      }
      let width = widthOf(++at, space), number = width << 1;
      if (width == 0) number = (width = widthOf(at, v128.load(VECTORS + 96))) << 1 | 1;
      at += width;
      if (lead == 0x0a && byteAt(at) == 0x3c && at < safeEnd) {
        put(out, word, number, start + bias, at + bias);
        out += 16;
        start = at;
        lead = 0x3c;
      } else {
        at = start;
        lead = 0;
      }
    }

    if (lead != 0x3c) {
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
      if (at == NOT_MINE || at == safeEnd) {
        ranOutAt(at);
        break;
      }
      put(out, word, 0, start + bias, at + bias);
      out += 16;
      start = at;
    }

    const second = byteAt(at + 1);
    if (second == 0x2f) {
      if (top == STACK) {
        const open = parent(load<i32>(RESULT_CLOSED)), entry = NAMES + ((open & 0x1fff) << 7);
        const length = load<i32>(entry, LENGTH);
        if (open < 0 || length == 0 || !spells(entry, at + 2, length + 1)) break;
        store<i32>(RESULT_CLOSED, load<i32>(RESULT_CLOSED) + 1);
        put(top, END | open >> 13 << URI_SHIFT, open & 0x1fff, entry, 0);
        top += 16;
      }
      const entry = load<i32>(top - 16, ENTRY), length = load<i32>(entry, LENGTH);
      if (!spells(entry, at + 2, length + 1)) break;
      top -= 16;
      levels++;
      at += length + 3;
      store<u64>(out, load<u64>(top, WORD));
      store<i32>(out, start + bias, 8);
      store<i32>(out, at + bias, 12);
      out += 16;
      start = at;
      guess = entry + SIBLING;
      if (load<i32>(top, BOUND) != 0) unbindAll(load<i32>(top, BOUND), levels);
      continue;
    }

    if (second == 0x21) {
      at = section(start, out, bias);
      if (at <= NOT_MINE) {
        if (at < 0) ranOutAt(safeEnd);
        break;
      }
      out += 16;
      start = at;
      continue;
    }

    let element = load<i32>(guess), length = load<i32>(element, LENGTH), byte = byteAt(++at + length);
    if (!spells(element, at, length) || (byte != 0x3e && byte > 0x20 && byte != 0x2f)) {
      element = lookUp(at, guess);
      if (element == NOT_MINE) break;
      length = load<i32>(element, LENGTH);
      byte = byteAt(at + length);
    }
    if (levels == 0) break;
    at += length;
    // The low word tells whether any name has a prefix, and the high one whether any declares a namespace.
    let namespaced = load<u64>(element, PREFIX);
    let token = out + 16;
    if (byte <= 0x20) {
      const tag = ++tags, last = token + (mostAttributes << 4);
      guess = element + FIRST_ATTRIBUTE;
      // Leaves with `byte` at what follows the attributes, or with a space in it to hand the tag over.
      while (true) {
        byte = byteAt(++at);
        if (byte <= 0x20) continue;
        if (byte == 0x3e || byte == 0x2f) break;
        byte = 0x20;
        let attribute = load<i32>(guess), length = load<i32>(attribute, LENGTH);
        if (spells(attribute, at, length) && load<u16>(at + length) == 0x223d) at += length + 1;
        else {
          attribute = lookUp(at, guess);
          if (attribute == NOT_MINE) break;
          at = afterSpace(at + load<i32>(attribute, LENGTH));
          if (byteAt(at) != 0x3d) break;
          at = afterSpace(at + 1);
          if (byteAt(at) != 0x22 && byteAt(at) != 0x27) break;
        }
        if (token == last || load<i32>(attribute, SEEN_IN) == tag) break;
        store<i32>(attribute, tag, SEEN_IN);
        namespaced |= load<u64>(attribute, PREFIX);
        guess = attribute + NEXT_ATTRIBUTE;
        let word = ATTRIBUTE;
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
          ranOutAt(at);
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
    if (byte != 0x3e && load<u16>(at) != 0x3e2f || byte == 0x20) break;

    const id = (element - NAMES) >> 7;
    put(out, START | defaultSlot << URI_SHIFT, id, start + bias, ((token - out) >> 4) - 1);
    let bound = 0;
    if (namespaced != 0) {
      if (namespaced >> 32 != 0 && (bound = bindAll(out, token, levels)) == 0) break;
      if (!resolveNames(out, token, mostPrefixed)) {
        if (bound != 0) unbindAll(bound, levels);
        break;
      }
    }
    const closing = load<i32>(out) + END - START;
    if (byte == 0x3e) {
      put(top, closing, id, element, bound);
      top += 16;
      levels--;
      out = token;
      start = at + 1;
      guess = element + CHILD;
    } else {
      store<i32>(out, load<i32>(out) | EMPTY);
      put(token, closing | EMPTY, id, at + bias, at + 2 + bias);
      out = token + 16;
      start = at + 2;
      guess = element + SIBLING;
      if (bound != 0) unbindAll(bound, levels);
    }
  }

  if (!isAscii) toIndices(out);
  lastAddress = start;
  store<i32>(RESULT_INDEX, isAscii ? start + bias : indexOf(start));
  store<i32>(RESULT_OPENED, (top - STACK) >> 4);
  return (out - TAPE) >> 2;
}

@inline function ranOutAt(address: i32): void {
  if (address == inputEnd) store<i32>(RESULT_OUTCOME, RAN_OUT);
}

function toIndices(end: i32): void {
  for (let token = TAPE; token < end; token += 16) {
    store<i32>(token, indexOf(load<i32>(token, 8)), 8);
    // START has a count there, which is below any address. No branch: a processor cannot foresee the kinds.
    const last = load<i32>(token, 12);
    store<i32>(token, select(last, indexOf(max(last, INPUT)), last < INPUT), 12);
  }
}
