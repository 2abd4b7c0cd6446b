/** Works out which element goes around the whole output, outside an `x.document`. */

import { isPlainList, type Resolved } from "../../schema/definition.ts";
import { checkSchemaDepth, resolve } from "../../schema/resolve.ts";
import { isAbsolute, type PlainPath, type PlainStep } from "../../selectors/plain_path.ts";
import { attributeOf, hasOwnElement, isNamed, pathOf } from "../writer_config.ts";

/** A schema that is read from the top, with its path if that is absolute. */
interface TopField {
  readonly field: Resolved;
  readonly path: PlainPath | undefined;
}

/**
 * The name of the element to put around the whole output. Undefined if none is needed, or if the schema already writes
 * `rootElement` itself.
 */
export function rootOf(definition: Resolved, rootElement: string | undefined): string | undefined {
  if (rootElement === undefined) return impliedRoot(topFields(definition));
  const { shape, selector, writer } = definition;
  if (shape === "object" && selector === undefined && writer?.element === rootElement) {
    const fields = topFields({ ...definition, writer: undefined });
    return fields.some(({ path }) => path?.steps[0]?.name === rootElement) ? undefined : rootElement;
  }
  const steps = absolutePath(definition)?.steps;
  if (steps?.[0]?.name !== rootElement) return rootElement;
  if (!isPlainList(definition)) return steps[0].fixed.length > 0 ? undefined : rootElement;
  const isWrapper = steps.length === 2 && writer?.element === rootElement && hasOwnElement(definition);
  return isWrapper || (steps.length === 1 && !isNamed(definition)) ? undefined : rootElement;
}

/** The element that all absolute paths start with, if some field has to be written into it. */
function impliedRoot(fields: readonly TopField[]): string | undefined {
  const firsts = fields.flatMap(({ path }) => path?.steps.slice(0, 1) ?? []);
  if (firsts.length === 0 || !firsts.every((step) => isPlainly(step, firsts[0].name))) return undefined;
  const readsFromRoot = fields.some(({ field, path }) => path === undefined && !isNamed(field));
  const isNeeded = fields.some(({ field, path }) => {
    if (path === undefined || path.steps.length === 0) return false;
    if (path.steps.length > 1 || path.attribute !== undefined) return !isNamed(field) || !!attributeOf(field.writer);
    return readsFromRoot && field.shape === "object" && !isNamed(field);
  });
  return isNeeded ? firsts[0].name : undefined;
}

/** Looks through the objects that have neither a path nor an element. */
function topFields(field: Resolved, depth = 0): TopField[] {
  checkSchemaDepth(depth);
  if (field.shape !== "object" || field.selector !== undefined) return [{ field, path: absolutePath(field) }];
  return isNamed(field)
    ? []
    : field.parts.flatMap(({ definition, key }) => topFields(resolve(definition, key), depth + 1));
}

function absolutePath(definition: Resolved): PlainPath | undefined {
  const path = pathOf(definition);
  return path && isAbsolute(path, true) ? path : undefined;
}

export function isPlainly(step: PlainStep | undefined, name: string): boolean {
  return step?.name === name && step.fixed.length === 0;
}
