/** What an XPath says about where to write. */

import type { Expression, NameTest, Step } from "../../xpath/ast.ts";

export interface PlainPath {
  /** `"root"` for `/a`, `"bare"` for `a`, `"search"` for `//a` and `.//a`, and `"context"` for `./a` and `@a`. */
  readonly start: "root" | "bare" | "search" | "context";
  /** The elements, outermost first. */
  readonly steps: readonly string[];
  readonly attribute: string | undefined;
}

/** Undefined for an expression that names no one place: a wildcard, a predicate, a union, a function, another axis. */
export function plainPath(expression: Expression): PlainPath | undefined {
  if (expression.type !== "path" || typeof expression.start !== "string") return undefined;
  const steps: string[] = [];
  let attribute: string | undefined;
  let searches = false;
  for (const [index, { axis, test, predicates }] of expression.steps.entries()) {
    const isLast = index === expression.steps.length - 1;
    if (predicates.length > 0) return undefined;
    if (axis === "descendant" || axis === "descendant-or-self") {
      searches = true;
      steps.length = 0;
    }
    if (test.type === "name" && test.localName !== "*") {
      if (axis === "attribute" && isLast) attribute = qnameOf(test);
      else if (axis === "child" || axis === "descendant") steps.push(qnameOf(test));
      else return undefined;
    } else if (test.type === "text" ? !isLast : test.type !== "node" || !axis.endsWith("self")) return undefined;
    if (axis.startsWith("ancestor")) return undefined;
  }
  if (searches) return { start: "search", steps, attribute };
  return {
    start: expression.start === "root" ? "root" : isBare(expression.steps[0]) ? "bare" : "context",
    steps,
    attribute,
  };
}

function isBare({ axis, test }: Step): boolean {
  return axis === "child" && test.type === "name";
}

function qnameOf({ prefix, localName }: NameTest): string {
  return prefix === "" ? localName : `${prefix}:${localName}`;
}

export function isAbsolute({ start }: PlainPath, atTop: boolean): boolean {
  return start === "root" || (start === "bare" && atTop);
}
