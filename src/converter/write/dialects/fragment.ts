/**
 * Outside an `x.document`, a value's name comes from `.writer()`, else from a plain XPath, else from its key. Nothing
 * promises that the output reads back the same.
 */

import type { Resolved } from "../../schema/definition.ts";
import type { XmlElementWriteConfig } from "../../schema/options.ts";
import { describeSelector, impliedBy } from "../../schema/resolve.ts";
import { isAbsolute, type PlainPath, stepNamed } from "../../selectors/plain_path.ts";
import { Collector } from "../collector.ts";
import { anyFilled, type PlannedElement } from "../element.ts";
import { targetOf } from "../lists.ts";
import { overlapsIn } from "../overlaps.ts";
import { cannotPlace, type Destination, type WriteScope } from "../scope.ts";
import { attributeOf, hasOwnElement, pathOf } from "../writer_config.ts";
import type { WriteDialect } from "./dialect.ts";
import { isPlainly, rootOf } from "./fragment_root.ts";

export const FRAGMENT: WriteDialect = {
  planTop(planner, definition, rootElement, scope) {
    const name = rootOf(definition, rootElement);
    if (name !== undefined && definition.dataDecides?.(definition, scope) === "value") {
      return planner.onOwnElement(definition, scope, () => planner.newRoot(name, scope));
    }
    const root = name === undefined ? undefined : planner.newRoot(name, scope).element;
    const absolute = absoluteFromTop(definition, scope.element, root);
    return planner.value(definition, { ...scope, element: root ?? scope.element, absolute });
  },

  newCollector: (definition, role, slot) => new Collector(definition, describeSelector(definition, role, false), slot),
  destinationOf,
  stepWrittenAs: ({ fixed }, name) => ({ ...stepNamed(name), fixed }),
  renamingOf: (definition) => hasOwnElement(definition) ? definition.writer : undefined,

  /** If the object has the path `/a/b`, then `/a/b/c` goes inside its element, even if `.writer()` has renamed that. */
  absoluteInObject(object, element, outer) {
    const path = pathOf(object);
    const own = path && isAbsolute(path, outer.atTop) ? path.steps : [];
    return (steps) =>
      own.length > 0 && own.every(({ name }, i) => name === steps[i]?.name)
        ? { from: element, steps: steps.slice(own.length) }
        : outer.absolute(steps);
  },

  /** A path that starts with the item's name starts at the item. */
  absoluteInItem(list, element) {
    const names = [element.step.name, pathOf(list)?.steps.at(-1)?.name];
    return ([first, ...steps]) => first && names.includes(first.name) ? { from: element, steps } : undefined;
  },

  itemsOf(list, item, scope) {
    if (!hasOwnElement(item)) {
      const target = targetOf(this, list, scope);
      return [target, target.within ? { ...item, writer: { attribute: target.within.slice(1) } } : item];
    }
    const own = item.writer!;
    const wraps = list.writer?.element !== undefined;
    const parent = wraps ? wrapper(list.writer!, scope) : scope.element;
    const target = { parent, steps: [stepNamed(own.element!)], config: wraps ? own : { ...list.writer, ...own } };
    return [target, { ...item, selector: undefined, writer: { cdata: own.cdata } }];
  },

  wrapped: ({ writer }, scope) => ({
    parent: wrapper(writer!, scope),
    steps: [stepNamed("*")],
    takesText: true,
    config: {},
  }),
  unnamed,
  wouldMisread() {},

  /** Fields that overlap fail only on data that has values for both. */
  finish(layout) {
    const overlaps = [...overlapsIn(layout, undefined)].filter(({ one, other }) =>
      !one.isTolerated && !other.isTolerated
    );
    if (overlaps.length === 0) return;
    layout.check = (slots) => {
      const values = slots.map((value) => Array.isArray(value) && value.length === 0 ? undefined : value);
      const overlap = overlaps.find(({ one, other }) => anyFilled(one.slots, values) && anyFilled(other.slots, values));
      if (overlap !== undefined) throw overlap.refusal("both have a value for");
      return undefined;
    };
  },
};

function wrapper(config: XmlElementWriteConfig, { element, keys }: WriteScope): PlannedElement {
  return Object.assign(element.add(stepNamed(config.element!), keys), { isNamed: true }).configure(config);
}

function destinationOf(definition: Resolved, scope: WriteScope, endsOpen = false): Destination {
  const { selector, writer: config } = definition;
  const { element, key } = scope;
  const attribute = attributeOf(config);
  if (attribute !== undefined) {
    const steps = element.name === "" && config?.element ? [stepNamed(config.element)] : [];
    return { from: element, steps, attribute: stepNamed(attribute) };
  }
  const path = pathOf(definition, endsOpen);
  if (config?.element !== undefined) {
    const isRoot = definition.shape !== "array" && path?.steps.length === 1 && namesRoot(path, definition, scope);
    return {
      from: element,
      steps: isRoot && config.element === element.name ? [] : [stepNamed(config.element)],
      isNamed: true,
    };
  }
  if (selector === undefined) {
    return { from: element, steps: impliedBy(definition, scope) === "key" ? [stepNamed(key!)] : [] };
  }
  if (path === undefined) throw unnamed(scope, `the XPath ${selector.source} names no one place`);
  if (namesRoot(path, definition, scope)) return { ...path, from: element, steps: path.steps.slice(1) };
  if (!isAbsolute(path, scope.atTop)) return { ...path, from: element };
  const destination = scope.absolute(path.steps);
  if (destination === undefined) throw unnamed(scope, `the XPath ${selector.source} leaves its item`);
  // Items cannot be the root, as there is only one.
  if (definition.shape === "array" && destination.steps.length === 0) return { ...path, from: destination.from };
  return { ...path, ...destination };
}

function unnamed(scope: WriteScope, cause = "it has no name"): Error {
  return cannotPlace(scope, `${cause}; name it with .writer({ element })`);
}

/** Whether the path starts with the root element, which is then not written twice. */
function namesRoot(path: PlainPath, definition: Resolved, { atTop, element, key }: WriteScope): boolean {
  if (!atTop || element.parent?.parent !== undefined || !isPlainly(path.steps[0], element.name)) return false;
  if (definition.shape === "array" && path.steps.length === 1) return false;
  return isAbsolute(path, true) ||
    (path.start === "search" && (key === undefined || definition.shape === "object" || path.steps.length > 1));
}

/** Resolves absolute paths at the top of the schema. If there is no `root`, a top object's element is the root. */
function absoluteFromTop(
  definition: Resolved,
  holder: PlannedElement,
  root: PlannedElement | undefined,
): WriteScope["absolute"] {
  const isRoot = definition.shape === "object" &&
    (definition.writer?.element !== undefined || !!pathOf(definition)?.steps.length);
  return (steps) => {
    const outermost = root ?? (isRoot ? holder.content[0] as PlannedElement | undefined : undefined);
    if (outermost === undefined) return { from: holder, steps };
    return { from: outermost, steps: steps[0]?.name === outermost.name ? steps.slice(1) : steps };
  };
}
