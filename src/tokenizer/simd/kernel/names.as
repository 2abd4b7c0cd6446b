// Recognises the names that the TypeScript tokenizer has already checked.

// Each name has an entry of 128 bytes, at NAMES + id * 128. These are the offsets of its fields.
const LENGTH = 0;
/** The address of the record of its prefix; 0 for none. For `xmlns:p`, it is the record of `p` plus DECLARES. */
const PREFIX = 4;
const DECLARES = 1;
/** The number of the last tag that had an attribute of this name, which is how a duplicate is noticed. */
const SEEN_IN = 12;
// The entries of the names that followed this one last time, in each of four positions. They serve as guesses, because
// checking a guess is quicker than finding a name's end and hashing it.
const CHILD = 16;
const SIBLING = 20;
const FIRST_ATTRIBUTE = 24;
const NEXT_ATTRIBUTE = 28;
/** The name's bytes, followed by a ">" so that one comparison checks a whole end tag. */
const SPELLING = 32;
/** An entry that matches no input. Every guess starts as this. */
const NO_NAME = 0x300;

const SLOT_BITS = 14;
const MOST_PROBES = 8;

function prepareNames(): void {
  store<i32>(NO_NAME, 1, LENGTH);
  store<i32>(NO_NAME, NO_NAME, CHILD);
}

@inline function entryOf(id: i32): i32 {
  return NAMES + (id << 7);
}

/** The first half of a token: `word`, and the id of the name whose entry is given. */
@inline function headOf(word: i32, entry: i32): u64 {
  return <u64> <u32> word | <u64> <u32> (entry - NAMES) << 32 - 7;
}

@inline function firstSlot(at: i32, length: i32): i32 {
  let key = load<u64>(at);
  if (length <= 8) key <<= <u64> (64 - (length << 3));
  else key += rotl(load<u64>(at + length - 8), 29) + rotl(load<u64>(at + (length >> 1) - 4), 47) + <u64> length;
  return NAME_SLOTS + (<i32> (key * 0x9e3779b97f4a7c15 >> 64 - SLOT_BITS) << 1);
}

/** How many bytes at `at` agree with an entry's spelling. It may stop counting once it has reached `length`. */
@inline function sameLength(entry: i32, at: i32, length: i32): i32 {
  let same = ctz(~matches(at, v128.load(entry, SPELLING)));
  if (same == 16) {
    same += ctz(~matches(at + 16, v128.load(entry, SPELLING + 16)));
    if (same == 32) same = sameLengthOfLong(entry, at, length);
  }
  return same;
}

function sameLengthOfLong(entry: i32, at: i32, length: i32): i32 {
  let same = 32;
  for (let done = 32; same == done && same < length; done += 16) {
    same += ctz(~matches(at + done, v128.load(entry + done, SPELLING)));
  }
  return same;
}

/** Whether the first `length` bytes of an entry's spelling stand at `at`. */
@inline function spells(entry: i32, at: i32, length: i32): bool {
  return sameLength(entry, at, length) >= length;
}

/** Adds the name at NEW_NAME. Gives false if it finds no free slot, and is then never recognised. */
export function learn(id: i32, length: i32, prefix: i32, declares: bool): bool {
  const entry = entryOf(id);
  store<i32>(entry, length, LENGTH);
  store<i32>(entry, prefix < 0 ? 0 : PREFIXES + (prefix << 3) + (declares ? DECLARES : 0), PREFIX);
  v128.store(entry, i32x4.splat(NO_NAME), CHILD);
  memory.copy(entry + SPELLING, NEW_NAME, length);
  store<u8>(entry + length, GREATER, SPELLING);
  for (let slot = firstSlot(NEW_NAME, length), end = slot + 2 * MOST_PROBES; slot < end; slot += 2) {
    if (load<u16>(slot) != 0) continue;
    store<u16>(slot, id + 1);
    return true;
  }
  return false;
}

/** The entry of the name at `at`, or NOT_MINE. The entry is also stored at the address `guess`, for next time. */
function lookUp(at: i32, guess: i32): i32 {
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

/**
 * The distance to the next white space or one of `/<=>?`. The bytes in between need no check: if they are not a valid
 * name, they match no entry.
 */
@inline function nameLength(at: i32): i32 {
  let length = 0;
  while (true) {
    const bytes = v128.load(at + length);
    const slashes = i8x16.eq(bytes, all(SLASH));
    const marks = i8x16.eq(v128.or(bytes, all(0x03)), all(0x3f));
    const found = i8x16.bitmask(v128.or(atMost(bytes, all(SPACE)), v128.or(slashes, marks)));
    if (found != 0) {
      length += ctz(found);
      break;
    }
    length += 16;
  }
  return length;
}
