/** What the tests of compatibility mode share. */
import type { XmlNode, XPathValue } from "../../mod.ts";
import { type Expression, typeOf } from "../../src/xpath/ast.ts";
import { subexpressionsOf } from "../../src/xpath/expressions.ts";
import { parseXPath } from "../../src/xpath/parser.ts";
import { XmlAtomic, type XPath2Item, XPathError } from "../../src/xpath2/mod.ts";

export function asVersion1(items: XPath2Item[]): XPathValue {
  const [first] = items;
  if (first instanceof XmlAtomic || typeof first === "bigint") return Number(String(first));
  return items.length === 1 && typeof first !== "object" ? first : items as XmlNode[];
}

/** The difference from 1.0 that the standard lists (appendix I.1) and that may explain a result or an error. */
export function listedDifference(expression: string, error?: unknown): string | undefined {
  const parts = subexpressionsOf(parseXPath(expression));
  if (error instanceof XPathError) {
    if (error.code === "FORG0001" && expression.includes("sum(")) return "sum() fails for text that is no number";
    return error.code === "XPST0003" && parts.some(isChained) ? "comparisons cannot be chained" : undefined;
  }
  return parts.some(ordersBoolean) ? "what is compared with a boolean by < or > becomes a boolean" : undefined;
}

function isChained(part: Expression): boolean {
  return part.type === "comparison" && (part.left.type === "comparison" || part.right.type === "comparison");
}

function ordersBoolean(part: Expression): boolean {
  if (part.type !== "comparison" || !/[<>]/.test(part.operator)) return false;
  const types = [typeOf(part.left), typeOf(part.right)];
  return types.includes("boolean") && (types.includes("number") || types.includes("string"));
}
