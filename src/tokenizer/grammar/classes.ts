/** A table of flags for each UTF-16 unit, so that the hot loops classify a character with one look-up. */

/**
 * The unit may stand in a name. Non-ASCII units get this flag freely, because each name is checked against XML's exact
 * rules when it is first met.
 */
export const IN_NAME = 1;
export const IS_SPACE = 2;
/** Needs a closer look in text. */
export const NOTABLE_IN_TEXT = 4;
/** Needs a closer look in an attribute value. */
export const NOTABLE_IN_VALUE = 8;

export const CLASSES: Uint8Array = /* @__PURE__ */ classify();

function classify(): Uint8Array {
  const notable = NOTABLE_IN_TEXT | NOTABLE_IN_VALUE;
  const classes = new Uint8Array(0x10000).fill(notable, 0, 0x20).fill(IN_NAME, 0x80);
  classes.fill(IN_NAME | notable, 0xd800, 0xe000).fill(notable, 0xfffe);
  classes.fill(IN_NAME, 0x30, 0x3b).fill(IN_NAME, 0x41, 0x5b).fill(IN_NAME, 0x61, 0x7b);
  const mark = (characters: string, bits: number): void => {
    for (let i = 0; i < characters.length; i++) classes[characters.charCodeAt(i)] = bits;
  };
  mark("_-.", IN_NAME);
  mark(" ", IS_SPACE);
  mark("\t\n", IS_SPACE | NOTABLE_IN_VALUE);
  mark("\r", IS_SPACE | notable);
  mark("<&", notable);
  mark("]", NOTABLE_IN_TEXT);
  mark(`"'`, NOTABLE_IN_VALUE);
  return classes;
}
