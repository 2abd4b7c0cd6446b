/** Plans the values that are written by a layout of their own: lists, choices, and objects inside themselves. */

import { keyOf } from "../../xpath/ast.ts";
import { branchesOf } from "../../xpath/expressions.ts";
import { partsOf, rulesOf } from "../kinds/mod.ts";
import type { Resolved } from "../schema/definition.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import { impliedBy, resolve } from "../schema/resolve.ts";
import { mayBeSameName, TEXT_NAME } from "../selectors/names.ts";
import { type PlainStep, stepNamed } from "../selectors/plain_path.ts";
import { isNameCall, parseSelector } from "../selectors/selector.ts";
import type { Collector } from "./collector.ts";
import { guardAbsence } from "./guards.ts";
import type { Layout } from "./layout.ts";
import { hasOwnElement, pathOf, unnamed } from "./naming.ts";
import { namesItself, onOwnElement } from "./own_element.ts";
import { attributeOf, type ListPart, type Place } from "./place.ts";
import type { Planner } from "./planner.ts";
import { cannotPlace, type Site } from "./site.ts";

/** Where the records go. */
interface Target {
  readonly parent: Place;
  /** The last steps of the selector, of which a union has several. */
  readonly steps: readonly PlainStep[];
  /** The selector takes text nodes too. */
  readonly takesText?: boolean;
  /** Where the value is on each element, if the selector goes on to an attribute or to text. */
  readonly within?: string;
  readonly config: XmlElementWriteConfig;
}

export function planList(planner: Planner, list: Resolved, collector: Collector, site: Site): void {
  const written = resolve(partsOf(list)[0].definition);
  const isOpen = namesItself(written);
  if (written.kind === "entry" && isAttributeMap(planner, list, site)) {
    return planAttributeMap(planner, list, written, collector, site);
  }
  const [target, item] = isOpen
    ? [openTarget(planner, list, site), written]
    : namedTarget(planner, list, written, site);
  const layout = layoutFor(planner, list, item, target, site);
  addPart(target, "list", layout, list, collector, site);
  const readsAttribute = list.selector === undefined && site.key !== undefined && rulesOf(item).shape === "scalar";
  if (planner.document && readsAttribute) {
    site.place.otherReadings.push({ axis: "attribute", step: stepNamed(site.key!), keys: site.keys });
  }
}

/** A choice, or an object inside itself, is written like an array of one. */
export function planRecord(planner: Planner, definition: Resolved, collector: Collector, site: Site): void {
  const effects = collector.isNullable ? [{ type: "nullable" } as const] : [];
  const bare = { ...definition, selector: undefined, writer: undefined, effects };
  const target = namesItself(bare) ? openTarget(planner, definition, site) : targetOf(planner, definition, site);
  if (target.within !== undefined) throw cannotPlace(site, "it must be an element");
  collector.nilSlot = collector.slot;
  addPart(target, "record", layoutFor(planner, definition, bare, target, site), definition, collector, site);
}

function addPart(
  target: Target,
  type: ListPart["type"],
  layout: Layout,
  owner: Resolved,
  { slot }: Collector,
  site: Site,
) {
  const isNamed = target.config.element !== undefined;
  const part = { type, slot, keys: site.keys, layout, reads: target.steps, isNamed, keyOf: keyOfItems(owner) };
  target.parent.content.push(part);
  target.parent.showFor(slot);
}

function keyOfItems(owner: Resolved): ListPart["keyOf"] {
  const rules = rulesOf(owner);
  return rules.shape === "array" ? rules.splitter(owner).keyOf : undefined;
}

/** For records whose element is named by the selector, the key or `.writer()`. */
function targetOf(planner: Planner, definition: Resolved, site: Site, endsOpen = false): Target {
  const { from, steps, attribute, isText } = planner.destinationOf(definition, site, endsOpen);
  const config = definition.writer ?? {};
  if (attribute !== undefined && (steps.length === 0 || definition.kind !== "array")) {
    throw cannotPlace(site, "an attribute cannot be repeated");
  }
  if (isText && endsOpen) return { parent: from.descend(steps, site.keys), steps: [], takesText: true, config };
  if (steps.length === 0) {
    if (definition.kind === "choice") {
      throw cannotPlace(site, "a choice needs an element of its own; give it a selector");
    }
    throw planner.document ? cannotPlace(site, "its selector names no element") : unnamed(site);
  }
  const within = attribute ? `@${attribute.name}` : isText && planner.document ? "text()" : undefined;
  return { parent: from.descend(steps.slice(0, -1), site.keys), steps: steps.slice(-1), within, config };
}

