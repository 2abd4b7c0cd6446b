/** What an XPath says about where to write. */

import type { Expression, NameTest, Step } from "../../xpath/ast.ts";
import { nameTest, ownAttribute, spelling } from "../../xpath/expressions.ts";

/** One element or attribute on a path. */
export interface PlainStep {
  /** The name to write. It ends in `*` if the step does not say. */
  readonly name: string;
  /** What the step reads. */
  readonly test: NameTest;
  /** The attributes that predicates such as `[@a='v']` ask for. */
  readonly fixed: readonly (readonly [name: string, value: string])[];
  /** The predicates of a wildcard, if they ask for something else. Only raw XML can be tested against those. */
  readonly predicates?: readonly Expression[];
}

export interface PlainPath {
  /** `"root"` for `/a`, `"bare"` for `a`, `"search"` for `//a` and `.//a`, and `"context"` for `./a` and `@a`. */
  readonly start: "root" | "bare" | "search" | "context";
  /** The elements, outermost first. */
  readonly steps: readonly PlainStep[];
  readonly attribute: PlainStep | undefined;
  /** It ends in `text()`. */
  readonly isText: boolean;
}

export function stepNamed(name: string): PlainStep {
  return stepFor(nameTest(name), []);
}

/** `*:name` matches any prefix or none, so it is written as `name`. */
function stepFor(test: NameTest, fixed: PlainStep["fixed"]): PlainStep {
  return { name: test.prefix === "*" ? test.localName : spelling(test), test, fixed };
}

export function isWildcard({ test }: PlainStep): boolean {
  return test.localName === "*";
}

/**
 * Undefined for an expression that names no one place: a union, a function, another axis, another predicate, or a
 * wildcard, unless that is the last step and `endsOpen` allows it.
 */
export function plainPath(expression: Expression, endsOpen = false): PlainPath | undefined {
  if (expression.type !== "path" || typeof expression.start !== "string") return undefined;
  const steps: PlainStep[] = [];
  let attribute: PlainStep | undefined;
  let searches = false;
  for (const [index, { axis, test, predicates }] of expression.steps.entries()) {
    const isLast = index === expression.steps.length - 1;
    const fixed = fixedBy(predicates);
    if (
      fixed === undefined && endsOpen && isLast && axis === "child" && test.type === "name" && test.localName === "*"
    ) {
      steps.push({ ...stepFor(test, []), predicates });
      break;
    }
    if (fixed === undefined || (fixed.length > 0 && (test.type !== "name" || axis === "attribute"))) return undefined;
    if (axis === "descendant" || axis === "descendant-or-self") {
      searches = true;
      steps.length = 0;
    }
    if (test.type === "name" && (test.localName !== "*" || (endsOpen && isLast))) {
      if (axis === "attribute" && isLast) attribute = stepFor(test, []);
      else if (axis === "child" || axis === "descendant") steps.push(stepFor(test, fixed));
      else return undefined;
    } else if (test.type === "text" ? !isLast : test.type !== "node" || !axis.endsWith("self")) return undefined;
    if (axis.startsWith("ancestor")) return undefined;
  }
  const isText = expression.steps.at(-1)?.test.type === "text";
  const start = searches ? "search" : expression.start === "root" ? "root" : startOf(expression.steps[0]);
  return { start, steps, attribute, isText };
}

function startOf(first: Step): "bare" | "context" {
  return first.axis === "child" && first.test.type === "name" ? "bare" : "context";
}

/** Undefined unless the predicates only ask for values of attributes, and for one value of each. */
function fixedBy(predicates: readonly Expression[]): PlainStep["fixed"] | undefined {
  const fixed = new Map<string, string>();
  for (const each of predicates.flatMap((one) => one.type === "and" ? one.operands : [one])) {
    if (each.type !== "comparison" || each.operator !== "=") return undefined;
    const [path, value] = each.left.type === "string" ? [each.right, each.left] : [each.left, each.right];
    const test = ownAttribute(path);
    if (test === undefined || test.localName === "*" || value.type !== "string") return undefined;
    const { name } = stepFor(test, []);
    if (fixed.has(name)) return undefined;
    fixed.set(name, value.value);
  }
  return [...fixed];
}

export function isAbsolute({ start }: PlainPath, atTop: boolean): boolean {
  return start === "root" || (start === "bare" && atTop);
}
