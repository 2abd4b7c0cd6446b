/** Builds and takes apart the syntax trees of paths. */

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
