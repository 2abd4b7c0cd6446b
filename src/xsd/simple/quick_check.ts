/**
 * A fast path that accepts the common values of a type in place in the input, without building a `Value`. A refusal is
 * never final: whatever is not accepted here goes on to `parseValue`.
 */
import type { Facets, SimpleType, Value } from "../components.ts";
import { Pattern } from "../../datatypes/pattern/pattern.ts";
import { countCharacters } from "../../datatypes/lexical.ts";

const NEVER = 0;
const ALWAYS = 1;
const TEXT = 2;
const DECIMAL = 3;
const LISTED = 4;

const ZONE = "(Z|[+\\-](0[0-9]|1[0-3]):[0-5][0-9])?";
const DATE = "[1-9][0-9]{3}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)";
const TIME = "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]+)?";
const DAYS = "[0-9]+Y([0-9]+M)?([0-9]+D)?|[0-9]+M([0-9]+D)?|[0-9]+D";
const SECONDS = "[0-9]+(\\.[0-9]+)?S";
const HOURS = `[0-9]+H([0-9]+M)?(${SECONDS})?|[0-9]+M(${SECONDS})?|${SECONDS}`;
const FLOAT = "-?[0-9]+(\\.[0-9]+)?([eE][+\\-]?[0-9]+)?";

/** For each primitive type, a pattern that matches only valid values, and most of the values found in practice. */
const USUAL_FORMS: Record<string, string> = {
  boolean: "true|false|0|1",
  date: DATE + ZONE,
  time: TIME + ZONE,
  dateTime: `${DATE}T${TIME}${ZONE}`,
  duration: `-?P((${DAYS})(T(${HOURS}))?|T(${HOURS}))`,
  gYear: "[1-9][0-9]{3}",
  float: FLOAT,
  double: FLOAT,
  anyURI: "([a-z]+:[^%#\\s]+|[^%#:\\s]*)(#[^%#\\s]*)?",
};
const usualForms = new Map<string, Pattern>();
/** Decimals of up to this many digits keep their order when they are converted to doubles. */
const EXACT_DIGITS = 15;

/** Values of these types are never accepted here, since they must be recorded or looked up. */
export const RECORDED = ["ID", "IDREF", "ENTITY"];

const checks = new WeakMap<SimpleType, QuickCheck>();

export function quickCheckOf(type: SimpleType): QuickCheck {
  let check = checks.get(type);
  if (check === undefined) checks.set(type, check = new QuickCheck(type));
  return check;
}

export class QuickCheck {
  readonly #method: number;
  readonly #patterns: Pattern[] = [];
  /** White space would be changed before the facets see it. */
  readonly #normalises: boolean;
  readonly #listed: ReadonlySet<string>;
  readonly #minLength: number;
  readonly #maxLength: number;
  readonly #totalDigits: number;
  readonly #fractionDigits: number;
  readonly #min: number;
  readonly #max: number;

  constructor(type: SimpleType) {
    const { facets, primitive } = type;
    this.#method = methodFor(type);
    for (let step = facets.patterns; step !== undefined; step = step.inherited) this.#patterns.push(step.pattern);
    if (primitive !== undefined && primitive.name in USUAL_FORMS) this.#patterns.push(usualForm(primitive.name));
    this.#normalises = facets.whiteSpace !== "preserve" && primitive?.name === "string";
    this.#listed = new Set(facets.enumeration?.values());
    this.#minLength = facets.length ?? facets.minLength ?? 0;
    this.#maxLength = facets.length ?? facets.maxLength ?? Infinity;
    this.#totalDigits = Math.min(facets.totalDigits ?? Infinity, EXACT_DIGITS);
    this.#fractionDigits = facets.fractionDigits ?? Infinity;
    this.#min = Math.max(limit(facets.minInclusive, -1, true), limit(facets.minExclusive, -1, false));
    this.#max = Math.min(limit(facets.maxInclusive, 1, true), limit(facets.maxExclusive, 1, false));
  }

  accepts(text: string, start: number, end: number): boolean {
    const method = this.#method;
    if (method === ALWAYS) return true;
    if (method === NEVER || (this.#normalises && !isCollapsed(text, start, end))) return false;
    if (method === DECIMAL ? !this.#acceptsDecimal(text, start, end) : !this.#acceptsLength(text, start, end)) {
      return false;
    }
    if (method === LISTED && !this.#listed.has(text.substring(start, end))) return false;
    const patterns = this.#patterns;
    for (let i = 0; i < patterns.length; i++) if (!patterns[i].matches(text, start, end)) return false;
    return true;
  }

  #acceptsLength(text: string, start: number, end: number): boolean {
    const units = end - start;
    if (units > this.#maxLength) return false;
    // A character takes at most two units.
    return units + 1 >> 1 >= this.#minLength || countCharacters(text, start, end) >= this.#minLength;
  }

  #acceptsDecimal(text: string, start: number, end: number): boolean {
    const negative = start < end && text.charCodeAt(start) === 0x2d;
    let digits = 0;
    let point = -1;
    let value = 0;
    let scale = 1;
    for (let index = negative ? start + 1 : start; index < end; index++) {
      const digit = text.charCodeAt(index) - 0x30;
      if (digit >= 0 && digit <= 9) {
        value = value * 10 + digit;
        digits++;
        if (point >= 0) scale *= 10;
      } else if (digit === -2 && point < 0) point = digits;
      else return false;
    }
    if (digits === 0 || digits > this.#totalDigits || (point >= 0 && digits - point > this.#fractionDigits)) {
      return false;
    }
    value = (negative ? -value : value) / scale;
    return value >= this.#min && value <= this.#max;
  }
}

function methodFor({ primitive, facets, builtIn }: SimpleType): number {
  if (primitive === undefined || RECORDED.includes(builtIn)) return NEVER;
  if (primitive.name === "string") {
    if (facets.enumeration !== undefined) return LISTED;
    return (facets.patterns ?? facets.length ?? facets.minLength ?? facets.maxLength) === undefined ? ALWAYS : TEXT;
  }
  if (facets.enumeration !== undefined) return NEVER;
  if (primitive.name === "decimal") return DECIMAL;
  return primitive.name in USUAL_FORMS && !hasBounds(facets) ? TEXT : NEVER;
}

function hasBounds(facets: Facets): boolean {
  return (facets.minInclusive ?? facets.minExclusive ?? facets.maxInclusive ?? facets.maxExclusive) !== undefined;
}

function usualForm(primitive: string): Pattern {
  if (!usualForms.has(primitive)) usualForms.set(primitive, new Pattern([USUAL_FORMS[primitive]]));
  return usualForms.get(primitive)!;
}

/** The last double that is surely within a bound. `side` is -1 for the lower and 1 for the upper. */
function limit(value: Value | undefined, side: number, inclusive: boolean): number {
  if (value === undefined) return side * Infinity;
  const bound = Number(value.text);
  if (inclusive && value.text.length <= EXACT_DIGITS) return bound;
  return bound - side * Math.max(Math.abs(bound) * 1e-15, Number.MIN_VALUE);
}

function isCollapsed(text: string, start: number, end: number): boolean {
  let afterSpace = true;
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || (code === 0x20 && afterSpace)) return false;
    afterSpace = code === 0x20;
  }
  return !afterSpace;
}
