// The parts of start tags and end tags.

/** The open element `closed` levels up from where the scan began, as its PARENT_ fields; -1 if it must not close here. */
@external("lane", "parent") declare function parent(closed: i32): i32;

// An element on the stack. The first two words are those of its END token.
const WORD = 0;
const ENTRY = 8;
/** 0 if it declares nothing, the record of the one prefix that it declares, or SEVERAL. */
const BOUND = 12;

/** Counts the tags with attributes, for SEEN_IN. */
let tags = 0;
/** Of the last tag's attributes: the low word tells whether any has a prefix, the high one whether any declares one. */
let attributesNamespaced: u64 = 0;

/** The entry of the element's name at `at`, or NOT_MINE. */
@inline function elementName(at: i32, guess: i32): i32 {
  const entry = load<i32>(guess), length = load<i32>(entry, LENGTH), same = sameLength(entry, at, length + 1);
  if (same > length) return entry;
  if (same == length && (byteAt(at + length) <= SPACE || byteAt(at + length) == SLASH)) return entry;
  return lookUp(at, guess);
}

/**
 * Puts the attributes that follow the white space at `at` after the START token `first`, and their number into it.
 * Gives the address of what follows them, or NOT_MINE.
 */
@inline function attributes(at: i32, element: i32, first: i32, bias: i32): i32 {
  const tag = ++tags, last = first + (mostAttributes << 4);
  let token = first, guess = element + FIRST_ATTRIBUTE, namespaced: u64 = 0;
  do {
    const byte = byteAt(++at);
    if (byte <= SPACE) continue;
    if (byte == GREATER || byte == SLASH) break;
    let entry = load<i32>(guess);
    const length = load<i32>(entry, LENGTH);
    if (spells(entry, at, length) && load<u16>(at + length) == (QUOTE << 8 | EQUALS)) at += length + 1;
    else if ((entry = lookUp(at, guess)) == NOT_MINE) return NOT_MINE;
    else if ((at = openingQuote(at + load<i32>(entry, LENGTH))) == NOT_MINE) return NOT_MINE;
    if (token == last || load<i32>(entry, SEEN_IN) == tag) return NOT_MINE;
    store<i32>(entry, tag, SEEN_IN);
    namespaced |= load<u64>(entry, PREFIX);
    guess = entry + NEXT_ATTRIBUTE;
    if ((at = attributeValue(at, idOf(entry), token += 16, bias)) == NOT_MINE) return NOT_MINE;
    at++;
  } while (byteAt(at) <= SPACE);
  store<i32>(first, (token - first) >> 4, 12);
  attributesNamespaced = namespaced;
  return at;
}

/** The address of the quote after the attribute's name that ends at `at`, or NOT_MINE. */
@inline function openingQuote(at: i32): i32 {
  if (byteAt(at = afterSpace(at)) != EQUALS) return NOT_MINE;
  const byte = byteAt(at = afterSpace(at + 1));
  return byte == QUOTE || byte == APOSTROPHE ? at : NOT_MINE;
}

@inline function afterSpace(at: i32): i32 {
  // The fence has left no other control character.
  while (byteAt(at) <= SPACE) at++;
  return at;
}

/** Puts the END of the element `open` on the stack, if the tag at `start` is that. Gives the tag's end, or NOT_MINE. */
@inline function endTag(start: i32, open: i32, token: i32, bias: i32): i32 {
  const entry = load<i32>(open, ENTRY), length = load<i32>(entry, LENGTH), end = start + length + 3;
  store<u64>(token, load<u64>(open, WORD));
  store<i32>(token, start + bias, 8);
  store<i32>(token, end + bias, 12);
  return spells(entry, start + 2, length + 1) ? end : NOT_MINE;
}

/** Puts an element that was open before this scan on the empty stack, if the tag at `start` closes it. */
function adoptParent(start: i32): bool {
  const open = parent(load<i32>(RESULT_CLOSED)), id = open & PARENT_ID, entry = entryOf(id);
  const length = load<i32>(entry, LENGTH);
  if (open < 0 || length == 0 || !spells(entry, start + 2, length + 1)) return false;
  store<i32>(RESULT_CLOSED, load<i32>(RESULT_CLOSED) + 1);
  put(STACK, END | open >> PARENT_SLOT_SHIFT << URI_SHIFT, id, entry, open & PARENT_DECLARES ? SEVERAL : 0);
  return true;
}
