/** Comparison expressions (XPath 2.0, section 3.5). */

import { type ComparisonOperator, type Expression, operandsOf } from "../../xpath/ast.ts";
import { chain, combine, type Evaluate } from "../../xpath/operand.ts";
import { readsOf } from "../../xpath/reads.ts";
import type { ToNumber } from "../../xpath/values.ts";
import { lenientDouble, strictDouble, toDouble } from "../values/cast.ts";
import { isEquality, valueTest } from "../values/compare.ts";
import { GeneralComparison } from "../values/general_comparison.ts";
import { type Atom, isNumeric, type NodeItem, textIn } from "../values/items.ts";
import { rankOf, type Sequence, truthOf } from "../values/sequences.ts";
import { argumentAs } from "./arguments.ts";
import { asDouble } from "./arithmetic.ts";
import { construct, isConstantExpression, meaningOf, placed, type Site } from "./construct.ts";
import { holdsNumbers, isMany, isOne, isVague, type StaticType, staticTypeOf, valueTypeOf } from "./static_types.ts";
import type { Term } from "./term.ts";
import type { Binding } from "./variables.ts";

export function generalComparison(site: Site, operator: ComparisonOperator, ...operands: Expression[]): Expression {
  const toNumber = toNumberAt(site);
  const sides = sidesInVersion1(site, operator, operands);
  if (sides) {
    const [left, right] = sides;
    // `isCompatible` tells it, in the key of a cache, from a comparison that reads numbers by other rules.
    const comparison = {
      type: "comparison",
      operator,
      left,
      right,
      toNumber,
      isCompatible: site.isCompatible,
    } as const;
    return { ...comparison, position: site.position };
  }
  return construct(site, {
    meaning: operator,
    gives: "boolean",
    operands,
    toNumber,
    keysOf: operator === "=" ? (wanted) => keysOf(site, wanted) : undefined,
    evaluator: ([left, right]) => compareTerms(site, new GeneralComparison(operator, site.isCompatible), left, right),
  });
}

/**
 * `some $code in $codes satisfies x = $code` as `x = $codes`, which looks `x` up in a set. Undefined unless `source` is a
 * constant list of strings.
 */
export function someAsComparison(
  site: Site,
  binding: Binding,
  source: Expression,
  test: Expression,
): Expression | undefined {
  if (site.isCompatible || staticTypeOf(source) !== "string*" || !isConstantExpression(source)) return undefined;
  if ((test.type === "comparison" ? test.operator : meaningOf(test)[0]) !== "=") return undefined;
  const reading = (side: Expression) => readsOf(side).changing.includes(binding);
  const [left, right] = operandsOf(test);
  const [code, other] = reading(left) ? [left, right] : [right, left];
  if (meaningOf(code)[0] !== "$" || !reading(code) || reading(other)) return undefined;
  return generalComparison({ ...site, position: test.position }, "=", other, source);
}

export function valueComparison(site: Site, operator: ComparisonOperator, ...operands: Expression[]): Expression {
  const types = operands.map(staticTypeOf);
  const isPlain = types.every((type) => valueTypeOf(type) === "number") ||
    (isEquality(operator) && types.every((type) => type === "string"));
  if (isPlain) return generalComparison(site, operator, ...operands);
  return construct(site, {
    meaning: ["value", operator],
    gives: types.every(isOne) ? "boolean" : "boolean?",
    operands,
    keysOf: operator === "=" ? (wanted) => keysOf(site, wanted) : undefined,
    evaluator(terms) {
      const [left, right] = terms.map((term) =>
        term.atom({ takesFirst: false, user: "Each side of a value comparison" })
      );
      const test = valueTest(operator);
      return combine(left, right, (a, b) => a === undefined || b === undefined ? undefined : test(a, b));
    },
  });
}

export function nodeComparison(site: Site, operator: string, ...operands: Expression[]): Expression {
  const wanted = operator === "is" ? 0 : operator === "<<" ? -1 : 1;
  return construct(site, {
    meaning: operator,
    gives: "boolean?",
    operands,
    uses: "further",
    evaluator(terms) {
      const strict = { ...site, isCompatible: false };
      const [left, right] = terms.map((term) =>
        argumentAs<NodeItem | undefined>("node?", term, strict, `Each side of "${operator}"`)
      );
      return combine(
        left,
        right,
        (a, b) => a && b && Math.sign(a.tree === b.tree ? a.node - b.node : rankOf(a.tree) - rankOf(b.tree)) === wanted,
      );
    },
  });
}

export function toNumberAt(site: Site): ToNumber {
  return site.isCompatible ? lenientDouble : function strictly(text) {
    try {
      return strictDouble(text);
    } catch (error) {
      throw placed(site, error);
    }
  };
}

/** The sides of a comparison of XPath 1.0 that means the same, if there is one. */
function sidesInVersion1(site: Site, operator: ComparisonOperator, sides: Expression[]): Expression[] | undefined {
  const types = sides.map(staticTypeOf);
  const isText = (type: StaticType) => type === "string" || type === "node-set";
  const isNumber = (type: StaticType) => isOne(type) && holdsNumbers(type);
  if (types.every(isText)) {
    if (isEquality(operator)) return sides;
    return site.isCompatible ? sides : undefined;
  }
  if (types.every((type) => valueTypeOf(type) === "number")) return sides;
  const makesDouble = (type: StaticType) =>
    type === "node-set" || type === "double" || (site.isCompatible && type === "string");
  if (!types.some(makesDouble) || !types.every((type) => makesDouble(type) || isNumber(type))) return undefined;
  return sides.map((side, index) => isNumber(types[index]) ? asDouble(site, side) : side);
}

function compareTerms(site: Site, comparison: GeneralComparison, left: Term, right: Term): Evaluate<boolean> {
  const { test } = comparison;
  const mayBeBoolean = ({ type }: Term) => isVague(type) || type.startsWith("boolean");
  if (site.isCompatible && (mayBeBoolean(left) || mayBeBoolean(right))) {
    return combine(
      left.items(),
      right.items(),
      (a, b) => isBoolean(a) || isBoolean(b) ? test(truthOf(a), truthOf(b)) : comparison.holds(a, b),
    );
  }
  const isSingle = ({ type, operand }: Term) => !isMany(type) || (operand.type === "node-set" && operand.single);
  if (!isSingle(left) || !isSingle(right)) {
    return combine(left.items(), right.items(), (a, b) => comparison.holds(a, b));
  }
  const [first, second] = [left, right].map((term) => term.atom({ takesFirst: true, user: "" }));
  return combine(first, second, (a, b) => a !== undefined && b !== undefined && test(a, b));
}

function isBoolean(sequence: Sequence): boolean {
  return sequence.length === 1 && typeof sequence.at(0) === "boolean";
}

function keysOf(site: Site, wanted: Expression): Expression {
  const keys = (atoms: readonly Atom[]) => {
    if (atoms.every(isNumeric)) return atoms.map(toDouble);
    const texts = atoms.map(textIn);
    return texts.includes(undefined) ? undefined : texts;
  };
  return construct(site, {
    meaning: "keys",
    gives: "anyAtomicType*",
    operands: [wanted],
    evaluator: ([term]) => chain(term.atoms(), keys),
  });
}
