/** The kernel's memory, by byte address. The build puts these lines before its source, so both sides share them. */

/** Words that `scan` leaves for its caller. */
export const RESULT_INDEX = 0;
export const RESULT_OUTCOME = 4;
export const RESULT_CLOSED = 8;
export const RESULT_OPENED = 12;
/** Words that `measure` leaves. */
export const RESULT_BREAKS = 16;
export const RESULT_COLUMN = 20;
export const RESULT_UNITS = 24;
// The kernel has small tables from 0x40 on.
/** Where the caller puts the UTF-8 of a name for `learn`. */
export const NEW_NAME = 0x200;
/** The elements that the kernel has opened and not closed, four words each, the first two as in their END token. */
export const STACK = 0x400;
/** Tokens are made here and copied out, but for the one reader whose tape is at LENT_TAPE. */
export const TAPE = 0x11000;
export const PACKINGS = 0x22000;
export const NAME_SLOTS = 0x23000;
export const PREFIXES = 0x2c000;
export const NAMES = 0x3d000;
/** Sixteen copies of each byte. */
export const VECTORS = 0x13d000;
/** The bytes just before it stay zero, since a check of UTF-8 looks back. */
export const INPUT = 0x13e040;
export const INPUT_CAPACITY = 0x180000;
/** For each 16 bytes of decoded input that is not ASCII, what it takes to turn an address into a UTF-16 index. */
export const BLOCKS = 0x2bf000;
/** For undecoded input, the same memory holds a copy that is all ASCII, or else one value in two forms. */
export const STAND_INS = 0x2bf000;
export const UNESCAPED = 0x2bf000;
export const UTF16 = 0x33f100;
export const LONGEST_KERNEL_VALUE = 0x80000;
export const LENT_TAPE = 0x440000;
export const PAGES = 0x46;

/** A longer name, in bytes, is left to the TypeScript tokenizer. */
export const LONGEST_KERNEL_NAME = 95;

/** Why `scan` returned: it reached `stop` or filled the tape, it met a token not its own, or the input ends in one. */
export const PAUSED = 0;
export const HANDED_OVER = 1;
export const RAN_OUT = 2;

/** Findings about an input, as bits. SUSPECT: XML may forbid a character. REFUSED: it does, or that is no UTF-8. */
export const NOT_ASCII = 1;
export const HAS_CR = 2;
export const SUSPECT = 4;
export const REFUSED = 8;

/** An open element, in one word: its name's id, whether it declares a namespace, and the slot of its own. */
export const PARENT_ID = 0x1fff;
export const PARENT_DECLARES = 0x2000;
export const PARENT_SLOT_SHIFT = 14;
