/** Outside an `x.document`, a value's name comes from `.writer()`, else from a plain XPath, else from its key. */

import { rulesOf } from "../kinds/mod.ts";
import type { Resolved } from "../schema/definition.ts";
import { checkSchemaDepth, impliedBy, resolve } from "../schema/resolve.ts";
import { isAbsolute, type PlainPath, plainPath, type PlainStep, stepNamed } from "../selectors/plain_path.ts";
import { attributeOf, type Place } from "./place.ts";
import { cannotPlace, type Destination, type Site } from "./site.ts";

/** With `endsOpen`, the last step may be a wildcard. */
export function destinationOf(definition: Resolved, site: Site, endsOpen: boolean): Destination {
  const { selector, writer: config } = definition;
  const { place, key } = site;
  const attribute = attributeOf(config);
  if (attribute !== undefined) {
    const steps = place.name === "" && config?.element ? [stepNamed(config.element)] : [];
    return { from: place, steps, attribute: stepNamed(attribute) };
  }
  const path = pathOf(definition, endsOpen);
  if (config?.element !== undefined) {
    const isRoot = !isList(definition) && path?.steps.length === 1 && namesRoot(path, definition, site);
    return { from: place, steps: isRoot && config.element === place.name ? [] : [stepNamed(config.element)] };
  }
  if (selector === undefined) {
    return { from: place, steps: impliedBy(definition, site, false) === "key" ? [stepNamed(key!)] : [] };
  }
  if (path === undefined) throw unnamed(site, `the XPath ${selector.source} names no one place`);
  if (namesRoot(path, definition, site)) return { ...path, from: place, steps: path.steps.slice(1) };
  if (!isAbsolute(path, site.atTop)) return { ...path, from: place };
  const destination = site.absolute(path.steps);
  if (destination === undefined) throw unnamed(site, `the XPath ${selector.source} leaves its item`);
  // Items cannot be the root, as there is only one.
  if (isList(definition) && destination.steps.length === 0) return { ...path, from: destination.from };
  return { ...path, ...destination };
}

export function unnamed(site: Site, cause = "it has no name"): Error {
  return cannotPlace(site, `${cause}; name it with .writer({ element })`);
}

/** The selector as a plain path. If `.writer()` names the node, a path with predicates is ignored for writing. */
export function pathOf(definition: Resolved, endsOpen = false): PlainPath | undefined {
  const path = definition.selector && plainPath(definition.selector.expression, endsOpen);
  const isOverruled = isNamed(definition) || attributeOf(definition.writer) !== undefined;
  return isOverruled && path?.steps.some(({ fixed }) => fixed.length > 0) ? undefined : path;
}

function isList(definition: Resolved): boolean {
  return rulesOf(definition).shape === "array";
}

/** Whether the path starts with the root element, which is then not written twice. */
function namesRoot(path: PlainPath, definition: Resolved, { atTop, place, key }: Site): boolean {
  if (!atTop || place.parent?.parent !== undefined || !isPlainly(path.steps[0], place.name)) return false;
  if (isList(definition) && path.steps.length === 1) return false;
  return isAbsolute(path, true) ||
    (path.start === "search" && (key === undefined || definition.kind === "object" || path.steps.length > 1));
}

function isPlainly(step: PlainStep | undefined, name: string): boolean {
  return step?.name === name && step.fixed.length === 0;
}

/** Resolves absolute paths at the top of the schema. If there is no `root`, a top object's element is the root. */
export function absoluteFromTop(definition: Resolved, document: Place, root: Place | undefined): Site["absolute"] {
  const isRoot = definition.kind === "object" &&
    (definition.writer?.element !== undefined || !!pathOf(definition)?.steps.length);
  return (steps) => {
    const outermost = root ?? (isRoot ? document.content[0] as Place | undefined : undefined);
    if (outermost === undefined) return { from: document, steps };
    return { from: outermost, steps: steps[0]?.name === outermost.name ? steps.slice(1) : steps };
  };
}

/**
 * Resolves absolute paths inside an object. If the object has the path `/a/b`, then `/a/b/c` is written inside the
 * object's element, even if `.writer()` has renamed that element.
 */
export function absoluteWithin(object: Resolved, place: Place, outer: Site): Site["absolute"] {
  const path = pathOf(object);
  const own = path && isAbsolute(path, outer.atTop) ? path.steps : [];
  return (steps) =>
    own.length > 0 && own.every(({ name }, i) => name === steps[i]?.name)
      ? { from: place, steps: steps.slice(own.length) }
      : outer.absolute(steps);
}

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
  const { kind, selector, writer } = definition;
  if (kind === "object" && selector === undefined && writer?.element === rootElement) {
    const fields = topFields({ ...definition, writer: undefined });
    return fields.some(({ path }) => path?.steps[0]?.name === rootElement) ? undefined : rootElement;
  }
  const steps = absolutePath(definition)?.steps;
  if (steps?.[0]?.name !== rootElement) return rootElement;
  if (kind !== "array") return steps[0].fixed.length > 0 ? undefined : rootElement;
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
    return readsFromRoot && field.kind === "object" && !isNamed(field);
  });
  return isNeeded ? firsts[0].name : undefined;
}

/** Looks through the objects that have neither a path nor an element. */
function topFields(field: Resolved, depth = 0): TopField[] {
  checkSchemaDepth(depth);
  if (field.kind !== "object" || field.selector !== undefined) return [{ field, path: absolutePath(field) }];
  return isNamed(field) ? [] : field.fields.flatMap(([key, inner]) => topFields(resolve(inner, key), depth + 1));
}

function absolutePath(definition: Resolved): PlainPath | undefined {
  const path = pathOf(definition);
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