/**
 * Finds where the items of a list go, and also gives the item's schema as it is written there. If the item's
 * `.writer()` names an element, then the element that the list's `.writer()` names is a wrapper around the items.
 */
function namedTarget(planner: Planner, list: Resolved, item: Resolved, site: Site): [Target, Resolved] {
  const config = list.writer ?? {};
  const own = hasOwnElement(item) ? item.writer! : undefined;
  const cdata = item.writer?.cdata ?? config.cdata;
  if (own !== undefined && planner.document === undefined) {
    const wraps = config.element !== undefined;
    const parent = wraps ? wrapper(config, site) : site.place;
    const target = { parent, steps: [stepNamed(own.element!)], config: wraps ? own : { ...config, ...own } };
    return [target, { ...item, selector: undefined, writer: { cdata } }];
  }
  const target = own ? wrappedTarget(planner, list, site, targetOf) : targetOf(planner, list, site);
  if (target.within === undefined) return [target, { ...item, writer: { ...item.writer, cdata } }];
  if (planner.document === undefined) return [target, { ...item, writer: { attribute: target.within.slice(1) } }];
  if (rulesOf(item).shape !== "scalar" || item.selector) throw cannotPlace(site, "its items must be elements");
  return [target, { ...item, selector: parseSelector(target.within), writer: { cdata } }];
}

function wrapper(config: XmlElementWriteConfig, { place, keys }: Site): Place {
  return Object.assign(place.add(stepNamed(config.element!), keys), { isNamed: true }).configure(config);
}

/** In an `x.document`, a wrapper that `.writer()` names must be the element that the selector has around the items. */
function wrappedTarget(planner: Planner, list: Resolved, site: Site, find: typeof targetOf): Target {
  const config = list.writer;
  if (config?.element === undefined) return find(planner, list, site);
  const target = find(planner, { ...list, writer: undefined }, site);
  planner.destinationOf({ kind: "object", fields: [], writer: config, effects: [] }, {
    ...site,
    role: "item",
    key: undefined,
    place: target.parent,
  });
  target.parent.configure(config);
  return target;
}

/** For records whose element is named by the data. `.writer()` can then only name an element around them. */
function openTarget(planner: Planner, definition: Resolved, site: Site): Target {
  const { selector, writer } = definition;
  if (writer?.element !== undefined) {
    if (planner.document) return wrappedTarget(planner, definition, site, openTarget);
    return { parent: wrapper(writer, site), steps: [stepNamed("*")], takesText: true, config: {} };
  }
  const config = writer ?? {};
  if (selector === undefined) {
    const implied = impliedBy(definition, site, planner.document !== undefined);
    if (implied === "key" || (implied === "context" && site.role !== "top")) return targetOf(planner, definition, site);
    const names = implied === "context" ? ["*"] : implied;
    const steps = names.filter((name) => name !== TEXT_NAME).map(stepNamed);
    return { parent: site.place, steps, takesText: names.includes(TEXT_NAME), config };
  }
  const targets = branchesOf(selector.expression).map((expression) =>
    targetOf(planner, { ...definition, selector: { ...selector, expression } }, site, true)
  );
  if (targets.some(({ parent, within }) => parent !== targets[0].parent || within !== undefined)) {
    throw cannotPlace(site, `the XPath ${selector.source} does not name children of one element`);
  }
  const steps = targets.flatMap((target) => target.steps);
  return { parent: targets[0].parent, steps, takesText: targets.some(({ takesText }) => takesText), config };
}

