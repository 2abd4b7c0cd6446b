/** Arithmetic on numbers, dates and durations (XPath 2.0, appendix B.2). */

import { Instant, Period } from "./calendar.ts";
import { strictDouble, toDecimal, toDouble } from "./cast.ts";
import { Decimal, nonZero, notTooLong } from "./decimal.ts";
import { fail, WRONG_TYPE } from "./failure.ts";
import { type Atom, describe, float, isNumeric, isUntyped, Typed } from "./items.ts";

export type Operator = "+" | "-" | "*" | "div" | "idiv" | "mod";

interface Operation {
  doubles(left: number, right: number): number;
  integers(left: bigint, right: bigint): Atom;
  decimals(left: Decimal, right: Decimal): Atom;
}

const OPERATIONS: Readonly<Record<Operator, Operation>> = {
  "+": { doubles: (a, b) => a + b, integers: (a, b) => a + b, decimals: (a, b) => a.plus(b) },
  "-": { doubles: (a, b) => a - b, integers: (a, b) => a - b, decimals: (a, b) => a.minus(b) },
  "*": { doubles: (a, b) => a * b, integers: (a, b) => notTooLong(a * b), decimals: (a, b) => a.times(b) },
  "div": {
    doubles: (a, b) => a / b,
    integers: (a, b) => new Decimal(a).dividedBy(new Decimal(b)),
    decimals: (a, b) => a.dividedBy(b),
  },
  "idiv": {
    doubles: (a, b) => b === 0 ? fail("FOAR0001", "Cannot divide by zero") : a / b,
    integers: (a, b) => a / nonZero(b),
    decimals: (a, b) => a.wholeQuotient(b),
  },
  "mod": { doubles: (a, b) => a % b, integers: (a, b) => a % nonZero(b), decimals: (a, b) => a.remainder(b) },
};

/** An untyped value counts as a double, and a restricted integer as a plain one. */
export function plainNumber(atom: Atom): Atom {
  if (!(atom instanceof Typed)) return atom;
  return typeof atom.value === "bigint" ? atom.value : isUntyped(atom) ? strictDouble(atom.value) : atom;
}

export function calculate(operator: Operator, first: Atom, second: Atom): Atom {
  const left = plainNumber(first);
  const right = plainNumber(second);
  const operation = OPERATIONS[operator];
  if (typeof left === "bigint" && typeof right === "bigint") return operation.integers(left, right);
  if (!isNumeric(left) || !isNumeric(right)) {
    return withPeriods(operator, left, right) ??
      fail(WRONG_TYPE, `Cannot apply "${operator}" to ${describe(first)} and ${describe(second)}`);
  }
  if (typeof left === "number" || typeof right === "number") {
    const result = operation.doubles(toDouble(left), toDouble(right));
    return operator === "idiv" ? truncated(result) : result;
  }
  if (!(left instanceof Typed || right instanceof Typed)) return operation.decimals(toDecimal(left), toDecimal(right));
  const result = operation.doubles(Math.fround(toDouble(left)), Math.fround(toDouble(right)));
  return operator === "idiv" ? truncated(Math.fround(result)) : float(result);
}

/** Fails for anything but a number or an untyped value. */
export function signed(atom: Atom, isNegated: boolean): Atom {
  const value = plainNumber(atom);
  if (!isNumeric(value)) fail(WRONG_TYPE, `A sign needs a number, not ${describe(atom)}`);
  if (!isNegated) return value;
  return value instanceof Decimal ? value.negated() : value instanceof Typed ? float(-toDouble(value)) : -value;
}

function truncated(quotient: number): bigint {
  return Number.isFinite(quotient) ? BigInt(Math.trunc(quotient)) : fail("FOAR0002", "The quotient is no integer");
}

/** Undefined if the operator does not apply to these types. */
function withPeriods(operator: Operator, left: Atom, right: Atom): Atom | undefined {
  if (left instanceof Instant) return fromInstant(operator, left, right);
  if (!isOrderedPeriod(left)) {
    return operator === "*" && isOrderedPeriod(right) ? withPeriods(operator, right, left) : undefined;
  }
  if (right instanceof Instant) return operator === "+" ? fromInstant(operator, right, left) : undefined;
  if (isNumeric(right)) return operator === "*" || operator === "div" ? scaled(left, operator, right) : undefined;
  if (!(right instanceof Period) || right.type !== left.type) return undefined;
  if (operator === "div") return amountOf(left).dividedBy(amountOf(right));
  if (operator !== "+" && operator !== "-") return undefined;
  return withAmount(left, OPERATIONS[operator].decimals(amountOf(left), amountOf(right)) as Decimal);
}

function fromInstant(operator: Operator, left: Instant, right: Atom): Atom | undefined {
  if (!isOrderedInstant(left) || (operator !== "+" && operator !== "-")) return undefined;
  if (right instanceof Instant) {
    return operator === "-" && right.type === left.type ? Period.ofSeconds(left.utc.minus(right.utc)) : undefined;
  }
  if (!isOrderedPeriod(right) || (left.type === "time" && right.type === "yearMonthDuration")) return undefined;
  return left.plus(operator === "+" ? right : right.negated());
}

function scaled(period: Period, operator: "*" | "div", factor: Atom): Period {
  const number = toDouble(factor);
  if (Number.isNaN(number)) fail("FOCA0005", "Cannot multiply or divide a duration by NaN");
  if (operator === "*" ? !Number.isFinite(number) : number === 0) fail("FODT0002", "A duration is too long");
  if (!Number.isFinite(number)) return withAmount(period, new Decimal(0n));
  return withAmount(period, OPERATIONS[operator].decimals(amountOf(period), toDecimal(factor)) as Decimal);
}

/** The months or the seconds, whichever the type has. */
export function amountOf({ type, months, seconds }: Period): Decimal {
  return type === "yearMonthDuration" ? Decimal.of(months) : seconds;
}

function withAmount({ type }: Period, amount: Decimal): Period {
  return new Period(type, amount.rounded("half-up").toNumber(), amount.rounded("half-even", 18));
}

export function isOrderedPeriod(atom: Atom): atom is Period & { type: "yearMonthDuration" | "dayTimeDuration" } {
  return atom instanceof Period && atom.type !== "duration";
}

export function isOrderedInstant({ type }: Instant): boolean {
  return !type.startsWith("g");
}
