/** What a text means under a simple type, or why it is not valid: Part 2, section 4.1.4. */
import { LimitReached } from "../../datatypes/limit.ts";
import { TextBuilder } from "../../syntax/text_builder.ts";
import { quote } from "../../syntax/fault.ts";
import { collapseSpace, normaliseSpaces } from "../../syntax/references.ts";
import type { BoundName, Facets, Items, ResolvePrefix, SimpleType, Value, WhiteSpace } from "../components.ts";
import { counted, listOf } from "../qnames.ts";
import type { Decimal } from "../../datatypes/decimal.ts";
import { expectBound, expectForm, expectLength, expectOneOf, expectPattern } from "./expectations.ts";
import { quickCheckOf } from "./quick_check.ts";

/**
 * Why a text is not valid. The wording is made on demand, since most mismatches with a union's members go unreported.
 */
export class Mismatch {
  readonly expected: () => string;
  readonly found: () => string;

  constructor(expected: () => string, text: string, measure?: number) {
    this.expected = expected;
    this.found = () => text === "" ? "nothing" : measure === undefined ? quote(text) : `${measure} in ${quote(text)}`;
  }
}

/** For each bound, whether a value is within it, given `compareValues(value, bound)`. NaN is within none. */
const WITHIN: Record<BoundName, (order: number) => boolean> = {
  minInclusive: (order) => order >= 0,
  minExclusive: (order) => order > 0,
  maxInclusive: (order) => order <= 0,
  maxExclusive: (order) => order < 0,
};
const BOUND_NAMES = Object.keys(WITHIN) as BoundName[];
const LONGEST_LIST_KEY = 2 ** 26;

export function normalise(text: string, whiteSpace: WhiteSpace): string {
  if (whiteSpace === "preserve" || !/[\t\n\r ]/.test(text)) return text;
  return whiteSpace === "replace" ? normaliseSpaces(text) : collapseSpace(text);
}

/** The items of a list that is separated by white space. */
export function wordsOf(text: string): string[] {
  return text.match(/[^\t\n\r ]+/g) ?? [];
}

export function parseValue(type: SimpleType, written: string, resolve: ResolvePrefix): Value | Mismatch {
  const text = normalise(written, type.facets.whiteSpace);
  const value = type.primitive !== undefined
    ? parseAtom(type, text, resolve)
    : type.item !== undefined
    ? parseList(type, text, resolve)
    : parseUnion(type, text, resolve);
  return value instanceof Mismatch ? value : facetMismatch(type, value) ?? value;
}

/** The same for equal values, and only for them. Values of different primitives are never equal. */
export function keyOf({ type, data }: Value): string {
  if (type.primitive === undefined) return keyOfList(data as Items);
  return type.primitive.name === "string" ? `"${data}` : `${type.primitive.name} ${type.primitive.key(data)}`;
}

function keyOfList(items: Items): string {
  const key = new TextBuilder();
  for (const item of items) {
    key.add(key.length === 0 ? keyOf(item) : `\u0001${keyOf(item)}`);
    if (key.length > LONGEST_LIST_KEY) {
      throw new LimitReached(`A list is too long to compare: the limit is ${LONGEST_LIST_KEY} characters of values`);
    }
  }
  return key.take();
}

export function compareValues(a: Value, b: Value): number {
  return a.type.primitive!.compare!(a.data, b.data);
}

function parseAtom(type: SimpleType, text: string, resolve: ResolvePrefix): Value | Mismatch {
  const data = type.primitive!.parse(text, resolve);
  return data === undefined ? new Mismatch(() => expectForm(type), text) : { type, text, data };
}

