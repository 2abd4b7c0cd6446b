// The kernel fills the tape from UTF-8, inside the root element. It knows text, tags with known names, namespaces,
// references that need no declaration, CDATA sections and comments. At anything else, a fault included, it returns
// with that token untouched.

/** A tag with more attributes, or more that have a prefix, is handed over. */
let mostAttributes = 0;
let mostPrefixed = 0;

/** Once, before all else. */
export function prepare(): void {
  prepareVectors();
  prepareUtf8();
  prepareTextMarks();
  prepareNames();
  preparePackings();
}

/**
 * Makes tokens at `first`, starting at `index`, until one would start `reach` bytes on or `room` words on. `levels`
 * more elements may be opened, and `slot` is that of the default namespace. Gives the number of words.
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

/** Whether text that was scanned up to `end` makes no token. The "<" at `safeEnd` is not the input's own. */
@inline function isRefused(end: i32): bool {
  if (end != safeEnd) return end == NOT_MINE;
  ranOutAt(end);
  return true;
}

/**
 * The usual case of each kind of token is inlined here, and the rest is called, which is faster than inlining all.
 *
 * Gives the end of the tokens, and leaves that of their input in `lastAddress`. An inlined function can hand back only
 * one value in a register, so the stack, the guess and the levels are kept up here.
 */
function tokens(start: i32, stop: i32, out: i32, full: i32, levels: i32): i32 {
  const bias = addressBias;
  let top = STACK, guess = NO_NAME + CHILD;
  while (start < stop && out < full) {
    let at = start;
    if (byteAt(start) != LESS) {
      if (byteAt(start) >= SPACE || (at = indentation(start, out, bias)) == NOT_MINE) at = text(start, out, bias);
      if (isRefused(at)) break;
      out += 16;
      start = at;
    }

    const second = byteAt(start + 1);
    if (second == SLASH) {
      if (top == STACK) {
        if (!adoptParent(start)) break;
        top += 16;
      }
      if ((at = endTag(start, top - 16, out, bias)) == NOT_MINE) break;
      top -= 16;
      levels++;
      out += 16;
      start = at;
      guess = load<i32>(top, ENTRY) + SIBLING;
      if (load<i32>(top, BOUND) != 0) unbindAll(load<i32>(top, BOUND), levels);
      continue;
    }

    if (second == BANG) {
      if ((at = section(start, out, bias)) == NOT_MINE) break;
      out += 16;
      start = at;
      continue;
    }

    const element = elementName(start + 1, guess);
    if (element == NOT_MINE || levels == 0) break;
    at = start + 1 + load<i32>(element, LENGTH);
    put(out, START | defaultSlot << URI_SHIFT, idOf(element), start + bias, 0);
    let next = out + 16, namespaced = load<u64>(element, PREFIX), bound = 0;
    if (byteAt(at) <= SPACE) {
      if ((at = attributes(at, element, out, bias)) == NOT_MINE) break;
      next += load<i32>(out, 12) << 4;
      namespaced |= attributesNamespaced;
    }
    const isEmpty = byteAt(at) != GREATER;
    if (isEmpty && load<u16>(at) != (GREATER << 8 | SLASH)) break;
    if (namespaced != 0 && (bound = applyNamespaces(out, next, namespaced >> 32 != 0, levels)) < 0) break;

    const closing = load<i32>(out) + END - START;
    if (isEmpty) {
      store<i32>(out, load<i32>(out) | EMPTY);
      put(next, closing | EMPTY, idOf(element), at + bias, at + 2 + bias);
      out = next + 16;
      start = at + 2;
      guess = element + SIBLING;
      if (bound != 0) unbindAll(bound, levels);
      continue;
    }
    put(top, closing, idOf(element), element, bound);
    out = next;
    start = at + 1;

    // Most elements hold only text, and are finished here without being opened.
    if (byteAt(start) > SPACE && byteAt(start) != LESS && bound == 0) {
      at = text(start, out, bias);
      if (isRefused(at)) stop = start;
      else {
        out += 16;
        start = at;
        if (byteAt(start + 1) == SLASH && (at = endTag(start, top, out, bias)) != NOT_MINE) {
          out += 16;
          start = at;
          guess = element + SIBLING;
          continue;
        }
      }
    }
    top += 16;
    levels--;
    guess = element + CHILD;
  }
  lastAddress = start;
  store<i32>(RESULT_OPENED, (top - STACK) >> 4);
  return out;
}
