/** Builds and takes apart the syntax trees of expressions. */

import { isStay, mapOperands, operandsOf } from "./ast.ts";
import type { Axis, Expression, NameTest, NodeTest, Path, Step } from "./ast.ts";
import type { FunctionName } from "./signatures.ts";

/**
 * The variable for the node of the innermost array item. It cannot clash, since a schema's selectors have no variables.
 */
export const ITEM = "item";

export function nameTest(qname: string): NameTest {
  const colon = qname.indexOf(":");
  return { type: "name", prefix: qname.slice(0, Math.max(colon, 0)), localName: qname.slice(colon + 1), position: 0 };
}

/** A name test as it is written. */
export function spelling({ prefix, localName }: Pick<NameTest, "prefix" | "localName">): string {
  return prefix === "" ? localName : `${prefix}:${localName}`;
}

export function step(axis: Axis, test: NodeTest, ...predicates: Expression[]): Step {
  return { axis, test, predicates };
}

export function anyNode(axis: Axis): Step {
  return step(axis, { type: "node" });
}

export function path(start: Path["start"], ...steps: Step[]): Path {
  return { type: "path", start, steps, position: 0 };
}

export function fromItem(...steps: Step[]): Path {
  return path({ type: "variable", name: ITEM, position: 0 }, ...steps);
}

export function union(operands: readonly Expression[]): Expression {
  return operands.length === 1 ? operands[0] : { type: "union", operands, position: 0 };
}

export function call(name: FunctionName, ...args: Expression[]): Expression {
  return { type: "call", name, args, position: 0 };
}

export function branchesOf(expression: Expression): readonly Expression[] {
  return expression.type === "union" ? expression.operands.flatMap(branchesOf) : [expression];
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
