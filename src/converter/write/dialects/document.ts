/**
 * In an `x.document`, a value is written where it is read from: `.writer()` may change how, but not where. A schema or
 * data whose output would be read back as something else is refused.
 */

import type { Namespaces } from "../../../syntax/namespace_options.ts";
import { cannotWrite } from "../../../writer/error.ts";
import { nameTest, spelling } from "../../../xpath/expressions.ts";
import { type Invalid, join } from "../../issues.ts";
import type { Definition, DocumentSettings, Resolved } from "../../schema/definition.ts";
import { checkSpellings } from "../../schema/document.ts";
import type { XmlElementWriteConfig } from "../../schema/options.ts";
import { describeSelector, impliedBy } from "../../schema/resolve.ts";
import { matchesName, uriOfPrefix } from "../../selectors/name_matching.ts";
import { plainPath, type PlainStep, stepNamed } from "../../selectors/plain_path.ts";
import { parseSelector } from "../../../select/parse.ts";
import { bareTextOf, qualify, uriOf } from "../element.ts";
import { targetOf } from "../lists.ts";
import { checkStrictObjects, overlapsIn } from "../overlaps.ts";
import { cannotPlace, type Destination, type WriteScope } from "../scope.ts";
import { attributeOf, hasOwnElement } from "../writer_config.ts";
import type { WriteDialect } from "./dialect.ts";
import { DocumentCollector } from "./document_collector.ts";

export function documentDialect(document: Definition, settings: DocumentSettings): WriteDialect {
  checkSpellings(document, settings, true);
  const { namespaces } = settings;
  const root = spelling(settings.root);
  return {
    ...settings,
    writesEveryItem: true,

    planTop(planner, definition, rootElement = root, scope) {
      if (rootElement !== root) {
        throw cannotWrite(
          `the root element "${rootElement}"`,
          `the schema is a document whose root is "${root}"`,
          "invalid_option",
        );
      }
      return planner.onOwnElement(definition, { ...scope, role: "content" }, () => planner.newRoot(root, scope));
    },

    newCollector: (definition, role, slot) =>
      new DocumentCollector(definition, describeSelector(definition, role, true), slot),

    destinationOf(definition, scope, endsOpen = false) {
      const read = readFrom(definition, scope, endsOpen);
      return definition.writer ? withWriterConfig(read, definition, scope, namespaces) : read;
    },

    stepWrittenAs: (step, name) => ({ ...step, name }),
    renamingOf: () => undefined,
    absoluteInObject: (_object, _element, outer) => outer.absolute,
    absoluteInItem: () => () => undefined,

    itemsOf(list, item, scope) {
      const find = (each: Resolved) => targetOf(this, each, scope);
      const wraps = hasOwnElement(item) && list.writer?.element !== undefined;
      const target = wraps ? this.wrapped(list, scope, find) : find(list);
      if (target.within === undefined) return [target, item];
      if (item.shape !== "scalar" || item.selector) throw cannotPlace(scope, "its items must be elements");
      return [target, { ...item, selector: parseSelector(target.within), writer: { cdata: item.writer?.cdata } }];
    },

    /** The wrapper must be the element that the selector has around the items. */
    wrapped(list, scope, find) {
      const target = find({ ...list, writer: undefined });
      withWriterConfig({ from: target.parent, steps: [] }, list, scope, namespaces);
      target.parent.configure(list.writer!);
      return target;
    },

    unnamed: (scope) => cannotPlace(scope, "its selector names no element"),

    wouldMisread(scope, cause) {
      throw cannotPlace(scope, cause);
    },

    finish(layout) {
      for (const { refusal } of overlapsIn(layout, namespaces)) throw refusal("could both write");
      checkStrictObjects(layout);
      layout.textSlot = bareTextOf(layout)?.slot;
      const guards = layout.guards.filter((guard) => guard.isNeeded());
      if (guards.length === 0) return;
      layout.check = (slots) => {
        let faults: Invalid | undefined;
        for (const { fails, issue } of guards) if (fails(slots)) faults = join(faults, issue());
        return faults;
      };
    },
  };
}

function readFrom(definition: Resolved, scope: WriteScope, endsOpen: boolean): Destination {
  const { selector } = definition;
  if (selector === undefined) {
    return { from: scope.element, steps: impliedBy(definition, scope, true) === "key" ? [stepNamed(scope.key!)] : [] };
  }
  const path = plainPath(selector.expression, endsOpen);
  const isInside = path !== undefined && path.start !== "search";
  const target = isInside &&
    (path.start === "root" ? scope.absolute(path.steps) : { from: scope.element, steps: path.steps });
  if (target) return { ...path, ...target, onlyText: path!.isText };
  const cause = isInside ? "leaves its item" : "names no one place";
  throw cannotPlace(scope, `the XPath ${selector.source} ${cause}; to be written, it must be a path such as a/b/@c`);
}

/** Applies `.writer()` to the node that is read, and throws if it names another. */
function withWriterConfig(read: Destination, definition: Resolved, scope: WriteScope, namespaces?: Namespaces) {
  const config = definition.writer!;
  const attribute = attributeOf(config);
  // A scalar with no selector also reads the attribute named as its key, so it may be written as that attribute.
  const isByKey = definition.selector === undefined && read.steps.length === 1;
  const target = attribute !== undefined && isByKey ? { from: read.from, steps: [], attribute: read.steps[0] } : read;
  const step = target.attribute ?? target.steps.at(-1) ?? target.from.step;
  const isAttribute = target.attribute !== undefined;
  const name = attribute ?? (isAttribute ? undefined : config.element) ?? step.name;
  if ((attribute !== undefined && !isAttribute) || !isReadBy(step, name, config, namespaces, isAttribute)) {
    const written = `${attribute === undefined ? "" : "@"}${qualify(name, config)}`;
    const advice = "give that name as its selector";
    throw cannotPlace(scope, `.writer() names "${written}", but it is not read from there; ${advice}`);
  }
  const renamed = { ...step, name };
  return isAttribute
    ? { ...target, attribute: renamed }
    : { ...target, steps: target.steps.map((s) => s === step ? renamed : s) };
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
