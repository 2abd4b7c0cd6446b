/** In an `x.document`, a value is written where it is read from. `.writer()` may change how, but not where. */

import { nameTest } from "../../xpath/expressions.ts";
import type { DocumentFrame, Resolved } from "../schema/definition.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import { impliedBy } from "../schema/resolve.ts";
import type { Namespaces } from "../selectors/dialect.ts";
import { matchesName, uriOfPrefix } from "../selectors/names.ts";
import { plainPath, type PlainStep, stepNamed } from "../selectors/plain_path.ts";
import { attributeOf, qualify, uriOf } from "./place.ts";
import { cannotPlace, type Destination, type Site } from "./site.ts";

/** With `endsOpen`, the last step may be a wildcard. */
export function destinationInDocument(
  definition: Resolved,
  site: Site,
  endsOpen: boolean,
  { namespaces }: DocumentFrame,
): Destination {
  const read = readFrom(definition, site, endsOpen);
  const { writer: config } = definition;
  if (config === undefined) return read;
  const attribute = attributeOf(config);
  // A scalar with no selector also reads the attribute named as its key, so it may be written as that attribute.
  const isByKey = definition.selector === undefined && read.steps.length === 1;
  const way = attribute !== undefined && isByKey ? { from: read.from, steps: [], attribute: read.steps[0] } : read;
  const step = way.attribute ?? way.steps.at(-1) ?? way.from.step;
  const isAttribute = way.attribute !== undefined;
  const name = attribute ?? (isAttribute ? undefined : config.element) ?? step.name;
  if ((attribute !== undefined && !isAttribute) || !isReadBy(step, name, config, namespaces, isAttribute)) {
    const written = `${attribute === undefined ? "" : "@"}${qualify(name, config)}`;
    throw cannotPlace(
      site,
      `.writer() names "${written}", but it is not read from there; give that name as its selector`,
    );
  }
  const renamed = { ...step, name };
  return isAttribute
    ? { ...way, attribute: renamed }
    : { ...way, steps: way.steps.map((s) => s === step ? renamed : s) };
}

function readFrom(definition: Resolved, site: Site, endsOpen: boolean): Destination {
  const { selector } = definition;
  if (selector === undefined) {
    return { from: site.place, steps: impliedBy(definition, site, true) === "key" ? [stepNamed(site.key!)] : [] };
  }
  const path = plainPath(selector.expression, endsOpen);
  const isInside = path !== undefined && path.start !== "search";
  const way = isInside && (path.start === "root" ? site.absolute(path.steps) : { from: site.place, steps: path.steps });
  if (way) return { ...path, ...way };
  const cause = isInside ? "leaves its item" : "names no one place";
  throw cannotPlace(site, `the XPath ${selector.source} ${cause}; to be written, it must be a path such as a/b/@c`);
}

function isReadBy(
  { test }: PlainStep,
  given: string,
  config: XmlElementWriteConfig,
  namespaces: Namespaces | undefined,
  isAttribute: boolean,
): boolean {
  const name = nameTest(qualify(given, config));
  const uri = uriOf(config) ?? (namespaces && uriOfPrefix(name.prefix, namespaces, isAttribute)) ?? "";
  // The writer makes up a prefix for an attribute that has a namespace but none.
  if (isAttribute && name.prefix === "" && uri !== "" && namespaces === undefined) return test.prefix === "*";
  return matchesName(test, name, uri, namespaces, isAttribute) || (test.prefix === name.prefix && given === "*");
}
