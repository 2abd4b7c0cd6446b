/** A schema as plain data. The classes only make these; the reading and writing plans are made from them. */

import { type NameTest, typeOf } from "../../xpath/ast.ts";
import { XPathError } from "../../xpath/error.ts";
import { type Kind, rulesOf } from "../kinds/mod.ts";
import type { Namespaces } from "../selectors/dialect.ts";
import { parseSelector, type Selector } from "../selectors/selector.ts";
import type { Effect } from "./effects.ts";
import type { XmlElementWriteConfig } from "./options.ts";

interface LazyKind {
  readonly kind: "lazy";
  readonly get: () => Definition;
}

/** What `x.document` says around its content. */
export interface DocumentFrame {
  readonly root: NameTest;
  readonly namespaces: Namespaces | undefined;
}

/** What any kind of schema may have. */
export interface Modifiers {
  readonly selector?: Selector;
  readonly writer?: XmlElementWriteConfig;
  /** In the order of the chain. */
  readonly effects: readonly Effect[];
  readonly document?: DocumentFrame;
}

export type Definition = (Kind | LazyKind) & Modifiers;
/** A definition that is not lazy, though its parts may be. */
export type Resolved = Kind & Modifiers;

const definitions = /* @__PURE__ */ new WeakMap<object, Definition>();

export function define(schema: object, definition: Definition): void {
  definitions.set(schema, definition);
}

export function definitionOf(schema: unknown, role = "the value"): Definition {
  const definition = definitions.get(schema as object);
  if (definition === undefined) {
    throw new TypeError(`Cannot use ${role}: it is not a schema made by x${wayOut(schema)}`);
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
  if (definition.document === undefined) return definition;
  throw new TypeError(`Cannot use ${role}: x.document() describes a whole input, so use its content there instead`);
}

/** The definition of a new schema. */
export function definitionFor(kind: Kind | LazyKind, xpath: string | undefined): Definition {
  return { ...kind, selector: xpath === undefined ? undefined : selectorFor(kind, xpath), effects: [] };
}

export function selectorFor(kind: Kind | LazyKind, source: string): Selector {
  const selector = parseSelector(source);
  if (kind.kind !== "lazy") checkSelects(kind, selector);
  return selector;
}

export function checkSelects(kind: Kind, { source, expression }: Selector): void {
  const type = typeOf(expression);
  const rules = rulesOf(kind);
  if (type !== "node-set" && (rules.shape !== "scalar" || rules.codec(kind).isXml)) {
    throw new XPathError(`x.${kind.kind}() needs nodes, but this expression gives a ${type}`, source, 0);
  }
}
