/** Exact arithmetic on decimals. */

import { parseDecimal, withoutTrailingZeros } from "../../datatypes/decimal.ts";
import { numberToString } from "../../xpath/values.ts";
import { fail } from "./failure.ts";

export type Rounding = "floor" | "ceiling" | "half-up" | "half-even";

/** Working with a longer number would take seconds. */
const MOST_DIGITS = 1_000_000;
/** A quotient has this many digits after the point, and at least this many significant ones. */
const QUOTIENT_DIGITS = 18;
const SURELY_SHORT = 0xffff_ffff_ffff_ffffn;
const powers: bigint[] = [];
let tooLarge: bigint | undefined;

export class Decimal {
  /** The value is `units` divided by 10 to the power of `scale`, which is not negative. */
  readonly units: bigint;
  readonly scale: number;

  constructor(units: bigint, scale = 0) {
    this.units = units;
    this.scale = scale;
  }

  static parse(text: string): Decimal | undefined {
    const parts = parseDecimal(text);
    if (parts === undefined) return undefined;
    const digits = parts.whole + parts.fraction;
    if (digits.length > MOST_DIGITS) tooLong();
    return new Decimal(parts.negative ? -BigInt(digits) : BigInt(digits), parts.fraction.length);
  }

  /** The shortest decimal that reads back as this finite number. */
  static of(value: number): Decimal {
    return Number.isSafeInteger(value) ? new Decimal(BigInt(value)) : Decimal.parse(numberToString(value))!;
  }

  /** The very value of this finite number, all of its binary digits included. */
  static exactly(value: number): Decimal {
    let scale = 0;
    for (; !Number.isInteger(value); scale++) value *= 2;
    return new Decimal(BigInt(value) * 5n ** BigInt(scale), scale);
  }

  plus(other: Decimal): Decimal {
    return new Decimal(this.#beside(other) + other.#beside(this), Math.max(this.scale, other.scale));
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  times(other: Decimal): Decimal {
    return bounded(this.units * other.units, this.scale + other.scale);
  }

  dividedBy(other: Decimal): Decimal {
    const [dividend, divisor] = [this.#beside(other), nonZero(other.#beside(this))];
    const scale = QUOTIENT_DIGITS + Math.max(0, digitsOf(divisor) - digitsOf(dividend), this.scale - other.scale);
    return bounded(divide(dividend * powerOfTen(scale), divisor, "half-even"), scale);
  }

  /** The quotient without its fraction. */
  wholeQuotient(other: Decimal): bigint {
    return this.#beside(other) / nonZero(other.#beside(this));
  }

  remainder(other: Decimal): Decimal {
    return new Decimal(this.#beside(other) % nonZero(other.#beside(this)), Math.max(this.scale, other.scale));
  }

  /** Rounds to `digits` after the point, or before it if that is negative. */
  rounded(rounding: Rounding, digits = 0): Decimal {
    if (digits >= this.scale) return this;
    if (digits < 0 && -digits > digitsOf(this.units)) return new Decimal(0n);
    const units = divide(this.units, powerOfTen(this.scale - digits), rounding);
    return digits < 0 ? new Decimal(units * powerOfTen(-digits)) : new Decimal(units, digits);
  }

  truncated(): bigint {
    return this.units / powerOfTen(this.scale);
  }

  compare(other: Decimal): number {
    const [left, right] = [this.#beside(other), other.#beside(this)];
    return left < right ? -1 : left > right ? 1 : 0;
  }

  toNumber(): number {
    return this.scale === 0 ? Number(this.units) : Number(`${this.units}e-${this.scale}`);
  }

  toString(): string {
    const { units, scale } = this;
    const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
    const fraction = withoutTrailingZeros(digits.slice(digits.length - scale));
    return (units < 0n ? "-" : "") + digits.slice(0, digits.length - scale) + (fraction && `.${fraction}`);
  }

  /** The units at the finer of the two scales. */
  #beside(other: Decimal): bigint {
    return other.scale > this.scale ? this.units * powerOfTen(other.scale - this.scale) : this.units;
  }
}

export function nonZero(divisor: bigint): bigint {
  return divisor === 0n ? fail("FOAR0001", "Cannot divide by zero") : divisor;
}

/** Refuses a product of more than about `MOST_DIGITS`. */
export function notTooLong(value: bigint): bigint {
  const size = value < 0n ? -value : value;
  if (size > SURELY_SHORT && size > (tooLarge ??= 1n << BigInt(Math.ceil(MOST_DIGITS * Math.log2(10))))) tooLong();
  return value;
}

function bounded(units: bigint, scale: number): Decimal {
  if (scale > MOST_DIGITS) tooLong();
  return new Decimal(notTooLong(units), scale);
}

function tooLong(): never {
  fail("FOAR0002", `A number has more than ${MOST_DIGITS} digits`);
}

function powerOfTen(exponent: number): bigint {
  return exponent > 64 ? 10n ** BigInt(exponent) : powers[exponent] ??= 10n ** BigInt(exponent);
}

function digitsOf(value: bigint): number {
  return String(value < 0n ? -value : value).length;
}

export function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return divide(-dividend, -divisor, rounding);
  const floor = (dividend < 0n ? dividend - divisor + 1n : dividend) / divisor;
  const twiceTheRest = 2n * (dividend - floor * divisor);
  if (rounding === "floor" || twiceTheRest === 0n) return floor;
  if (rounding === "ceiling" || twiceTheRest > divisor) return floor + 1n;
  return twiceTheRest === divisor && (rounding === "half-up" || floor % 2n !== 0n) ? floor + 1n : floor;
}
