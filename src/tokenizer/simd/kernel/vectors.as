// AssemblyScript. `deno task kernel` joins the files of this folder, after the constants of layout.ts, tape.ts and
// scope.ts, and compiles them into kernel_wasm.ts. This one has what all the others use.

/** What a scanning function gives in place of an address when it leaves the token to the TypeScript tokenizer. */
const NOT_MINE = 0;

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const BANG = 0x21;
const QUOTE = 0x22;
const HASH = 0x23;
const AMPERSAND = 0x26;
const APOSTROPHE = 0x27;
const HYPHEN = 0x2d;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const CLOSE_BRACKET = 0x5d;

/** Fills the table that `all` reads. V8 rebuilds a vector constant at each use, which costs more than loading it. */
function prepareVectors(): void {
  for (let byte = 0; byte < 256; byte++) v128.store(VECTORS + (byte << 4), i8x16.splat(<i8> byte));
}

/** A vector of sixteen copies of `byte`. */
@inline function all(byte: i32): v128 {
  return v128.load(VECTORS + (byte << 4));
}

@inline function atMost(bytes: v128, bound: v128): v128 {
  return i8x16.eq(i8x16.min_u(bytes, bound), bytes);
}

@inline function atLeast(bytes: v128, bound: v128): v128 {
  return i8x16.eq(i8x16.max_u(bytes, bound), bytes);
}

/** A bit for each of the 16 bytes at `at` that equals those of `wanted`. */
@inline function matches(at: i32, wanted: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), wanted));
}

/** The bits below the lowest that is set; all if none is. */
@inline function before(bits: i32): i32 {
  return bits - 1 & ~bits;
}

@inline function byteAt(address: i32): i32 {
  return <i32> load<u8>(address);
}

@inline function isSpace(byte: i32): bool {
  return byte <= SPACE && (<u64> 0x100002600 >> <u64> byte & 1) != 0;
}

/** The two bytes at `address`, the first in the low half. */
@inline function pairAt(address: i32): i32 {
  return <i32> load<u16>(address);
}

@inline function pair(first: i32, second: i32): i32 {
  return first | second << 8;
}

@inline function firstOf(pair: i32): i32 {
  return pair & 0xff;
}

/** Two words as one, the first in the low half. */
@inline function both(first: i32, second: i32): u64 {
  return <u64> <u32> first | <u64> <u32> second << 32;
}

@inline function upper(words: u64): i32 {
  return <i32> (words >> 32);
}

/** Writes the four words of a token as two halves. Deno checks the bounds of each access, so fewer are faster. */
@inline function put(token: i32, head: u64, rest: u64): void {
  store<u64>(token, head);
  store<u64>(token, rest, 8);
}
