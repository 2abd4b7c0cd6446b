/**
 * Finds the paths for which the start tags of an item's ancestors are enough, as in `name(..)` or `count(ancestor::*)`.
 * A stream serves them by building the tree of each item inside those tags.
 */

import { type Expression, isStay, mapOperands, type Step } from "../xpath/ast.ts";
import { type PathUse, readsOf, readsOnlyTag } from "../xpath/reads.ts";
import { path } from "../xpath/expressions.ts";

/** The expression with `.` in place of each such path, or undefined if it has none. */
export function withoutAncestorTags(expression: Expression, hasOneRoot: boolean): Expression | undefined {
  const served = new Set<Expression>(
    readsOf(expression).paths.filter((use) => needsOnlyTags(use, hasOneRoot)).map((use) => use.path),
  );
  const replace = (part: Expression): Expression => served.has(part) ? path("context") : mapOperands(part, replace);
  return served.size > 0 ? replace(expression) : undefined;
}

function needsOnlyTags({ path: { start, steps: written }, use }: PathUse, hasOneRoot: boolean): boolean {
  const steps = written.filter((step) => !isStay(step));
  const last = steps.at(-1);
  const isAttribute = last?.axis === "attribute";
  const toElement = isAttribute ? steps.slice(0, -1) : steps;
  const isOnTag = ({ predicates }: Step) => predicates.every(readsOnlyTag);
  if (use === "further" || toElement.length === 0 || !steps.every(isOnTag)) return false;
  if (isAttribute ? last.predicates.length > 0 : use !== "tag") return false;
  if (start === "context") return toElement.every(({ axis }) => axis === "parent" || axis.startsWith("ancestor"));
  const [{ axis, test }] = toElement;
  return start === "root" && hasOneRoot && toElement.length === 1 && axis === "child" && test.type === "name";
}
