/** Comparisons such as `=`, which hold if they do for some item of each side (XPath 2.0, section 3.5.2). */

import type { ComparisonOperator } from "../../xpath/ast.ts";
import { mirrored } from "../../xpath/compare.ts";
import { cast, numberOf, strictDouble, toDecimal, toDouble } from "./cast.ts";
import { isEquality, keyOf, promoted, type Test, valueTest } from "./compare.ts";
import { type Atom, atomize, isNotANumber, isNumeric, isTemporal, isUntyped, textIn, typeOfAtom } from "./items.ts";
import { atomsOf, Range, type Sequence } from "./sequences.ts";

/** Converts a value for its comparison with another. Only the type of the other matters. */
type Convert = (atom: Atom, other: Atom) => Atom;
/** Tells whether a value compares true with any of a number of others. */
type Probe = (atom: Atom) => boolean;

/** A sequence no longer than this is not worth summing up. */
const SHORT = 4;

export class GeneralComparison {
  /** Compares one value with another. */
  readonly test: Test;
  readonly #operator: ComparisonOperator;
  readonly #isCompatible: boolean;
  readonly #convert: Convert;
  readonly #testValues: Test;
  /** A sequence that does not depend on the context is the same array each time, and is summed up only once. */
  readonly #probes = new WeakMap<Sequence, Probe>();
  #mirror: GeneralComparison | undefined;

  constructor(operator: ComparisonOperator, isCompatible: boolean) {
    const convert = !isCompatible ? convertUntyped : isEquality(operator) ? convertForEquality : convertForOrder;
    const testValues = valueTest(operator);
    this.test = (left, right) => testValues(convert(left, right), convert(right, left));
    this.#operator = operator;
    this.#isCompatible = isCompatible;
    this.#convert = convert;
    this.#testValues = testValues;
  }

  holds(left: Sequence, right: Sequence): boolean {
    if (left.length === 0) return false;
    if (left.length === 1 && right.length === 1) return this.test(atomize(left.at(0)!), atomize(right.at(0)!));
    if (left.length > right.length && left.length > SHORT) {
      return (this.#mirror ??= new GeneralComparison(mirrored(this.#operator), this.#isCompatible)).holds(right, left);
    }
    if (right.length <= SHORT) {
      const others = atomsOf(right);
      return atomsOf(left).some((atom) => others.some((other) => this.test(atom, other)));
    }
    if (!this.#probes.has(right)) this.#probes.set(right, this.#probeOf(right));
    const probe = this.#probes.get(right)!;
    if (!(left instanceof Range && right instanceof Range)) return atomsOf(left).some(probe);
    // The shorter range meets the longer at one of its ends, if at all.
    return probe(left.first) || probe(left.at(left.length - 1)!);
  }

  /** Summing one side up makes the comparison linear, where trying every pair is quadratic. */
  #probeOf(sequence: Sequence): Probe {
    if (sequence instanceof Range) return this.#probeOfRange(sequence);
    const byType = new Map<string, Atom[]>();
    for (const atom of atomsOf(sequence)) {
      const type = typeOfAtom(atom);
      (byType.get(type) ?? byType.set(type, []).get(type)!).push(atom);
    }
    const probes = Array.from(byType.values(), (atoms): Probe => {
      const forType: Record<string, Probe> = {};
      return (atom) => (forType[typeOfAtom(atom)] ??= this.#probeOfOneType(atoms, atom))(atom);
    });
    return (atom) => probes.some((probe) => probe(atom));
  }

  /** The probe is for values that have the type of `sample`. */
  #probeOfOneType(atoms: readonly Atom[], sample: Atom): Probe {
    // Fails if the two types cannot be compared.
    this.test(sample, atoms[0]);
    const values = atoms.map((atom) => this.#inCommonType(atom, sample));
    if (this.#operator === "=") {
      const keys = new Set(values.map(keyOf));
      keys.delete(NaN);
      return (atom) => keys.has(keyOf(this.#inCommonType(atom, atoms[0])));
    }
    // If two of the values differ, then any value differs from at least one of them.
    if (this.#operator === "!=" && values.some((value) => this.#testValues(value, values[0]))) return () => true;
    const best = values.reduce((best, value) => isNotANumber(best) || this.#testValues(best, value) ? value : best);
    return (atom) => this.#testValues(this.#inCommonType(atom, atoms[0]), best);
  }

  #inCommonType(atom: Atom, other: Atom): Atom {
    const converted = this.#convert(atom, other);
    return isNumeric(converted) ? promoted(converted, this.#convert(other, atom)) : converted;
  }

  #probeOfRange(range: Range): Probe {
    const ends = [range.first, range.at(range.length - 1)!];
    return (atom) => {
      if (ends.some((end) => this.test(atom, end))) return true;
      const number = this.#convert(atom, range.first);
      if (this.#operator !== "=" || (typeof number !== "bigint" && !Number.isFinite(toDouble(number)))) return false;
      const whole = toDecimal(number).truncated();
      return whole > ends[0] !== whole > ends[1] && this.test(atom, whole);
    };
  }
}

function convertUntyped(atom: Atom, other: Atom): Atom {
  if (!isUntyped(atom)) return atom;
  if (isNumeric(other)) return strictDouble(atom.value);
  return textIn(other) === undefined ? cast(atom, typeOfAtom(other)) : atom;
}

/** The rule of the 1.0 compatibility mode for `=` and `!=`. */
function convertForEquality(atom: Atom, other: Atom): Atom {
  if (isNumeric(atom) || isNumeric(other)) return numberOf(atom);
  return typeof other === "string" ? cast(atom, "string") : convertUntyped(atom, other);
}

/**
 * The rule of the 1.0 compatibility mode for `<` and its like. The standard makes NaN of a date or a duration too, so
 * that a filter by date would silently match nothing. Here they keep their type, and text is read as one of them.
 */
function convertForOrder(atom: Atom, other: Atom): Atom {
  if (isTemporal(atom)) return atom;
  return isTemporal(other) && textIn(atom) !== undefined ? cast(atom, other.type) : numberOf(atom);
}
