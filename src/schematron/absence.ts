/**
 * Most rules only ask that some element is absent. The names that a document has are enough to settle nearly all of
 * those, so they are neither compiled nor evaluated.
 */
import { type Expression, isExactName } from "../xpath/ast.ts";
import { compileTest, type Resolve } from "../xpath/matcher.ts";

/** Takes the expanded names of a document. False means that they settle nothing. */
export type Settles = (names: ReadonlyMap<string, unknown>) => boolean;

/** Tells from a document's names that `test` has the value `truth` at every node. Undefined if they never show that. */
export function settling(test: Expression, truth: boolean, resolve: Resolve): Settles | undefined {
  const of = (part: Expression) => settling(part, truth, resolve);
  switch (test.type) {
    case "call":
      if (test.name === "not") return settling(test.args[0], !truth, resolve);
      return test.name === "boolean" ? of(test.args[0]) : undefined;
    case "or":
    case "and":
    case "union":
      return (test.type !== "and") === truth ? some(test.operands.map(of)) : every(test.operands.map(of));
    case "path": {
      if (truth) return undefined;
      const named = test.steps.filter((step) => isExactName(step.test) && step.axis !== "namespace");
      // The last name is the likeliest to be missing.
      const keys = named.map((step) => compileTest(step.axis, step.test, resolve).key).reverse();
      const lacksName: Settles = (names) => keys.some((key) => !names.has(key));
      return some([lacksName, typeof test.start === "string" ? undefined : of(test.start)]);
    }
    default:
      return undefined;
  }
}

function some(parts: readonly (Settles | undefined)[]): Settles | undefined {
  const known = parts.filter((part) => part !== undefined);
  return known.length <= 1 ? known[0] : (names) => known.some((part) => part(names));
}

function every(parts: readonly (Settles | undefined)[]): Settles | undefined {
  return parts.includes(undefined) ? undefined : (names) => parts.every((part) => part!(names));
}
