/** The primitive types of Part 2, section 3.2: how each is written, and when two values are equal or in order. */
import { isQName } from "../../syntax/chars.ts";
import type { Primitive, ResolvePrefix } from "../components.ts";
import { compareMoments, type Moment, momentKey, momentParser, timeKey } from "../../datatypes/dates.ts";
import { compareDecimals, decimalKey, parseDecimal } from "../../datatypes/decimal.ts";
import { compareDurations, durationKey, parseDuration } from "../../datatypes/durations.ts";
import { LimitReached } from "../../datatypes/limit.ts";
import { BOOLEANS, countCharacters, FLOAT, parseBase64, parseHex, parseUri } from "../../datatypes/lexical.ts";

/** Reckoning with a year or a duration takes more than linear time in its digits. */
const MOST_DIGITS = 10_000;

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
  const parse = momentParser(layout);
  return { name, parse: (text) => parse(limited(text)), key, compare: compareMoments };
}

function limited(text: string): string {
  if (text.length <= MOST_DIGITS || !/^-?P?T?\d/.test(text)) return text;
  throw new LimitReached(`A date or duration is longer than the limit of ${MOST_DIGITS} characters`);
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
  { name: "duration", parse: (text) => parseDuration(limited(text)), key: durationKey, compare: compareDurations },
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
