/**
 * Rewrites the converter's shorthands as standard XPath, so that the readers need not know them. For example, outside
 * an `x.document`, `/name` may also mean a child of the root element, or the current item.
 */

import { type Expression, isExactName, type NameTest, type Path, type Step } from "../../xpath/ast.ts";
import { branchesOf, call, fromItem, mapParts, nameTest, path, step, union } from "../../xpath/expressions.ts";
import type { Dialect } from "./dialect.ts";
import { mayBeSameName } from "./name_matching.ts";

/** Where a selector stands. */
export interface SelectorScope {
  /** No object or array has moved the context yet. */
  readonly atTop: boolean;
  /** The names that the innermost array item may have, where `undefined` means any name. Empty outside an array. */
  readonly itemNames: readonly (NameTest | undefined)[];
}

export const TOP: SelectorScope = { atTop: true, itemNames: [] };

const ANY_ELEMENT = /* @__PURE__ */ nameTest("*");

export function rewrite(expression: Expression, scope: SelectorScope, dialect: Dialect): Expression {
  if (dialect.plain) return expression;
  const inner = mapParts(
    expression,
    (operand) => rewrite(operand, scope, dialect),
    (predicate) => rewrite(predicate, { ...scope, atTop: false }, dialect),
  );
  if (inner.type !== "path" || typeof inner.start !== "string") return inner;
  const { start, steps } = inner;
  if (start === "context" && !scope.atTop) return inner;
  const isBare = steps[0]?.axis === "child" && steps[0].test.type === "name";
  if (dialect.root === undefined && (start === "root" || isBare)) return fromRoot(steps, scope, dialect);
  return start === "root" ? inner : path("root", step("child", ANY_ELEMENT), ...steps);
}

function fromRoot(steps: readonly Step[], { itemNames }: SelectorScope, dialect: Dialect): Expression {
  const [first, ...rest] = steps;
  if (first?.axis === "attribute" && !dialect.strict) return path("root", step("child", ANY_ELEMENT), ...steps);
  const absolute = path("root", ...steps);
  if (first?.axis !== "child" || !isExactName(first.test)) return absolute;

  const { test } = first;
  const otherRoot = step("child", ANY_ELEMENT, call("not", path("context", step("self", test))));
  const inDocument = dialect.strict ? absolute : union([absolute, path("root", otherRoot, ...steps)]);
  const matches = itemNames.map((name) => name && mayBeSameName(name, test, dialect.xpathNamespaces));
  if (matches.every((match) => match === false)) return inDocument;
  const self: Step = { ...first, axis: "self" };
  if (matches.every((match) => match)) return first.predicates.length > 0 ? fromItem(self, ...rest) : fromItem(...rest);
  const isOtherItem = call("not", fromItem(step("self", test)));
  return union([fromItem(self, ...rest), {
    type: "filter",
    operand: inDocument,
    predicates: [isOtherItem],
    position: 0,
  }]);
}

/** What the elements that a rewritten expression selects may be called. */
export function namesOf(expression: Expression | undefined, scope: SelectorScope): SelectorScope["itemNames"] {
  if (expression === undefined) return [undefined];
  return branchesOf(expression).flatMap((branch) => {
    if (branch.type === "filter") return namesOf(branch.operand, scope);
    if (branch.type === "variable") return scope.itemNames;
    return branch.type === "path" ? namesOfPath(branch, scope) : [undefined];
  });
}

function namesOfPath({ start, steps }: Path, scope: SelectorScope): SelectorScope["itemNames"] {
  const last = steps.findLast((each) => each.axis !== "self" || each.test.type !== "node");
  if (last === undefined) return typeof start === "string" ? [undefined] : namesOf(start, scope);
  const { axis, test } = last;
  if (axis === "attribute" || axis === "namespace" || (test.type !== "name" && test.type !== "node")) return [];
  return [isExactName(test) ? test : undefined];
}
