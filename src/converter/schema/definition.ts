/** A schema as plain data. The classes only make these; the reading and writing plans are made from them. */

import { type Expression, operandsOf, typeOf } from "../../xpath/ast.ts";
import { XPathError } from "../../xpath/error.ts";
import { parseXPath } from "../../xpath/parser.ts";
import type { XmlElementWriteConfig } from "./options.ts";

export interface Selector {
  readonly source: string;
  readonly expression: Expression;
}

export type Transform = (value: unknown) => unknown;

/** `.optional()` is a fallback to `undefined`, `.default()` one to its value. */
export type Effect =
  | { readonly type: "fallback"; readonly value: unknown }
  | { readonly type: "transform"; readonly decode: Transform; readonly encode?: Transform };

export type ScalarKind =
  | { readonly kind: "string"; readonly min?: number; readonly max?: number; readonly pattern?: RegExp }
  | { readonly kind: "number"; readonly min?: number; readonly max?: number; readonly int?: boolean }
  | { readonly kind: "enum"; readonly values: readonly string[] }
  // "any" keeps an expression's value as XPath gives it, for the command.
  | { readonly kind: "boolean" | "bigint" | "date" | "raw" | "any" };

export interface ObjectKind {
  readonly kind: "object";
  readonly fields: readonly (readonly [key: string, definition: Definition])[];
  readonly strict?: boolean;
}

export interface ArrayKind {
  readonly kind: "array";
  readonly item: Definition;
}

interface LazyKind {
  readonly kind: "lazy";
  readonly get: () => Definition;
}

export type Kind = ScalarKind | ObjectKind | ArrayKind | LazyKind;

export interface Modifiers {
  readonly selector?: Selector;
  readonly writer?: XmlElementWriteConfig;
  /** In the order of the chain. */
  readonly effects: readonly Effect[];
}

export type Definition = Kind & Modifiers;
export type Resolved = Exclude<Kind, LazyKind> & Modifiers;

/** Deeper than any schema that is written out, so only a lazy one that never repeats gets here. */
const MAX_SCHEMA_DEPTH = 250;

const definitions = /* @__PURE__ */ new WeakMap<object, Definition>();
const resolutions = /* @__PURE__ */ new WeakMap<Definition, { keyed: Resolved; keyless: Resolved }>();

export function define(schema: object, definition: Definition): void {
  definitions.set(schema, definition);
}

export function definitionOf(schema: unknown, role = "the value"): Definition {
  const definition = definitions.get(schema as object);
  if (definition === undefined) throw new TypeError(`Cannot use ${role}: it is not a schema made by x`);
  return definition;
}

/** The definition of a new schema. */
export function definitionFor(kind: Kind, xpath: string | undefined): Definition {
  return { ...kind, selector: xpath === undefined ? undefined : selectorFor(kind, xpath), effects: [] };
}

export function selectorFor({ kind }: Kind, source: string): Selector {
  if (typeof source !== "string") throw new TypeError(`Cannot use ${typeof source} as an XPath: it must be a string`);
  const selector = { source, expression: parseXPath(source) };
  refuseVariables(selector.expression, source);
  checkSelects(kind, selector);
  return selector;
}

function checkSelects(kind: Kind["kind"], { source, expression }: Selector): void {
  const type = typeOf(expression);
  if (type !== "node-set" && (kind === "object" || kind === "array" || kind === "raw")) {
    throw new XPathError(`x.${kind}() needs nodes, but this expression gives a ${type}`, source, 0);
  }
}

function refuseVariables(expression: Expression, source: string): void {
  if (expression.type === "variable") {
    throw new XPathError(`The variable $${expression.name} has no value in a schema`, source, expression.position);
  }
  const steps = expression.type === "path" ? expression.steps : expression.type === "filter" ? [expression] : [];
  for (const part of [...operandsOf(expression), ...steps.flatMap((step) => step.predicates)]) {
    refuseVariables(part, source);
  }
}

export function checkSchemaDepth(depth: number): void {
  if (depth > MAX_SCHEMA_DEPTH) {
    throw new TypeError("Cannot use a schema that never ends: x.lazy() must return a schema that was made once");
  }
}

/** Looks through `x.lazy()`. The same object comes back each time. */
export function resolve(definition: Definition, key?: string): Resolved {
  let resolved = resolutions.get(definition);
  if (resolved === undefined) {
    const keyed = unwrap(definition, 0);
    resolutions.set(definition, resolved = { keyed, keyless: liftSelector(keyed) });
  }
  return key === undefined || ignoresKey(resolved.keyless.selector, key) ? resolved.keyless : resolved.keyed;
}

/** Read from each child that the key names, a path from the document would give the same value every time. */
function ignoresKey(selector: Selector | undefined, key: string): boolean {
  if (selector?.expression.type !== "path" || selector.expression.start !== "root") return false;
  const test = selector.expression.steps[0]?.test;
  return test?.type !== "name" || test.localName !== key.slice(key.indexOf(":") + 1);
}

function unwrap(definition: Definition, depth: number): Resolved {
  if (definition.kind !== "lazy") return definition;
  checkSchemaDepth(depth);
  const inner = unwrap(definition.get(), depth + 1);
  const { selector = inner.selector, writer = inner.writer, effects } = definition;
  if (selector) checkSelects(inner.kind, selector);
  return { ...inner, selector, writer, effects: [...inner.effects, ...effects] };
}

/**
 * With no key to go by, `x.string("//tag").array()` means every tag. A path that can give only one node, as `@id`,
 * stays the item's.
 */
function liftSelector(definition: Resolved): Resolved {
  if (definition.kind !== "array" || definition.selector) return definition;
  const item = unwrap(definition.item, 0);
  if (item.kind === "array" || !item.selector || !selectsMany(item.selector.expression)) return definition;
  return { ...definition, selector: item.selector, item: { ...item, selector: undefined } };
}

function selectsMany(expression: Expression): boolean {
  if (expression.type !== "path" || expression.start !== "context") return typeOf(expression) === "node-set";
  return expression.steps.some(({ axis, test }) =>
    axis !== "self" && axis !== "attribute" && !(axis === "child" && test.type === "text")
  );
}

/** The selector as issues give it: a key stands for itself, and `.` for the context node. */
export function describeSelector({ selector, kind }: Resolved, key: string | undefined): string {
  return selector?.source ?? (key === undefined || kind === "object" ? "." : key);
}
