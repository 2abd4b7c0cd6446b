/**
 * The layout of the kernel's memory, as byte addresses. The build puts these constants before the kernel's source, so
 * TypeScript and the kernel share them.
 */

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
/**
 * The elements that the kernel has opened and not closed. Each takes four words, of which the first two are those of
 * its END token.
 */
export const STACK = 0x400;
/**
 * Tokens are made here and then copied to the reader's tape. The one reader whose tape lies at LENT_TAPE gets them
 * there, without a copy.
 */
export const TAPE = 0x11000;
export const PACKINGS = 0x22000;
export const NAME_SLOTS = 0x23000;
export const PREFIXES = 0x2c000;
export const NAMES = 0x3d000;
/** Sixteen copies of each byte. */
export const VECTORS = 0x13d000;
/** The input. The bytes just before it must stay zero, since the check of UTF-8 looks back at earlier bytes. */
export const INPUT = 0x13e040;
export const INPUT_CAPACITY = 0x180000;
/**
 * The table that turns an address into a UTF-16 index, with an entry for each 16 bytes of input. It is used for input
 * that was also decoded and is not all ASCII.
 */
export const BLOCKS = 0x2bf000;
/**
 * Undecoded input needs no BLOCKS, so that memory has other uses. It holds either a copy of the input that is all ASCII
 * (STAND_INS), or one value after unescaping (UNESCAPED) and after conversion to UTF-16 (UTF16).
 */
export const STAND_INS = 0x2bf000;
export const UNESCAPED = 0x2bf000;
export const UTF16 = 0x33f100;
export const LONGEST_KERNEL_VALUE = 0x80000;
export const LENT_TAPE = 0x440000;
export const PAGES = 0x46;

/** A longer name, in bytes, is left to the TypeScript tokenizer. */
export const LONGEST_KERNEL_NAME = 95;

/**
 * Why `scan` returned. PAUSED: it reached `stop` or filled the tape. HANDED_OVER: it met a token that it leaves to the
 * TypeScript tokenizer. RAN_OUT: it reached the end of the input, perhaps inside a token.
 */
export const PAUSED = 0;
export const HANDED_OVER = 1;
export const RAN_OUT = 2;

/**
 * The findings about an input, as bits. SUSPECT: it may hold a character that XML forbids. REFUSED: it does hold one,
 * or it is not valid UTF-8.
 */
export const NOT_ASCII = 1;
export const HAS_CR = 2;
export const SUSPECT = 4;
export const REFUSED = 8;

/**
 * The fields of a word that describes an open element: the id of its name, whether it declares a namespace, and the
 * slot of the namespace that it is in.
 */
export const PARENT_ID = 0x1fff;
export const PARENT_DECLARES = 0x2000;
export const PARENT_SLOT_SHIFT = 14;
