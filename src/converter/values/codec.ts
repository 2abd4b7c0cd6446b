/** Turns the text of one kind of scalar into its value and back, checking its constraints both ways. */

import { isBlank, isSpace, skipSpace } from "../../syntax/chars.ts";
import type { ScalarKind } from "../schema/definition.ts";
import { type Invalid, invalid, join, show } from "../issues.ts";
import { parseDate } from "./dates.ts";
import { formatNumber, parseNumber } from "./numbers.ts";

const INTEGER = /^[+-]?\d+$/;
/** Converting digits takes more than linear time in some engines, and others stop at about a million bits. */
const MAX_DIGITS = 300_000;

/** Takes XML's white space off both ends. A no-break space is text. */
export function trim(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  const start = end === 0 ? 0 : skipSpace(text, 0);
  return start === 0 && end === text.length ? text : text.slice(start, end);
}

/** One class for all kinds, so that the loops that call it see one shape. */
export class Codec {
  readonly kind: ScalarKind["kind"];
  readonly constrained: boolean;
  /** Every text is its own value. */
  readonly verbatim: boolean;
  readonly #emptyIsAbsent: boolean;
  readonly #min: number | undefined;
  readonly #max: number | undefined;
  readonly #int: boolean;
  readonly #pattern: RegExp | undefined;
  readonly #values: ReadonlyMap<unknown, string>;

  /** `optional` says that something stands in for an absent value. */
  constructor(scalar: ScalarKind, optional: boolean) {
    const { kind, min, max, int, pattern, values }: {
      kind: ScalarKind["kind"];
      min?: number;
      max?: number;
      int?: boolean;
      pattern?: RegExp;
      values?: readonly string[];
    } = scalar;
    this.kind = kind;
    this.constrained = min !== undefined || max !== undefined || int === true || pattern !== undefined;
    this.verbatim = kind === "any" || (kind === "string" && !this.constrained);
    this.#emptyIsAbsent = optional && kind !== "string" && kind !== "any";
    this.#min = min;
    this.#max = max;
    this.#int = int === true;
    this.#pattern = pattern;
    this.#values = new Map(values?.map((value) => [value, value]));
  }

  /** The value, an `Invalid`, or undefined for text that counts as absent. */
  read(text: string): unknown {
    if (this.verbatim) return text;
    if (this.#emptyIsAbsent && (this.kind === "raw" ? text === "" : isBlank(text))) return undefined;
    switch (this.kind) {
      case "number": {
        const value = parseNumber(trim(text));
        return typeof value === "number" ? this.readNumber(value) : value;
      }
      case "boolean":
        return parseBoolean(trim(text));
      case "bigint":
        return parseBigint(trim(text));
      case "date":
        return parseDate(trim(text)) ?? expected("invalid_date", "a date in ISO 8601 or RFC 822 form", text);
      case "enum":
        return this.#values.get(text) ?? this.#values.get(trim(text)) ?? this.#notInEnum(text);
      default:
        return this.#checkString(text) ?? text;
    }
  }

  readNumber(value: number): number | Invalid {
    return this.constrained ? this.#checkNumber(value) ?? value : value;
  }

  write(value: unknown): string | Invalid {
    switch (this.kind) {
      case "number":
        if (typeof value !== "number") return wrongType("a number", value);
        if (Number.isNaN(value)) return invalid("invalid_number", "NaN cannot be written");
        return this.#checkNumber(value) ?? formatNumber(value);
      case "boolean":
        return typeof value === "boolean" ? String(value) : wrongType("a boolean", value);
      case "bigint":
        return typeof value === "bigint" ? String(value) : wrongType("a bigint", value);
      case "date":
        if (!(value instanceof Date)) return wrongType("a date", value);
        return Number.isNaN(value.getTime()) ? expected("invalid_date", "a date", value) : value.toISOString();
      case "enum":
        return this.#values.get(value) ?? this.#notInEnum(value);
      default:
        return typeof value === "string" ? this.#checkString(value) ?? value : wrongType("a string", value);
    }
  }

  #checkString(text: string): Invalid | undefined {
    if (!this.constrained) return undefined;
    const fault = this.#checkRange(text.length, "The length ");
    // Unlike test(), search() keeps no state in a pattern with the flag g or y.
    if (this.#pattern === undefined || text.search(this.#pattern) >= 0) return fault;
    return join(fault, expected("invalid_pattern", `text that matches the pattern ${this.#pattern}`, text));
  }

  #checkNumber(value: number): Invalid | undefined {
    if (!this.constrained) return undefined;
    const fault = this.#checkRange(value, "The value ");
    return !this.#int || Number.isInteger(value) ? fault : join(fault, expected("not_integer", "an integer", value));
  }

  /** Written so that NaN is in no range. */
  #checkRange(value: number, subject: string): Invalid | undefined {
    if (this.#min !== undefined && !(value >= this.#min)) {
      return invalid("too_small", `${subject}${value} is less than minimum ${this.#min}`);
    }
    if (this.#max !== undefined && !(value <= this.#max)) {
      return invalid("too_big", `${subject}${value} is greater than maximum ${this.#max}`);
    }
    return undefined;
  }

  #notInEnum(value: unknown): Invalid {
    return expected("invalid_enum", `one of ${[...this.#values.keys()].map(show).join(", ")}`, value);
  }
}

function parseBoolean(text: string): boolean | Invalid {
  if (text === "true" || text === "1") return true;
  return text === "false" || text === "0" ? false : expected("invalid_boolean", "true, false, 1 or 0", text);
}

function parseBigint(text: string): bigint | Invalid {
  if (!INTEGER.test(text)) return expected("invalid_bigint", "an integer", text);
  return text.length > MAX_DIGITS ? expected("invalid_bigint", `at most ${MAX_DIGITS} digits`, text) : BigInt(text);
}

function expected(code: string, what: string, value: unknown): Invalid {
  return invalid(code, `Expected ${what}, but got ${show(value)}`);
}

export function wrongType(what: string, value: unknown): Invalid {
  return expected(value === undefined ? "missing" : "invalid_type", what, value);
}
