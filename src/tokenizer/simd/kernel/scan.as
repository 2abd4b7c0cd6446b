// The kernel fills the tape from UTF-8, inside the root element. It knows text, tags with known names, namespaces,
// references that need no declaration, CDATA sections and comments. At anything else, a fault included, it returns
// with that token untouched.

/** A tag is handed over if it has more attributes than `mostAttributes`, or more prefixed ones than `mostPrefixed`. */
let mostAttributes = 0;
let mostPrefixed = 0;

/** Must be called once, before any other function. */
export function prepare(): void {
  prepareVectors();
  prepareUtf8();
  prepareTextMarks();
  prepareNames();
  preparePackings();
}

/**
 * Reads the input from `index` on, and writes tokens from the address `first` on. It pauses between tokens once it has
 * read `reach` bytes or written `room` words. `levels` more elements may be opened, and `slot` is that of the default
 * namespace. Gives the number of words written.
 */
export function scan(
  index: i32,
  reach: i32,
  first: i32,
  room: i32,
  levels: i32,
  slot: i32,
  most: i32,
  prefixed: i32,
): i32 {
  forgetNamespaces();
  defaultSlot = slot;
  mostAttributes = most;
  mostPrefixed = prefixed;
  store<i32>(RESULT_OUTCOME, HANDED_OVER);
  store<i32>(RESULT_CLOSED, 0);
  const start = addressOf(index);
  if (start > safeEnd) fence(start);
  const stop = min(safeEnd, start + reach), full = first + (room << 2);
  const out = tokens(start, stop, first, full, levels);
  if (lastAddress == safeEnd) ranOutAt(safeEnd);
  else if (lastAddress >= stop || out >= full) store<i32>(RESULT_OUTCOME, PAUSED);
  if (mapsIndices) toIndices(first, out);
  store<i32>(RESULT_INDEX, settled(lastAddress + addressBias));
  return (out - first) >> 2;
}

@inline function ranOutAt(address: i32): void {
  if (address == inputEnd) store<i32>(RESULT_OUTCOME, RAN_OUT);
}

/**
 * The main loop. The usual case of each kind of token is inlined here and the other cases are calls, which is faster
 * than inlining everything. An inlined function can hand back only one value in a register, so this loop itself updates
 * `top`, `guess` and `levels`.
 *
 * Gives the address after the last token, and sets `lastAddress` to the address at which it stopped reading.
 */
function tokens(start: i32, stop: i32, out: i32, full: i32, levels: i32): i32 {
  const bias = <u64> (<i64> addressBias * 0x100000001), end = safeEnd;
  let top = STACK, guess = NO_NAME + CHILD;
  while (start < stop) {
    if (out >= full) break;
    let at = start, ahead = pairAt(start);
    if (firstOf(ahead) != LESS) {
      if (firstOf(ahead) < SPACE) ahead = pairAt(at = indentation(start, ahead, out, bias));
      if (firstOf(ahead) != LESS) {
        if ((at = text(start, out, bias)) == NOT_MINE) break;
        ahead = pairAt(at);
      }
      // The "<" at `safeEnd` is only the fence, so the text may not really end there.
      if (at == end) {
        ranOutAt(at);
        break;
      }
      out += 16;
      start = at;
    }

    if (ahead == pair(LESS, SLASH)) {
      if (top == STACK) {
        if (!adoptParent(start)) break;
        top += 16;
      }
      const closing = load<u64>(top - 16), open = load<u64>(top - 16, LENGTH_AND_BOUND);
      const entry = entryOf(upper(closing));
      if (!closes(start, entry, <i32> open)) break;
      put(out, closing, both(start, at = start + <i32> open + 3) + bias);
      top -= 16;
      levels++;
      out += 16;
      start = at;
      guess = entry + SIBLING;
      if (upper(open) != 0) unbindAll(upper(open), levels);
      continue;
    }

    if (ahead == pair(LESS, BANG)) {
      if ((at = section(start, out, bias)) == NOT_MINE) break;
      out += 16;
      start = at;
      continue;
    }

    if (levels == 0) break;
    let element = load<i32>(guess), facts = load<u64>(element, LENGTH);
    ahead = pairAt(at = start + 1 + <i32> facts);
    if (!isGuessRight(element, start + 1, <i32> facts, firstOf(ahead))) {
      if ((element = lookUp(start + 1, guess)) == NOT_MINE) break;
      facts = load<u64>(element, LENGTH);
      ahead = pairAt(at = start + 1 + <i32> facts);
    }
    let next = out + 16, prefixes = 0, bound = 0;
    if (firstOf(ahead) <= SPACE) {
      if ((at = attributes(at, element, out, bias)) == NOT_MINE) break;
      next = attributesEnd;
      prefixes = attributePrefixes;
      ahead = pairAt(at);
    }
    if (firstOf(ahead) != GREATER) {
      if (ahead != pair(SLASH, GREATER)) break;
    }

    let namespace = knownNamespace(upper(facts));
    const place = both(start + <i32> bias, (next - out >> 4) - 1);
    if ((prefixes | namespace >> 31) != 0) {
      put(out, headOf(START | defaultSlot << URI_SHIFT, element), place);
      if ((bound = applyNamespaces(out, next, (prefixes & DECLARES) != 0, levels)) < 0) break;
      namespace = load<i32>(out) - START;
    }
    const closing = headOf(END | namespace, element);

    if (firstOf(ahead) == SLASH) {
      put(out, closing + (START - END + EMPTY), place);
      put(next, closing + EMPTY, both(at, at + 2) + bias);
      out = next + 16;
      start = at + 2;
      guess = element + SIBLING;
      if (bound != 0) unbindAll(bound, levels);
      continue;
    }
    put(out, closing - (END - START), place);
    out = next;
    start = at + 1;

    // Most elements hold only text, and are finished here without being opened.
    if (startsPlainText(ahead >> 8) && bound == 0) {
      at = text(start, out, bias);
      if (at == NOT_MINE) stop = start;
      else if (at == end) {
        ranOutAt(at);
        stop = start;
      } else {
        out += 16;
        start = at;
        if (byteAt(start + 1) == SLASH && closes(start, element, <i32> facts)) {
          put(out, closing, both(start, at = start + <i32> facts + 3) + bias);
          out += 16;
          start = at;
          guess = element + SIBLING;
          continue;
        }
      }
    }
    put(top, closing, both(<i32> facts, bound));
    top += 16;
    levels--;
    guess = element + CHILD;
  }
  lastAddress = start;
  store<i32>(RESULT_OPENED, (top - STACK) >> 4);
  return out;
}

@inline function startsPlainText(byte: i32): bool {
  return byte > SPACE && byte != LESS;
}
