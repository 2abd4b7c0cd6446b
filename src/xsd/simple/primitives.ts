/** The primitive types of Part 2, section 3.2: how each is written, and when two values are equal or in order. */
import { isQName } from "../../syntax/chars.ts";
import type { Primitive, ResolvePrefix } from "../components.ts";
import { compareMoments, type Moment, momentKey, momentParser, timeKey } from "./dates.ts";
import { compareDecimals, decimalKey, parseDecimal } from "./decimal.ts";
import { compareDurations, durationKey, parseDuration } from "./durations.ts";

const FLOAT = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/;
const BOOLEANS = new Map([["true", true], ["1", true], ["false", false], ["0", false]]);

function textual(name: string, parse: Primitive<string>["parse"], length: Primitive<string>["length"]): Primitive {
  return { name, parse, key: String, length };
}

function floating(name: string, round: (value: number) => number): Primitive<number> {
  return {
    name,
    parse: (text) => FLOAT.test(text) ? round(Number(text.replace("INF", "Infinity"))) : undefined,
    key: String,
    compare: (a, b) => a === b || Object.is(a, b) ? 0 : a - b,
  };
}

function moment(name: string, layout: string, key = momentKey): Primitive<Moment> {
  return { name, parse: momentParser(layout), key, compare: compareMoments };
}

export function countCharacters(text: string, start = 0, end = text.length): number {
  let count = end - start;
  for (let index = start; index < end; index++) if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) count--;
  return count;
}

function parseHex(text: string): string | undefined {
  return text.length % 2 === 0 && !/[^0-9a-fA-F]/.test(text) ? text.toUpperCase() : undefined;
}

/** Gives the digits without their `=` padding. The unused low bits of the last digit must be zero. */
function parseBase64(text: string): string | undefined {
  const padded = text.replaceAll(" ", "");
  const padding = /[AQgw]==$|[AEIMQUYcgkosw048]=$/.exec(padded.slice(-3))?.[0].slice(1) ?? "";
  const digits = padded.slice(0, padded.length - padding.length);
  return padded.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(digits) ? digits : undefined;
}

/**
 * XLink's rules escape any character that a URI cannot hold, so this refuses only what escaping cannot mend: a stray
 * `%`, a second `#`, or a malformed scheme.
 */
function parseUri(text: string): string | undefined {
  if (/%(?![0-9a-fA-F]{2})/.test(text) || text.indexOf("#") !== text.lastIndexOf("#")) return undefined;
  const scheme = /^([^/?#:]*):/.exec(text)?.[1];
  return scheme === undefined || /^[A-Za-z][A-Za-z0-9+.-]*$/.test(scheme) ? text : undefined;
}

/** The namespace and the local name; undefined if the text is no name, or its prefix is not declared. */
export function resolveQName(text: string, resolve: ResolvePrefix): [namespace: string, local: string] | undefined {
  if (!isQName(text)) return undefined;
  const colon = text.indexOf(":");
  const namespace = colon < 0 ? resolve("") ?? "" : resolve(text.slice(0, colon));
  return namespace === undefined ? undefined : [namespace, text.slice(colon + 1)];
}

function parseQName(text: string, resolve: ResolvePrefix): string | undefined {
  return resolveQName(text, resolve)?.join(" ");
}

export const STRING: Primitive = textual("string", (text) => text, (text) => countCharacters(text));

export const PRIMITIVES: readonly Primitive[] = [
  STRING,
  { name: "boolean", parse: (text) => BOOLEANS.get(text), key: String },
  { name: "decimal", parse: parseDecimal, key: decimalKey, compare: compareDecimals },
  floating("float", Math.fround),
  floating("double", (value) => value),
  { name: "duration", parse: parseDuration, key: durationKey, compare: compareDurations },
  moment("dateTime", "Y-M-DTt"),
  moment("time", "t", timeKey),
  moment("date", "Y-M-D"),
  moment("gYearMonth", "Y-M"),
  moment("gYear", "Y"),
  moment("gMonthDay", "--M-D"),
  moment("gDay", "---D"),
  moment("gMonth", "--M"),
  textual("hexBinary", parseHex, (digits) => digits.length / 2),
  textual("base64Binary", parseBase64, (digits) => Math.floor(digits.length * 3 / 4)),
  textual("anyURI", parseUri, (text) => countCharacters(text)),
  textual("QName", parseQName, () => undefined),
  textual("NOTATION", parseQName, () => undefined),
];
