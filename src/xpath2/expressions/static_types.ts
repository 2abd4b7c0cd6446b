/** What is known of a value before it is evaluated. It decides how the value is held. */

import { type Expression, typeOf } from "../../xpath/ast.ts";
import type { ValueType } from "../../xpath/signatures.ts";
import { isNumericType } from "../values/types.ts";

/**
 * The name of an atomic type, or `numeric`, `node` or `item`. Alone or before `?`, the value is an item or undefined.
 * Before `*`, it is a `Sequence`. The names `string`, `boolean` and `double` promise the very JavaScript types.
 *
 * Two more are held as XPath 1.0 holds them: `node-set`, for nodes of the context's tree in document order, and
 * `count`, for an integer so small that sums of it are exact as doubles.
 */
export type StaticType = string;

export function staticTypeOf(expression: Expression): StaticType {
  const type = (expression as { gives?: StaticType }).gives ?? typeOf(expression) ?? "node-set";
  return type === "number" ? "double" : type;
}

export function giving<E extends Expression>(gives: StaticType, expression: E): E {
  return { ...expression, gives };
}

/** The type as XPath 1.0 sees it. */
export function valueTypeOf(type: StaticType): ValueType {
  if (type === "double" || type === "count") return "number";
  return type === "string" || type === "boolean" || type === "node-set" ? type : "sequence";
}

/** The type of one of its items, held as an item. */
export function itemTypeOf(type: StaticType): StaticType {
  return type === "node-set" ? "node" : type === "count" ? "integer" : type.replace(/[?*]$/, "");
}

export function isMany(type: StaticType): boolean {
  return type === "node-set" || type.endsWith("*");
}

export function isOne(type: StaticType): boolean {
  return !isMany(type) && !type.endsWith("?");
}

export function mayHoldNodes(type: StaticType): boolean {
  return type.startsWith("node") || type.startsWith("item");
}

export function holdsNumbers(type: StaticType): boolean {
  return itemTypeOf(type) === "numeric" || isNumericType(itemTypeOf(type));
}

/** Nothing is known of its atomic type. */
export function isVague(type: StaticType): boolean {
  return type.startsWith("item") || type.startsWith("anyAtomicType");
}

/** The type of an item of any of them. */
export function commonItemType(types: readonly StaticType[]): StaticType {
  const [first = "item", ...others] = types.map(itemTypeOf);
  return others.every((type) => type === first) ? first : types.some(mayHoldNodes) ? "item" : "anyAtomicType";
}
