/** Rewrites a schema's selector as plain XPath, so that no route needs to know the converter's own readings of paths. */

import type { Expression, NameTest, Path, Step } from "../../xpath/ast.ts";
import {
  branchesOf,
  call,
  fromItem,
  isName,
  isStay,
  nameTest,
  path,
  step,
  union,
} from "../../xpath/streaming/expressions.ts";

/** What a plan depends on besides its schema. */
export interface Dialect {
  /** XPath means just what it says, from the document node. */
  readonly plain: boolean;
  readonly strict: boolean;
  readonly trimText: boolean;
  readonly xpathNamespaces: Readonly<Record<string, string>> | undefined;
  /** See `ancestors.ts`. */
  readonly keepsAncestors?: boolean;
}

/** Where a selector stands. */
export interface Situation {
  /** No object or array has moved the context yet. */
  readonly atTop: boolean;
  /** The names that the innermost item may have, `undefined` being any; none outside an array. */
  readonly itemNames: readonly (NameTest | undefined)[];
}

export const TOP: Situation = { atTop: true, itemNames: [] };

const ANY_ELEMENT = /* @__PURE__ */ nameTest("*");

export function rewrite(expression: Expression, situation: Situation, dialect: Dialect): Expression {
  if (dialect.plain) return expression;
  const same = (part: Expression) => rewrite(part, situation, dialect);
  const predicatesOf = (owner: { readonly predicates: readonly Expression[] }) =>
    owner.predicates.map((predicate) => rewrite(predicate, { ...situation, atTop: false }, dialect));
  switch (expression.type) {
    case "path": {
      const steps = expression.steps.map((each) => ({ ...each, predicates: predicatesOf(each) }));
      const { start } = expression;
      if (typeof start !== "string") return { ...expression, start: same(start), steps };
      if (start === "context" && !situation.atTop) return { ...expression, steps };
      const isBare = steps[0]?.axis === "child" && steps[0].test.type === "name";
      if (start === "root" || isBare) return fromRoot(steps, situation, dialect);
      return path("root", step("child", ANY_ELEMENT), ...steps);
    }
    case "filter":
      return { ...expression, operand: same(expression.operand), predicates: predicatesOf(expression) };
    case "negation":
      return { ...expression, operand: same(expression.operand) };
    case "comparison":
      return { ...expression, left: same(expression.left), right: same(expression.right) };
    case "call":
      return { ...expression, args: expression.args.map(same) };
    default:
      return "operands" in expression ? { ...expression, operands: expression.operands.map(same) } : expression;
  }
}

function fromRoot(steps: Step[], { itemNames }: Situation, dialect: Dialect): Expression {
  const [first, ...rest] = steps;
  if (first?.axis === "attribute" && !dialect.strict) return path("root", step("child", ANY_ELEMENT), ...steps);
  const absolute = path("root", ...steps);
  if (first?.axis !== "child" || !isName(first.test)) return absolute;

  const { test } = first;
  const otherRoot = step("child", ANY_ELEMENT, call("not", path("context", step("self", test))));
  const inDocument = dialect.strict ? absolute : union([absolute, path("root", otherRoot, ...steps)]);
  const matches = itemNames.map((name) => name && isSameName(name, test, dialect));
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

function isSameName(one: NameTest, other: NameTest, { xpathNamespaces: uris }: Dialect): boolean {
  if (one.localName !== other.localName) return false;
  return one.prefix === other.prefix || (uris?.[one.prefix] !== undefined && uris[one.prefix] === uris[other.prefix]);
}

/** What the elements that a rewritten expression selects may be called. */
export function namesOf(expression: Expression | undefined, situation: Situation): Situation["itemNames"] {
  if (expression === undefined) return [undefined];
  return branchesOf(expression).flatMap((branch) => {
    if (branch.type === "filter") return namesOf(branch.operand, situation);
    if (branch.type === "variable") return situation.itemNames;
    return branch.type === "path" ? namesOfPath(branch, situation) : [undefined];
  });
}

function namesOfPath({ start, steps }: Path, situation: Situation): Situation["itemNames"] {
  const last = steps.findLast((each) => each.axis !== "self" || each.test.type !== "node");
  if (last === undefined) return typeof start === "string" ? [undefined] : namesOf(start, situation);
  const { axis, test } = last;
  if (axis === "attribute" || axis === "namespace" || (test.type !== "name" && test.type !== "node")) return [];
  return [isName(test) ? test : undefined];
}

/** Whether a rewritten expression is just the context node. */
export function isContextNode(expression: Expression): boolean {
  return expression.type === "path" && expression.start === "context" && expression.steps.every(isStay);
}
