/**
 * Finds the byte at which a span of the text starts or ends, without knowing how wide any character is.
 *
 * Such a place always has a delimiter on one side: white space, a quote, `<`, `/` or `>`. In every encoding but UTF-16
 * and ISO-2022-JP their bytes stand for nothing else, so the nth of a kind in the text is the nth in the bytes.
 */

import { widthOf } from "../../tokenizer/input/parts/byte_offsets.ts";

const DELIMITERS = " \t\r\n\"'</>";

/** The function must be asked for places in ascending order. */
export function byteFinder(text: string, bytes: Uint8Array, encoding: string): (index: number) => number {
  const width = widthOf(encoding);
  if (bytes.length === text.length * width) return (index) => index * width;
  // The last place that was found.
  let index = 0;
  let byte = 0;

  /** Moves to the delimiter at `goal`, past each of its kind on the way. */
  function moveTo(goal: number): void {
    const delimiter = text[goal];
    const code = text.charCodeAt(goal);
    for (;; index++, byte++) {
      index = text.indexOf(delimiter, index);
      while (bytes[byte] !== code) byte++;
      if (index === goal) return;
    }
  }

  return (goal) => {
    if (goal === text.length) return bytes.length;
    if (goal === index) return byte;
    if (DELIMITERS.includes(text[goal])) moveTo(goal);
    else {
      moveTo(goal - 1);
      index++;
      byte++;
    }
    return byte;
  };
}
