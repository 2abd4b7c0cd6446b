/** Arithmetic expressions (XPath 2.0, section 3.4). */

import type { ArithmeticOperator, Expression } from "../../xpath/ast.ts";
import { chain, type Evaluate } from "../../xpath/operand.ts";
import { calculate, type Operator, signed } from "../values/arithmetic.ts";
import { numberOf } from "../values/cast.ts";
import { type Atom, isTemporal } from "../values/items.ts";
import { argumentAs } from "./arguments.ts";
import { construct, singleFor, type Site, useOfSingle } from "./construct.ts";
import { giving, holdsNumbers, isOne, itemTypeOf, type StaticType, staticTypeOf, valueTypeOf } from "./static_types.ts";
import type { Term } from "./term.ts";

const OPERAND = "An operand of arithmetic";

/** `operators[i]` stands before `operands[i + 1]`. */
export function arithmetic(site: Site, operators: readonly Operator[], operands: readonly Expression[]): Expression {
  if (operators.length === 0) return operands[0];
  const types = operands.map(staticTypeOf);
  const plain = { type: "arithmetic", operators: operators as ArithmeticOperator[], position: site.position } as const;
  const staysSmall = (operator: Operator, index: number) =>
    operator === "+" || operator === "-" || (operator === "mod" && isPositiveLiteral(operands[index + 1]));
  if (types.every((type) => type === "count") && operators.every(staysSmall)) {
    return giving("count", { ...plain, operands });
  }
  const isOfDoubles = site.isCompatible
    ? types.every(isNeverTemporal)
    : types.slice(0, 2).includes("double") && types.every((type) => isOne(type) && holdsNumbers(type));
  if (isOfDoubles && !operators.includes("idiv")) {
    return {
      ...plain,
      operands: operands.map((each) => asDouble(site, each)),
    };
  }
  return construct(site, {
    meaning: operators,
    gives: resultOf(site, types),
    operands,
    uses: useOfSingle(site),
    evaluator(terms) {
      const [first, ...others] = terms.map((term) => operandOf(site, term));
      return (tree, node, position, size) => {
        let value = first(tree, node, position, size);
        for (let index = 0; index < others.length && value !== undefined; index++) {
          const next = others[index](tree, node, position, size);
          value = next === undefined ? undefined : calculate(operators[index], value, next);
        }
        return value;
      };
    },
  });
}

export function unary(site: Site, operand: Expression, isNegated: boolean): Expression {
  const type = staticTypeOf(operand);
  if (valueTypeOf(type) === "number" || (site.isCompatible && isNeverTemporal(type))) {
    const number = type === "count" ? operand : asDouble(site, operand);
    // In compatibility mode, `-0` is a double's negative zero.
    const gives = site.isCompatible && !isPositiveLiteral(number) ? "double" : staticTypeOf(number);
    return isNegated ? giving(gives, { type: "negation", operand: number, position: site.position }) : number;
  }
  return construct(site, {
    meaning: ["sign", isNegated],
    gives: isOne(type) ? "numeric" : "numeric?",
    operands: [operand],
    uses: useOfSingle(site),
    evaluator: ([term]) => chain(operandOf(site, term), (atom) => atom === undefined ? atom : signed(atom, isNegated)),
  });
}

/** The expression's `number()`, as a number of XPath 1.0. */
export function asDouble(site: Site, operand: Expression): Expression {
  const type = staticTypeOf(operand);
  if (type === "double" || operand.type === "number" || (type === "count" && site.isCompatible)) return operand;
  return construct(site, {
    meaning: "number",
    gives: "double",
    operands: [operand],
    uses: useOfSingle(site),
    evaluator([term]) {
      const number = argumentAs<number>("number", term, site, OPERAND);
      // An integer has no negative zero.
      return type === "count" ? chain(number, (value) => value + 0) : number;
    },
  });
}

function isPositiveLiteral(expression: Expression): boolean {
  return expression.type === "number" && expression.value > 0;
}

function isNeverTemporal(type: StaticType): boolean {
  return holdsNumbers(type) || ["node", "string", "boolean", "untypedAtomic"].includes(itemTypeOf(type));
}

function resultOf({ isCompatible }: Site, types: readonly StaticType[]): StaticType {
  return (types.every(isNeverTemporal) ? "numeric" : "anyAtomicType") + (isCompatible || types.every(isOne) ? "" : "?");
}

function operandOf(site: Site, term: Term): Evaluate<Atom | undefined> {
  const atom = term.atom(singleFor(site, OPERAND));
  return site.isCompatible
    ? chain(atom, (value) => value !== undefined && isTemporal(value) ? value : numberOf(value))
    : atom;
}
