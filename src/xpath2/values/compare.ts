/** Equality and order of two atomic values. */

import type { ComparisonOperator } from "../../xpath/ast.ts";
import { amountOf, isOrderedInstant, isOrderedPeriod } from "./arithmetic.ts";
import { Instant, Period } from "./calendar.ts";
import { toDecimal, toDouble } from "./cast.ts";
import { Decimal } from "./decimal.ts";
import { fail, WRONG_TYPE } from "./failure.ts";
import { type Atom, describe, float, isBinary, isNumeric, isUntyped, QName, textIn, Typed } from "./items.ts";

export type Test = (left: Atom, right: Atom) => boolean;

const VERDICTS: Readonly<Record<ComparisonOperator, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

export function isEquality(operator: ComparisonOperator): boolean {
  return operator === "=" || operator === "!=";
}

/** A comparison such as `eq`, in which an untyped value is a string. */
export function valueTest(operator: ComparisonOperator): Test {
  const verdict = VERDICTS[operator];
  const needsOrder = !isEquality(operator);
  return (left, right) => verdict(order(left, right, needsOrder) ?? refuse(left, right, operator));
}

function refuse(left: Atom, right: Atom, operator: ComparisonOperator): never {
  const verb = isEquality(operator) ? "compare" : "order";
  const advice = isUntyped(left) || isUntyped(right) ? `: cast the text, or use "${operator}", which converts it` : "";
  fail(WRONG_TYPE, `Cannot ${verb} ${describe(left)} and ${describe(right)}${advice}`);
}

/** Negative, zero or positive; NaN if they are unequal and neither is less; undefined if they cannot be compared. */
export function order(left: Atom, right: Atom, needsOrder: boolean): number | undefined {
  const text = textIn(left);
  if (text !== undefined) {
    const other = textIn(right);
    return other === undefined ? undefined : text === other ? 0 : needsOrder ? compareTexts(text, other) : NaN;
  }
  if (isNumeric(left)) {
    return isNumeric(right) ? compareNumbers(promoted(left, right), promoted(right, left)) : undefined;
  }
  if (typeof left === "boolean") return typeof right === "boolean" ? Number(left) - Number(right) : undefined;
  if (left instanceof Instant) {
    const isAlike = right instanceof Instant && right.type === left.type;
    return isAlike && (!needsOrder || isOrderedInstant(left)) ? left.utc.compare(right.utc) : undefined;
  }
  if (typeof right !== "object") return undefined;
  if (needsOrder) {
    const isAlike = isOrderedPeriod(left) && right instanceof Period && right.type === left.type;
    return isAlike ? amountOf(left).compare(amountOf(right)) : undefined;
  }
  const isAlike = left instanceof Period ? right instanceof Period : (left as Typed).type === (right as Typed).type;
  return !isAlike ? undefined : keyOf(left) === keyOf(right) ? 0 : NaN;
}

/** By code point, which differs from JavaScript's order where a surrogate pair meets U+E000 or above. */
export function compareTexts(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return Math.sign((left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1));
}

/** A number in the type in which it meets another: a double, a float, a decimal or an integer. */
export function promoted(number: Atom, other: Atom): Atom {
  if (typeof number === "number" || typeof other === "number") return toDouble(number);
  if (isFloat(number) || isFloat(other)) return float(toDouble(number));
  if (number instanceof Decimal || other instanceof Decimal) return toDecimal(number);
  return number instanceof Typed ? number.value : number;
}

function isFloat(atom: Atom): boolean {
  return atom instanceof Typed && atom.type === "float";
}

function compareNumbers(left: Atom, right: Atom): number {
  if (left instanceof Decimal) return left.compare(right as Decimal);
  if (left instanceof Typed) return compareNumbers(left.value, (right as Typed).value);
  return left < right ? -1 : left > right ? 1 : left === right ? 0 : NaN;
}

/** A key for a `Set` that equal values share. Numbers must have been promoted to one type. */
export function keyOf(atom: Atom): unknown {
  if (typeof atom !== "object") return atom;
  if (atom instanceof Typed && !isBinary(atom)) return atom.value;
  // No text of XML has a null character, so no string can pass for one of these.
  if (atom instanceof Decimal) return `\0${atom}`;
  if (atom instanceof Period) return `\0P${atom.months} ${atom.seconds}`;
  if (atom instanceof QName) return `\0Q${atom.localName} ${atom.uri}`;
  return `\0${atom.type} ${atom instanceof Instant ? atom.utc : atom.value}`;
}
