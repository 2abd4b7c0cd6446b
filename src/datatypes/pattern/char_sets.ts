/** The sets of characters that a pattern can name: Part 2, appendix F.1.1. */
import { isSpace, skipNameChars, startsName } from "../../syntax/chars.ts";
import { blockRanges } from "./blocks.ts";

export type CharSet = (codePoint: number) => boolean;

export const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

export function range(first: number, last: number): CharSet {
  return (code) => code >= first && code <= last;
}

export function union(sets: readonly CharSet[]): CharSet {
  return sets.length === 1 ? sets[0] : (code) => sets.some((set) => set(code));
}

export function complement(set: CharSet): CharSet {
  return (code) => !set(code);
}

export function anyButLineEnd(code: number): boolean {
  return code !== 0x0a && code !== 0x0d;
}

/** The set of `\p{name}`; undefined if there is none. */
export function property(name: string): CharSet | undefined {
  if (CATEGORY.test(name)) return categories(name);
  const ranges = name.startsWith("Is") ? blockRanges(name.slice(2)) : undefined;
  return ranges && union(ranges.flatMap((first, i) => i % 2 === 0 ? [range(first, ranges[i + 1])] : []));
}

/** The set of an escape such as `\d`; undefined if the small letter has none. */
export function multiCharEscape(letter: string): CharSet | undefined {
  switch (letter) {
    case "s":
      return isSpace;
    case "i":
      return (code) => startsName(String.fromCodePoint(code), 0);
    case "c":
      return (code) => skipNameChars(String.fromCodePoint(code), 0) > 0;
    case "d":
      return categories("Nd");
    case "w":
      return complement(categories("P", "Z", "C"));
    default:
      return undefined;
  }
}

function categories(...names: string[]): CharSet {
  // Made on first use, since the engine takes longer to load a category than a schema takes to load.
  let members: RegExp | undefined;
  return (code) => {
    members ??= new RegExp(names.map((name) => `\\p{${name}}`).join("|"), "u");
    return members.test(String.fromCodePoint(code));
  };
}
