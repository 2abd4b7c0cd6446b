/** What stands behind a schema: its kind's rules, and its modifiers. Reading and writing are planned from this. */

import { cannotMake, cannotUse } from "../../syntax/advice.ts";
import type { Namespaces } from "../../syntax/namespace_options.ts";
import { type NameTest, typeOf } from "../../xpath/ast.ts";
import { XPathError } from "../../xpath/error.ts";
import type { AssembledKind, CompositeKind, Kind } from "../kinds/kind.ts";
import { type ParsedXPath, parseSelector } from "../../select/parse.ts";
import type { Effect } from "./effects.ts";
import type { XmlElementWriteConfig } from "./options.ts";

interface LazyKind {
  readonly shape: "lazy";
  readonly get: () => Definition;
}

/** What `x.document` says around its content. */
export interface DocumentSettings {
  readonly root: NameTest;
  readonly namespaces: Namespaces | undefined;
  readonly exact?: boolean | "items";
  /** Where its value is in the data, if it is a branch of a choice. */
  readonly keys?: readonly string[];
}

/** What any kind of schema may have. */
interface Modifiers {
  readonly selector?: ParsedXPath;
  readonly writer?: XmlElementWriteConfig;
  /** In the order of the chain. */
  readonly effects: readonly Effect[];
  readonly document?: DocumentSettings;
  /**
   * It reads `xsi:type` beside the fields, and may give undefined for none. It has no near misses, and `null` may stand
   * for a nil element that has one.
   */
  readonly isAside?: boolean;
  /** For a choice of documents: those, by their keys. */
  readonly documents?: ReadonlyMap<string, Definition>;
}

export type Definition = (Kind | LazyKind) & Modifiers;
/** A definition that is not lazy, though its parts may be. */
export type Resolved = Kind & Modifiers;
export type Composite = CompositeKind & Modifiers;

const definitions = /* @__PURE__ */ new WeakMap<object, Definition>();

export function define(schema: object, definition: Definition): void {
  definitions.set(schema, definition);
}

export function definitionOf(schema: unknown, role = "the value"): Definition {
  const definition = definitions.get(schema as object);
  if (definition === undefined) {
    throw cannotUse(role, `it is not a schema made by x${wayOut(schema)}`);
  }
  return definition;
}

/** Advice for the usual mistakes, to end the error message with. */
function wayOut(value: unknown): string {
  if (typeof value === "function") return "; call it, as in x.string(), or give it to x.lazy()";
  if (typeof value !== "object" || value === null) return "";
  if (Array.isArray(value)) return "; for a list, write item.array()";
  return "~standard" in value
    ? "; give another library's schema to pipe()"
    : "; for nested fields, write x.object({ … })";
}

/** Whether a value may be the fields of an object, or the branches of a choice. */
export function isShape(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !("~standard" in value);
}

/** The definition of a schema that goes inside another. */
export function partOf(schema: unknown, role: string): Definition {
  const definition = definitionOf(schema, role);
  if ((definition.document ?? definition.documents) === undefined) return definition;
  throw cannotUse(role, "x.document() describes a whole input, so use its content there instead");
}

/** The definition of a new schema. */
export function definitionFor<K extends Kind | LazyKind>(kind: K, xpath?: string): K & Modifiers {
  return { ...kind, selector: xpath === undefined ? undefined : selectorFor(kind, xpath), effects: [] };
}

export function selectorFor(kind: Kind | LazyKind, source: string): ParsedXPath {
  const selector = parseSelector(source);
  if (kind.shape !== "lazy") checkSelects(kind, selector);
  return selector;
}

/** Whether it is a scalar that is read from text, and not from XML. */
export function isText(kind: Kind): boolean {
  return kind.shape === "scalar" && !kind.codec.isXml;
}

export function isOuterXml(kind: Kind): boolean {
  return kind.shape === "scalar" && kind.codec.isOuterXml === true;
}

/** Whether it is a list of values that have no keys. */
export function isPlainList(kind: Kind): kind is AssembledKind & { isKeyed?: false } {
  return kind.shape === "array" && !kind.isKeyed;
}

export function checkSelects(kind: Kind, { source, expression }: ParsedXPath): void {
  const type = typeOf(expression);
  if (type !== "node-set" && !isText(kind)) {
    throw new XPathError(
      `x.${kind.name}() needs nodes, but this expression gives a ${type}`,
      source,
      0,
      "invalid_type",
    );
  }
}

export function checkNullable(kind: Kind | LazyKind): void {
  if (kind.shape !== "array") return;
  throw cannotMake(
    `x.${kind.name}() nullable, since xsi:nil marks one element`,
    "use nullable() on its items, or on an object around it",
  );
}
