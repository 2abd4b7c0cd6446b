/** How the primitive types that need no arithmetic are written: Part 2, section 3.2. */
import { replaceAll } from "../syntax/references.ts";

export const FLOAT = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/;
export const BOOLEANS: ReadonlyMap<string, boolean> = new Map([["true", true], ["1", true], ["false", false], [
  "0",
  false,
]]);

export function countCharacters(text: string, start = 0, end = text.length): number {
  let count = end - start;
  for (let index = start; index < end; index++) if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) count--;
  return count;
}

export function parseHex(text: string): string | undefined {
  return text.length % 2 === 0 && !/[^0-9a-fA-F]/.test(text) ? text.toUpperCase() : undefined;
}

/** Gives the digits without their `=` padding. The unused low bits of the last digit must be zero. */
export function parseBase64(text: string): string | undefined {
  const padded = replaceAll(text, / /g, "");
  const padding = /[AQgw]==$|[AEIMQUYcgkosw048]=$/.exec(padded.slice(-3))?.[0].slice(1) ?? "";
  const digits = padded.slice(0, padded.length - padding.length);
  return padded.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(digits) ? digits : undefined;
}

/**
 * XLink's rules escape any character that a URI cannot hold, so this refuses only what escaping cannot mend: a stray
 * `%`, a second `#`, or a malformed scheme.
 */
export function parseUri(text: string): string | undefined {
  if (/%(?![0-9a-fA-F]{2})/.test(text) || text.indexOf("#") !== text.lastIndexOf("#")) return undefined;
  const scheme = /^([^/?#:]*):/.exec(text)?.[1];
  return scheme === undefined || /^[A-Za-z][A-Za-z0-9+.-]*$/.test(scheme) ? text : undefined;
}
