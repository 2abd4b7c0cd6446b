/** The default and fixed values of elements and attributes. */
import { LimitReached } from "../../datatypes/limit.ts";
import type { SimpleType, Value, ValueConstraint } from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import { Mismatch, parseValue } from "../simple/values.ts";

/** With no `type`, the value is any text. */
export function valueConstraintOf(node: SchemaNode, type: SimpleType | undefined): ValueConstraint | undefined {
  const { attributes, resolve, kind } = node;
  const fixed = attributes.has("fixed");
  const which = fixed ? "fixed" : "default";
  const text = attributes.get(which);
  if (text === undefined) return undefined;
  if (fixed && attributes.has("default")) throw new XsdError(`xs:${kind} cannot have both "default" and "fixed"`, node);
  if (type?.builtIn === "ID") throw new XsdError(`An ${kind} of the type xs:ID cannot have a ${which} value`, node);
  const value = type && parseInSchema(type, text, node);
  if (!(value instanceof Mismatch)) return { fixed, text, value, resolve };
  throw new XsdError(`Expected ${value.expected()} as the ${which} value, but found ${value.found()}`, node);
}

export function parseInSchema(type: SimpleType, text: string, node: SchemaNode): Value | Mismatch {
  try {
    return parseValue(type, text, node.resolve);
  } catch (error) {
    throw error instanceof LimitReached ? new XsdError(error.message, node, { code: "limit_exceeded" }) : error;
  }
}
