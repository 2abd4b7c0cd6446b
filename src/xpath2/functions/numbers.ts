/** Functions on numbers, and the aggregates (Functions and Operators, sections 6.4 and 15.4). */

import type { Library } from "../expressions/calls.ts";
import { calculate, isOrderedPeriod, plainNumber } from "../values/arithmetic.ts";
import { strictDouble, toDecimal } from "../values/cast.ts";
import { order, promoted } from "../values/compare.ts";
import { Decimal, type Rounding } from "../values/decimal.ts";
import { fail } from "../values/failure.ts";
import {
  type Atom,
  describe,
  float,
  isNotANumber,
  isNumeric,
  isUntyped,
  textIn,
  Typed,
  typeOfAtom,
} from "../values/items.ts";

export const NUMBER_FUNCTIONS: Library = {
  "number": ["number=.", "double", (number: number) => number],
  "abs": [
    "numeric!",
    "numeric",
    (number: Atom) => ofAnyType(number, Math.abs, (exact) => exact.units < 0n ? exact.negated() : exact),
  ],
  "floor": ["numeric!", "numeric", (number: Atom) => rounded(number, Math.floor, "floor")],
  "ceiling": ["numeric!", "numeric", (number: Atom) => rounded(number, Math.ceil, "ceiling")],
  "round": ["numeric!", "numeric", (number: Atom) => rounded(number, Math.round, "half-up")],
  "round-half-to-even": ["numeric! integer=", "numeric", roundHalfToEven],
  "sum": ["anyAtomicType* anyAtomicType?=", "anyAtomicType?", sum],
  "avg": [
    "anyAtomicType*",
    "anyAtomicType?",
    (atoms: Atom[]) => atoms.length > 0 ? calculate("div", total(atoms), BigInt(atoms.length)) : undefined,
  ],
  "max": ["anyAtomicType* collation=", "anyAtomicType?", (atoms: Atom[]) => extreme(atoms, 1)],
  "min": ["anyAtomicType* collation=", "anyAtomicType?", (atoms: Atom[]) => extreme(atoms, -1)],
};

/** The result has the primitive type of the number, or is an integer if that is one. */
function ofAnyType(number: Atom, ofDouble: (value: number) => number, ofDecimal: (value: Decimal) => Decimal): Atom {
  const value = plainNumber(number);
  if (typeof value === "number") return ofDouble(value);
  if (value instanceof Typed) return float(ofDouble(value.value as number));
  const result = ofDecimal(toDecimal(value));
  return typeof value === "bigint" ? result.truncated() : result;
}

function rounded(number: Atom, ofDouble: (value: number) => number, rounding: Rounding): Atom {
  return ofAnyType(number, ofDouble, (exact) => exact.rounded(rounding));
}

function roundHalfToEven(number: Atom, digits = 0n): Atom {
  const round = (exact: Decimal) => exact.rounded("half-even", Number(digits));
  const ofDouble = (value: number) =>
    Number.isFinite(value) && value !== 0
      ? Math.sign(value) * round(Decimal.exactly(Math.abs(value))).toNumber()
      : value;
  return ofAnyType(number, ofDouble, round);
}

function sum(atoms: Atom[], ...zero: (Atom | undefined)[]): Atom | undefined {
  return atoms.length > 0 ? total(atoms) : zero.length > 0 ? zero[0] : 0n;
}

function total(atoms: readonly Atom[]): Atom {
  let sum = typedNumber(atoms[0]);
  if (!isNumeric(sum) && !isOrderedPeriod(sum)) fail("FORG0006", `Cannot add up values of ${describe(sum)}`);
  for (let index = 1; index < atoms.length; index++) {
    const next = typedNumber(atoms[index]);
    if (typeof sum === "number" && typeof next === "number") sum += next;
    else if (isNumeric(sum) ? isNumeric(next) : typeOfAtom(next) === typeOfAtom(sum)) sum = calculate("+", sum, next);
    else fail("FORG0006", `Cannot add up ${describe(sum)} and ${describe(next)}`);
  }
  return sum;
}

/** The result has the type to which all of the values can be promoted. */
function extreme(atoms: readonly Atom[], sign: number): Atom | undefined {
  let best: Atom | undefined;
  for (const atom of atoms) {
    const next = typedNumber(atom);
    best ??= next;
    const rank = order(next, best, true) ?? fail("FORG0006", `Cannot order ${describe(best)} and ${describe(next)}`);
    const [winner, loser]: Atom[] = rank * sign > 0 || isNotANumber(next) ? [next, best] : [best, next];
    best = widened(winner, loser);
  }
  return best;
}

function widened(atom: Atom, other: Atom): Atom {
  const [type, otherType] = [typeOfAtom(atom), typeOfAtom(other)];
  if (type === otherType) return atom;
  if (type === "anyURI") return textIn(atom)!;
  return otherType === "double" || otherType === "float" ? promoted(atom, other) : atom;
}

function typedNumber(atom: Atom): Atom {
  return isUntyped(atom) ? strictDouble(atom.value) : atom;
}