function parseList(type: SimpleType, text: string, resolve: ResolvePrefix): Value | Mismatch {
  const check = quickCheckOf(type.item!);
  let length = 0;
  for (let start = 0, end; start < text.length; start = end + 1, length++) {
    if (check.accepts(text, start, end = endOfWord(text, start))) continue;
    const word = text.slice(start, end);
    const item = parseValue(type.item!, word, resolve);
    if (item instanceof Mismatch) return new Mismatch(() => `${item.expected()} for each item of the list`, word);
  }
  const data: Items = { length, [Symbol.iterator]: () => itemsOf(type.item!, text, resolve) };
  return { type, text, data };
}

function* itemsOf(type: SimpleType, text: string, resolve: ResolvePrefix): Generator<Value> {
  for (let start = 0, end; start < text.length; start = end + 1) {
    yield parseValue(type, text.slice(start, end = endOfWord(text, start)), resolve) as Value;
  }
}

function endOfWord(collapsed: string, start: number): number {
  const space = collapsed.indexOf(" ", start);
  return space < 0 ? collapsed.length : space;
}

function parseUnion(type: SimpleType, text: string, resolve: ResolvePrefix): Value | Mismatch {
  const mismatches: Mismatch[] = [];
  for (const member of type.members!) {
    const value = parseValue(member, text, resolve);
    if (!(value instanceof Mismatch)) return value;
    mismatches.push(value);
  }
  return new Mismatch(() => listOf([...new Set(mismatches.map(({ expected }) => expected()))], "or else"), text);
}

function facetMismatch(type: SimpleType, value: Value): Mismatch | undefined {
  const { facets } = type;
  const { enumeration } = facets;
  if (enumeration !== undefined && !enumeration.has(keyOf(value))) {
    return new Mismatch(() => expectOneOf(enumeration), value.text);
  }
  return patternMismatch(type, value.text) ?? lengthMismatch(facets, value) ?? digitsMismatch(facets, value) ??
    boundMismatch(facets, value);
}

function patternMismatch(type: SimpleType, text: string): Mismatch | undefined {
  for (let step = type.facets.patterns; step !== undefined; step = step.inherited) {
    const { pattern, builtIn } = step;
    if (pattern.matches(text, 0, text.length)) continue;
    return new Mismatch(() => builtIn ? expectForm(type) : expectPattern(pattern), text);
  }
  return undefined;
}

function lengthMismatch({ length, minLength, maxLength }: Facets, { type, text, data }: Value): Mismatch | undefined {
  if (length === undefined && minLength === undefined && maxLength === undefined) return undefined;
  const actual = type.primitive === undefined ? (data as Items).length : type.primitive.length!(data);
  if (actual === undefined) return undefined;
  const mismatch = (limit: string, count: number) => new Mismatch(() => expectLength(type, limit, count), text, actual);
  if (length !== undefined && actual !== length) return mismatch("exactly", length);
  if (minLength !== undefined && actual < minLength) return mismatch("at least", minLength);
  return maxLength !== undefined && actual > maxLength ? mismatch("at most", maxLength) : undefined;
}

function digitsMismatch({ totalDigits, fractionDigits }: Facets, { text, data }: Value): Mismatch | undefined {
  if (totalDigits === undefined && fractionDigits === undefined) return undefined;
  const { whole, fraction } = data as Decimal;
  if (fractionDigits !== undefined && fraction.length > fractionDigits) {
    return new Mismatch(() => `at most ${counted(fractionDigits, "digit")} after the point`, text, fraction.length);
  }
  const digits = whole.length + fraction.length;
  if (totalDigits === undefined || digits <= totalDigits) return undefined;
  return new Mismatch(() => `at most ${counted(totalDigits, "digit")}`, text, digits);
}

function boundMismatch(facets: Facets, value: Value): Mismatch | undefined {
  if (value.type.primitive?.compare === undefined) return undefined;
  for (const name of BOUND_NAMES) {
    const bound = facets[name];
    if (bound === undefined) continue;
    const order = compareValues(value, bound);
    if (!WITHIN[name](order)) return new Mismatch(() => expectBound(name, bound, Number.isNaN(order)), value.text);
  }
  return undefined;
}