function layoutFor(planner: Planner, owner: Resolved, value: Resolved, target: Target, outer: Site): Layout {
  const { steps, config } = target;
  const outerKeys = [...outer.outerKeys, ...outer.keys, ...rulesOf(owner).shape === "array" ? ["*"] : []];
  return planner.recordsOf(owner, keyOf([steps, target.takesText]), outerKeys, (layout) => {
    const open = owner.kind === "object" ? [owner] : [];
    const site: Site = { ...outer, role: "item", key: undefined, gate: undefined, layout, place: layout.holder };
    const inner = { ...site, atTop: false, keys: [], outerKeys, open, nesting: outer.nesting + 1 };
    const newElement = (name?: string) => layout.holder.add(stepFor(planner, name, steps, inner), []).configure(config);
    // Outside an `x.document`, an absolute path that starts with the item's name starts at the item.
    const names = planner.document ? [] : [pathOf(owner)?.steps.at(-1)?.name];
    layout.collector = onOwnElement(
      planner,
      value,
      inner,
      newElement,
      (place) => (path) =>
        path.length > 0 && !planner.document && [place.step.name, ...names].includes(path[0].name)
          ? { from: place, steps: path.slice(1) }
          : undefined,
    );
    if (value.selector === undefined || target.within) {
      layout.collector.xpath = owner.selector?.source ??
        steps[0]?.name ?? ".";
    }
    if (!planner.document) return;
    if (target.within) guardAbsence(layout.collector, { triggers: [] }, inner);
    if (layout.textSlot !== undefined && !target.takesText) {
      throw cannotPlace(outer, "its selector takes no text nodes");
    }
  });
}

/**
 * The step for an element whose name may come from the data. An `x.document` refuses a name that the selector does not
 * match, since it could not read that element back.
 */
function stepFor(planner: Planner, name: string | undefined, steps: readonly PlainStep[], site: Site): PlainStep {
  if (name === undefined) return steps[0];
  const own = stepNamed(name);
  const step = steps.find(({ test }) => mayBeSameName(test, stepNamed(own.name).test, planner.document?.namespaces));
  if (step === undefined && planner.document) throw cannotPlace(site, `its selector does not select "${name}"`);
  return { ...own, fixed: step?.fixed ?? [] };
}

function isAttributeMap(planner: Planner, record: Resolved, site: Site): boolean {
  const path = pathOf(record, true);
  return path?.attribute?.name === "*" && planner.destinationOf(record, site, true).attribute !== undefined;
}

/** `x.record("name()", x.string(), "@*")` */
function planAttributeMap(planner: Planner, record: Resolved, entry: Resolved, { slot }: Collector, site: Site): void {
  const [key, value] = partsOf(entry).map(({ definition }) => resolve(definition));
  const isPlain = rulesOf(value).shape === "scalar" && value.kind !== "raw" && !value.selector &&
    !attributeOf(value.writer);
  if (!isNameCall(key.selector!.expression) || !isPlain) {
    throw cannotPlace(site, "a record of attributes needs the key name(), and a scalar with no selector");
  }
  const { from, steps, attribute } = planner.destinationOf(record, site, true);
  const layout = planner.recordsOf(record, "@*", [...site.outerKeys, ...site.keys, "*"], (layout) => {
    const inner: Site = { ...site, role: "item", key: undefined, layout, keys: [] };
    // A name such as xmlns:a would declare a namespace, and is no attribute when it is read.
    const name = planner.collectorFor({ kind: "string", pattern: /^(?!xmlns(?::|$))/, effects: [] }, inner);
    const text = planner.collectorFor(value, inner);
    layout.collector = planner.collectorFor(entry, inner);
    layout.collector.parts = [{ key: 0, collector: name }, { key: 1, collector: text }];
    layout.holder.attributes.push({
      name: "*",
      nameSlot: name.slot,
      uri: undefined,
      slot: text.slot,
      keys: [],
      isNamed: false,
    });
    if (planner.document) guardAbsence(text, { triggers: [] }, inner);
  });
  const parent = from.descend(steps, site.keys);
  parent.attributeLists.push({
    type: "list",
    slot,
    keys: site.keys,
    layout,
    reads: [attribute!],
    isNamed: false,
    keyOf: keyOfItems(record),
  });
  parent.showFor(slot);
}
