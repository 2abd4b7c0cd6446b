/** Compares two spellings of a name, for messages that say what was probably meant. */

/** How a name was misspelt: not at all, by its case alone, or by one letter that is wrong, missing, extra or swapped. */
export type Slip = "none" | "case" | "letter";

/**
 * The slip that turns `meant` into `typed`, or undefined if they are different names. A digit tells names apart, as in
 * `line1` and `line2`, and so does any letter of a name as short as `x` or `id`.
 */
export function slipBetween(typed: string, meant: string): Slip | undefined {
  if (typed === meant) return "none";
  if (Math.abs(typed.length - meant.length) > 1) return undefined;
  const [a, b] = difference(typed, meant);
  if (a === b) return "case";
  const isOneLetter = a.length < 2 && b.length < 2 || a.length === 2 && b === a[1] + a[0];
  return isOneLetter && typed.length > 2 && !/\d/.test(a + b) ? "letter" : undefined;
}

/** The candidate that is spelt most like `typed`, if it differs only in case and in two neighbouring characters. */
export function nearestTo<T>(typed: string, candidates: readonly T[], spell: (candidate: T) => string): T | undefined {
  let nearest: T | undefined;
  let fewest = Math.min(3, typed.length / 2);
  for (const candidate of candidates) {
    const differing = Math.max(...difference(typed, spell(candidate)).map(({ length }) => length));
    if (differing < fewest) [nearest, fewest] = [candidate, differing];
  }
  return nearest;
}

/** What is left of two words, in lower case, without the start and the end that they share. */
function difference(one: string, other: string): string[] {
  const [a, b] = [one.toLowerCase(), other.toLowerCase()];
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [a.slice(start, a.length - end), b.slice(start, b.length - end)];
}
