/** A schema's XPath, as it was written and as it was parsed. */

import { type Expression, isStay, mapOperands, type NameTest, operandsOf } from "../../xpath/ast.ts";
import { UnboundNameError } from "../../xpath/error.ts";
import { parseXPath } from "../../xpath/parser.ts";
import { readsOf } from "../../xpath/reads.ts";

export interface Selector {
  readonly source: string;
  readonly expression: Expression;
}

export function parseSelector(source: string): Selector {
  if (typeof source !== "string") throw new TypeError(`Cannot use ${typeof source} as an XPath: it must be a string`);
  const expression = parseXPath(source);
  const [variable] = readsOf(expression).variables;
  if (variable === undefined) return { source, expression };
  const { name, position } = variable;
  throw new UnboundNameError("variable", name, `The variable $${name} has no value in a schema`, source, position);
}

/** The expression and all that are inside it, predicates included. */
export function subexpressionsOf(expression: Expression): Expression[] {
  const owners = expression.type === "path" ? expression.steps : expression.type === "filter" ? [expression] : [];
  const inner = [...operandsOf(expression), ...owners.flatMap((owner) => owner.predicates)];
  return [expression, ...inner.flatMap(subexpressionsOf)];
}

/** A copy with each operand and each predicate replaced. A predicate comes with the number of steps up to it. */
export function mapParts(
  expression: Expression,
  operand: (operand: Expression) => Expression,
  predicate: (predicate: Expression, stepCount: number) => Expression,
): Expression {
  const copy = mapOperands(expression, operand);
  if (copy.type === "filter") return { ...copy, predicates: copy.predicates.map((each) => predicate(each, 0)) };
  if (copy.type !== "path") return copy;
  const steps = copy.steps.map((step, index) => ({
    ...step,
    predicates: step.predicates.map((each) => predicate(each, index + 1)),
  }));
  return { ...copy, steps };
}

/** Whether an expression is just the context node. */
export function isContextNode(expression: Expression): boolean {
  return expression.type === "path" && expression.start === "context" && expression.steps.every(isStay);
}

/** The name test of an expression such as `@id`. */
export function ownAttribute(expression: Expression): NameTest | undefined {
  if (expression.type !== "path" || expression.start !== "context") return undefined;
  const [step, ...more] = expression.steps.filter((each) => !isStay(each));
  const isAlone = step?.axis === "attribute" && step.predicates.length === 0 && more.length === 0;
  return isAlone && step.test.type === "name" ? step.test : undefined;
}

/** Whether an expression is `name()`, or another such function, of the context node. */
export function isNameCall(expression: Expression, name: "name" | "local-name" = "name"): boolean {
  return expression.type === "call" && expression.name === name && expression.args.every(isContextNode);
}
