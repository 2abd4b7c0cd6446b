// The parts of start tags and end tags.

/**
 * Describes an element that was open before this scan: the innermost one that is left after `closed` of them have
 * closed. Gives its PARENT_ fields, or -1 if the kernel must not close it.
 */
@external("lane", "parent") declare function parent(closed: i32): i32;

// An element on the stack takes two halves of 8 bytes. The first is the first half of its END token. The second has the
// length of its name, and what it binds: 0 if it declares no namespace, the record of the one prefix that it declares,
// or SEVERAL.
const LENGTH_AND_BOUND = 8;

/** Counts the tags with attributes, for SEEN_IN. */
let tags = 0;
/** The end of the last tag's attribute tokens. */
let attributesEnd = 0;
/** The PREFIX words of the last tag's attributes, joined by "or". */
let attributePrefixes = 0;

/** Whether a name at `at` is the one that was guessed. `following` is the byte after the guess's `length`. */
@inline function isGuessRight(entry: i32, at: i32, length: i32, following: i32): bool {
  const same = sameLength(entry, at, length + 1);
  // The spelling ends with ">", so the usual tag needs no second test.
  if (same > length) return true;
  if (same < length) return false;
  return following <= SPACE || following == SLASH;
}

/**
 * Puts the attributes that follow the white space at `at` after the START token `first`. Gives the address of what
 * follows them, or NOT_MINE.
 */
@inline function attributes(at: i32, element: i32, first: i32, bias: u64): i32 {
  const tag = ++tags, last = first + (mostAttributes << 4);
  let token = first, guess = element + FIRST_ATTRIBUTE, prefixes = 0;
  while (true) {
    let entry = load<i32>(guess), facts = load<u64>(entry, LENGTH);
    const length = <i32> facts;
    if (spells(entry, ++at, length) && isEqualsAndQuote(pairAt(at + length))) at += length + 1;
    else {
      const byte = byteAt(at);
      if (byte <= SPACE) {
        // An attribute on a line of its own has much indentation, and the guess would be tried at each byte of it.
        at += ctz(~i8x16.bitmask(atMost(v128.load(at + 1), all(SPACE))));
        continue;
      }
      if (byte == GREATER) break;
      if (byte == SLASH) break;
      if ((entry = lookUp(at, guess)) == NOT_MINE) return NOT_MINE;
      facts = load<u64>(entry, LENGTH);
      if ((at = openingQuote(at + <i32> facts)) == NOT_MINE) return NOT_MINE;
    }
    if (token == last) return NOT_MINE;
    if (load<i32>(entry, SEEN_IN) == tag) return NOT_MINE;
    store<i32>(entry, tag, SEEN_IN);
    prefixes |= upper(facts);
    guess = entry + NEXT_ATTRIBUTE;
    if ((at = attributeValue(at, entry, token += 16, bias)) == NOT_MINE) return NOT_MINE;
    if (byteAt(++at) > SPACE) break;
  }
  attributesEnd = token + 16;
  attributePrefixes = prefixes;
  return at;
}

@inline function isEqualsAndQuote(bytes: i32): bool {
  if (bytes == pair(EQUALS, QUOTE)) return true;
  return bytes == pair(EQUALS, APOSTROPHE);
}

/** The address of the quote after the attribute's name that ends at `at`, or NOT_MINE. */
@inline function openingQuote(at: i32): i32 {
  if (byteAt(at = afterSpace(at)) != EQUALS) return NOT_MINE;
  const byte = byteAt(at = afterSpace(at + 1));
  return byte == QUOTE || byte == APOSTROPHE ? at : NOT_MINE;
}

@inline function afterSpace(at: i32): i32 {
  // The fence comes before any other control character, so a byte up to SPACE can only be white space.
  while (byteAt(at) <= SPACE) at++;
  return at;
}

/** Whether the end tag at `start` closes the element whose name has this entry and length. */
@inline function closes(start: i32, entry: i32, length: i32): bool {
  return spells(entry, start + 2, length + 1);
}

/** Puts an element that was open before this scan on the empty stack, if the tag at `start` closes it. */
function adoptParent(start: i32): bool {
  const open = parent(load<i32>(RESULT_CLOSED)), entry = entryOf(open & PARENT_ID), length = load<i32>(entry, LENGTH);
  if (open < 0 || length == 0 || !closes(start, entry, length)) return false;
  store<i32>(RESULT_CLOSED, load<i32>(RESULT_CLOSED) + 1);
  const word = END | open >> PARENT_SLOT_SHIFT << URI_SHIFT;
  put(STACK, headOf(word, entry), both(length, open & PARENT_DECLARES ? SEVERAL : 0));
  return true;
}
