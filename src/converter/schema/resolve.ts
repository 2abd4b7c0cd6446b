/** Works out what a definition means where it stands: looks through `x.lazy()`, and finds the default selector. */

import { type Expression, typeOf } from "../../xpath/ast.ts";
import { rulesOf } from "../kinds/mod.ts";
import type { Implied, Position } from "../kinds/rules.ts";
import type { Selector } from "../selectors/selector.ts";
import { checkSelects, type Definition, type Resolved } from "./definition.ts";
import { checkNullable } from "./effects.ts";

/** Deeper than any hand-written schema. Only an `x.lazy()` that makes a new schema at every level gets this deep. */
const MAX_SCHEMA_DEPTH = 250;

const resolutions = /* @__PURE__ */ new WeakMap<Definition, { keyed: Resolved; keyless: Resolved }>();

export function checkSchemaDepth(depth: number): void {
  if (depth > MAX_SCHEMA_DEPTH) {
    throw new TypeError("Cannot use a schema that never ends: x.lazy() must return a schema that was made once");
  }
}

/** Looks through `x.lazy()`. The same object comes back each time. */
export function resolve(definition: Definition, key?: string): Resolved {
  if (definition.kind !== "lazy" && definition.kind !== "array") return definition;
  let resolved = resolutions.get(definition);
  if (resolved === undefined) {
    const keyed = unwrap(definition);
    resolutions.set(definition, resolved = { keyed, keyless: liftSelector(keyed) });
  }
  return key === undefined || ignoresKey(resolved.keyless.selector, key) ? resolved.keyless : resolved.keyed;
}

/**
 * Whether an array ignores its key and uses its item's absolute path, as in `tags: x.string("/post/tag").array()`. Read
 * once for each `<tags>` child, that path would give the same value every time.
 */
function ignoresKey(selector: Selector | undefined, key: string): boolean {
  if (selector?.expression.type !== "path" || selector.expression.start !== "root") return false;
  const test = selector.expression.steps[0]?.test;
  return test?.type !== "name" || test.localName !== key.slice(key.indexOf(":") + 1);
}

/** As `resolve`, but an array's selector stays as it was written. */
export function unwrap(definition: Definition, depth = 0): Resolved {
  if (definition.kind !== "lazy") return definition;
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
  if (definition.kind !== "array" || definition.selector) return definition;
  const item = unwrap(definition.item);
  if (rulesOf(item).shape === "array" || !item.selector || !selectsMany(item.selector.expression)) return definition;
  return { ...definition, selector: item.selector, item: { ...item, selector: undefined } };
}

export function selectsMany(expression: Expression): boolean {
  if (expression.type !== "path" || expression.start !== "context") return typeOf(expression) === "node-set";
  return expression.steps.some(({ axis, test }) =>
    axis !== "self" && axis !== "attribute" && !(axis === "child" && test.type === "text")
  );
}

/** What a definition reads if it has no selector. */
export function impliedBy(definition: Resolved, position: Position, inDocument: boolean): Implied {
  const usual = position.key === undefined ? "context" : "key";
  const rules = rulesOf(definition);
  if (rules.shape === "scalar") return usual;
  if (definition.kind !== "array") return rules.implied?.(definition, position, inDocument) ?? usual;
  const item = resolve(definition.item);
  const itemRules = rulesOf(item);
  if (item.selector !== undefined || itemRules.shape === "scalar") return usual;
  return itemRules.impliedForItems?.(item, position) ?? usual;
}

/** The selector as issues give it: a key stands for itself, and `.` for the context node. */
export function describeSelector(definition: Resolved, position: Position, inDocument: boolean): string {
  if (definition.selector !== undefined) return definition.selector.source;
  const implied = impliedBy(definition, position, inDocument);
  return implied === "context" ? "." : implied === "key" ? position.key! : implied.join(" | ");
}
