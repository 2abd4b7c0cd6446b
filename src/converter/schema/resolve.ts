/** Works out what a definition means where it stands: looks through `x.lazy()`, and finds the default selector. */

import { cannotUse } from "../../syntax/advice.ts";
import { type Expression, typeOf } from "../../xpath/ast.ts";
import type { Implied, RoleInParent } from "../kinds/kind.ts";
import type { ParsedXPath } from "../../select/parse.ts";
import { checkNullable, checkSelects, type Composite, type Definition, type Resolved } from "./definition.ts";

/** Deeper than any real schema. Only an `x.lazy()` that makes a new schema at every level gets this deep. */
const MAX_SCHEMA_DEPTH = 600;

const resolutions = /* @__PURE__ */ new WeakMap<Definition, { keyed: Resolved; keyless: Resolved }>();

export function checkSchemaDepth(depth: number): void {
  if (depth > MAX_SCHEMA_DEPTH) {
    throw cannotUse("a schema that never ends", "x.lazy() must return a schema that was made once");
  }
}

/** Looks through `x.lazy()`. The same object comes back each time. */
export function resolve(definition: Definition, key?: string): Resolved {
  if (definition.shape !== "lazy" && definition.shape !== "array") return definition;
  let resolved = resolutions.get(definition);
  if (resolved === undefined) {
    const keyed = unwrap(definition);
    resolutions.set(definition, resolved = { keyed, keyless: liftSelector(keyed) });
  }
  return key === undefined || ignoresKey(resolved.keyless.selector, key) ? resolved.keyless : resolved.keyed;
}

const MOST_INLINE_FIELDS = 64;
const sizes = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * Whether it is an object that is too large to be planned anew wherever it is used. Written out in full, the types of
 * a business vocabulary have millions of fields.
 */
export function isLarge(definition: Resolved): boolean {
  return sizeOf(definition) > MOST_INLINE_FIELDS;
}

/** How many fields it has, with those of the objects among them. */
function sizeOf(definition: Resolved, depth = 0): number {
  if (definition.shape !== "object") return 1;
  checkSchemaDepth(depth);
  const { parts } = definition;
  if (!sizes.has(parts)) {
    sizes.set(parts, Infinity);
    sizes.set(parts, parts.reduce((sum, part) => sum + sizeOf(resolve(part.definition), depth + 1), 1));
  }
  return sizes.get(parts)!;
}

export function itemOf(list: Composite): Resolved {
  return resolve(list.parts[0].definition);
}

/**
 * Whether an array ignores its key and uses its item's absolute path, as in `tags: x.string("/post/tag").array()`. Read
 * once for each `<tags>` child, that path would give the same value every time.
 */
function ignoresKey(selector: ParsedXPath | undefined, key: string): boolean {
  if (selector?.expression.type !== "path" || selector.expression.start !== "root") return false;
  const test = selector.expression.steps[0]?.test;
  return test?.type !== "name" || test.localName !== key.slice(key.indexOf(":") + 1);
}

/** As `resolve`, but an array's selector stays as it was written. */
export function unwrap(definition: Definition, depth = 0): Resolved {
  if (definition.shape !== "lazy") return definition;
  checkSchemaDepth(depth);
  const inner = unwrap(definition.get(), depth + 1);
  const { selector = inner.selector, writer = inner.writer, document = inner.document, effects } = definition;
  if (selector) checkSelects(inner, selector);
  if (effects.some(({ type }) => type === "nullable")) checkNullable(inner);
  return { ...inner, selector, writer, document, effects: [...inner.effects, ...effects] };
}

/**
 * Moves an item's selector to an array that has none, so that `x.string("//tag").array()` means every tag. A path that
 * can select only one node, such as `@id`, stays on the item.
 */
function liftSelector(definition: Resolved): Resolved {
  if (definition.shape !== "array" || definition.selector) return definition;
  const item = unwrap(definition.parts[0].definition);
  if (item.shape === "array" || !item.selector || !selectsMany(item.selector.expression)) return definition;
  const parts = [{ role: "item", definition: { ...item, selector: undefined } }] as const;
  return { ...definition, selector: item.selector, parts };
}

export function selectsMany(expression: Expression): boolean {
  if (expression.type !== "path" || expression.start !== "context") return typeOf(expression) === "node-set";
  return expression.steps.some(({ axis, test }) =>
    axis !== "self" && axis !== "attribute" && !(axis === "child" && test.type === "text")
  );
}

/** What a definition reads if it has no selector. */
export function impliedBy(definition: Resolved, role: RoleInParent, inDocument = false): Implied {
  return definition.implied?.(definition, role, inDocument) ?? (role.key === undefined ? "context" : "key");
}

/** The selector as issues give it: a key stands for itself, and `.` for the context node. */
export function describeSelector(definition: Resolved, role: RoleInParent, inDocument: boolean): string {
  if (definition.selector !== undefined) return definition.selector.source;
  const implied = impliedBy(definition, role, inDocument);
  return implied === "context" ? "." : implied === "key" ? role.key! : implied.join(" | ");
}
