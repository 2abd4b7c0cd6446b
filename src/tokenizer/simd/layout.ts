/** The kernel's memory, by byte address. The build puts these lines before `kernel.as`, so both sides share them. */

/** Words that `scan` leaves for its caller. */
export const RESULT_INDEX = 0;
export const RESULT_OUTCOME = 4;
export const RESULT_CLOSED = 8;
export const RESULT_OPENED = 12;
/** Where the caller puts the UTF-8 of a name for `learn`. */
export const NEW_NAME = 0x200;
/** The elements that the kernel has opened and not closed, four words each, the first two as in their END token. */
export const STACK = 0x400;
export const TAPE = 0x11000;
export const NAME_SLOTS = 0x23000;
export const PREFIXES = 0x2c000;
export const NAMES = 0x3d000;
export const INPUT = 0x13d000;
export const INPUT_CAPACITY = 0x180000;
/** For each 16 bytes of input that is not ASCII, what it takes to turn a byte's address into a UTF-16 index. */
export const BLOCKS = 0x2be000;
export const PAGES = 0x38;

/** A longer name, in bytes, is left to the TypeScript tokenizer. */
export const LONGEST_KERNEL_NAME = 95;

/** Why `scan` returned: it reached `stop` or filled the tape, it met a token not its own, or the input ends in one. */
export const PAUSED = 0;
export const HANDED_OVER = 1;
export const RAN_OUT = 2;
