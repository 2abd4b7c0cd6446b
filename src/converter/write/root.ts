/** Which element, if any, is written around a schema's whole output. */

import type { Resolved } from "../schema/definition.ts";
import { checkSchemaDepth, resolve } from "../schema/resolve.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import { isAbsolute, type PlainPath, plainPath } from "../selectors/plain_path.ts";

/** A schema that is read from the top, with its path if that is absolute. */
interface TopField {
  readonly field: Resolved;
  readonly path: PlainPath | undefined;
}

/** Undefined if nothing wraps the output, or if the schema's own element is the root that was asked for. */
export function rootOf(definition: Resolved, rootElement: string | undefined): string | undefined {
  if (rootElement === undefined) return impliedRoot(topFields(definition));
  const { kind, selector, writer } = definition;
  if (kind === "object" && selector === undefined && writer?.element === rootElement) {
    const fields = topFields({ ...definition, writer: undefined });
    return fields.some(({ path }) => path?.steps[0] === rootElement) ? undefined : rootElement;
  }
  const steps = absolutePath(definition)?.steps;
  if (kind !== "array" || steps?.[0] !== rootElement) return rootElement;
  const isWrapper = steps.length === 2 && writer?.element === rootElement && hasOwnElement(definition);
  return isWrapper || (steps.length === 1 && !isNamed(definition)) ? undefined : rootElement;
}

/** The element that all absolute paths start with, if some field has to be written into it. */
function impliedRoot(fields: readonly TopField[]): string | undefined {
  const names = new Set(fields.flatMap(({ path }) => path?.steps.slice(0, 1) ?? []));
  if (names.size !== 1) return undefined;
  const readsFromRoot = fields.some(({ field, path }) => path === undefined && !isNamed(field));
  const isNeeded = fields.some(({ field, path }) => {
    if (path === undefined || path.steps.length === 0) return false;
    if (path.steps.length > 1 || path.attribute !== undefined) return !isNamed(field) || !!attributeOf(field.writer);
    return readsFromRoot && field.kind === "object" && !isNamed(field);
  });
  return isNeeded ? [...names][0] : undefined;
}

/** Looks through the objects that have neither a path nor an element. */
function topFields(field: Resolved, depth = 0): TopField[] {
  checkSchemaDepth(depth);
  if (field.kind !== "object" || field.selector !== undefined) return [{ field, path: absolutePath(field) }];
  return isNamed(field) ? [] : field.fields.flatMap(([key, inner]) => topFields(resolve(inner, key), depth + 1));
}

function absolutePath({ selector }: Resolved): PlainPath | undefined {
  const path = selector && plainPath(selector.expression);
  return path && isAbsolute(path, true) ? path : undefined;
}

function isNamed(field: Resolved): boolean {
  return field.writer?.element !== undefined || (field.kind === "array" && hasOwnElement(resolve(field.item)));
}

/** The `element` of an array is its own only when it wraps the items. */
export function hasOwnElement(definition: Resolved): boolean {
  const hasElement = ({ writer }: Resolved) => writer?.element !== undefined && attributeOf(writer) === undefined;
  return hasElement(definition) && (definition.kind !== "array" || hasElement(resolve(definition.item)));
}

export function attributeOf(config: XmlElementWriteConfig | undefined): string | undefined {
  return config?.attribute ?? config?.asAttribute;
}
