/**
 * Plans a value that has an element to itself: an item, an entry, a choice, or the content of an `x.document`. A choice
 * at that element is planned as one element for each branch, and the data picks which one is written.
 */

import { nameTest } from "../../xpath/expressions.ts";
import { choice as choiceRules, type ChoiceKind } from "../kinds/choice.ts";
import type { EntryKind } from "../kinds/record.ts";
import { rulesOf } from "../kinds/mod.ts";
import type { Position } from "../kinds/rules.ts";
import type { Resolved } from "../schema/definition.ts";
import { impliedBy, resolve } from "../schema/resolve.ts";
import type { Namespaces } from "../selectors/dialect.ts";
import { TEXT_NAME, uriOfPrefix } from "../selectors/names.ts";
import { isWildcard, stepNamed } from "../selectors/plain_path.ts";
import { isContextNode, isNameCall } from "../selectors/selector.ts";
import type { Collector } from "./collector.ts";
import { guardAbsence, guardNilBranch } from "./guards.ts";
import { hasOwnElement } from "./naming.ts";
import { attributeOf, type Place } from "./place.ts";
import type { Planner } from "./planner.ts";
import { cannotPlace, type Site } from "./site.ts";

/** Adds an element for the value. A choice by name passes `name`; otherwise the name comes from the selector. */
export type NewElement = (name?: string) => Place;
/** Says where absolute paths go, for the fields inside that element. */
export type AbsoluteFor = (place: Place) => Site["absolute"];

/** How a choice that reads its context node is made there. Undefined for any other schema. */
export function isChosenAtContext(definition: Resolved, position: Position): "by name" | "by value" | undefined {
  if (definition.kind !== "choice") return undefined;
  const { selector, by } = definition;
  if (selector ? !isContextNode(selector.expression) : impliedBy(definition, position, false) !== "context") return;
  return by === undefined || isNameCall(by.expression) ? "by name" : "by value";
}

/** Whether the data says what the element of this item is called. */
export function namesItself(item: Resolved): boolean {
  if (item.kind !== "entry") return isChosenAtContext(item, { role: "item" }) === "by name";
  return isNameCall(item.key.selector!.expression) || namesItself(resolve(item.value));
}

/** `site.place` is what holds the element. */
export function onOwnElement(
  planner: Planner,
  value: Resolved,
  site: Site,
  newElement: NewElement,
  absoluteFor: AbsoluteFor,
): Collector {
  if (value.kind === "entry") return planEntry(planner, value, site, newElement, absoluteFor);
  if (value.kind === "choice" && isChosenAtContext(value, site)) {
    return planBranches(planner, value, site, newElement, absoluteFor);
  }
  const place = newElement();
  if (isWildcard(place.step) && place.nameSlot === undefined) throw cannotPlace(site, "its selector gives it no name");
  const isScalar = rulesOf(value).shape === "scalar";
  const isOwn = value.selector === undefined && attributeOf(value.writer) === undefined;
  if (isScalar && isOwn) place.owner = "scalar";
  // Outside an `x.document`, an absent item is written as an empty element, to keep its position, only if that element
  // would be read back as absent.
  place.always ||= planner.document !== undefined || !isOwn || (isScalar && value.kind !== "string");
  place.firstFieldSlot = site.layout.size;
  return planner.value(value, { ...site, place, absolute: absoluteFor(place) });
}

function planEntry(
  planner: Planner,
  entry: Resolved & EntryKind,
  site: Site,
  newElement: NewElement,
  absoluteFor: AbsoluteFor,
): Collector {
  const collector = planner.collectorFor(entry, site);
  const key = resolve(entry.key);
  const keyCollector = planner.collectorFor(key, site);
  const withKey: NewElement = (name) => {
    const place = Object.assign(newElement(name), { always: true });
    if (!isNameCall(key.selector!.expression)) {
      planner.scalar(key, keyCollector, { ...site, place, absolute: absoluteFor(place), keys: [...site.keys, "key"] });
    } else if (name === undefined && place.step.name === "*") {
      place.nameSlot = keyCollector.slot;
    } else {
      throw cannotPlace(site, 'a record whose keys are names needs a selector that ends in "*", and no choice by name');
    }
    return place;
  };
  const inner = { ...site, nesting: site.nesting + 1 };
  const value = onOwnElement(planner, resolve(entry.value), inner, withKey, absoluteFor);
  collector.parts = [{ key: 0, collector: keyCollector }, { key: 1, collector: value }];
  return collector;
}

function planBranches(
  planner: Planner,
  choice: Resolved & ChoiceKind,
  site: Site,
  newElement: NewElement,
  absoluteFor: AbsoluteFor,
): Collector {
  const collector = planner.collectorFor(choice, site);
  const byName = isChosenAtContext(choice, site) === "by name";
  if (byName && planner.document) refuseTwinNames(choice, planner.document.namespaces, site);
  const gated = (name: string | undefined, gate: number) => Object.assign(newElement(name), { gate });
  collector.branches = choice.branches.map(([key, definition]) => {
    const decider = planner.collectorFor({ kind: "string", effects: [] }, site);
    // An absent `by` node is read as "", so the branch "" does not write the node. The node is still planned, so that
    // no other field may write it.
    const slot = key === "" ? site.layout.size++ : decider.slot;
    const inner: Site = {
      ...site,
      role: "content",
      gate: slot,
      keys: [...site.keys, "value"],
      nesting: site.nesting + 1,
    };
    let branch = resolve(definition);
    if (byName && key === TEXT_NAME) return { slot, collector: planTextNode(planner, branch, inner) };
    const own = byName && planner.document === undefined && hasOwnElement(branch) ? branch.writer : undefined;
    if (own !== undefined) branch = { ...branch, selector: undefined, writer: { ...own, element: undefined } };
    const withDecider: NewElement = (name) => {
      const place = gated(byName ? own?.element ?? key : name, slot);
      if (planner.document && collector.isNullable) guardNilBranch(collector, place, site);
      if (byName) return place;
      const by: Resolved = { kind: "string", selector: choice.by, effects: [] };
      planner.scalar(by, decider, { ...site, place, absolute: absoluteFor(place), keys: [...site.keys, "kind"] });
      return place;
    };
    return { slot, collector: onOwnElement(planner, branch, inner, withDecider, absoluteFor) };
  });
  const nilName = choice.branches.find(([key]) => key !== TEXT_NAME)?.[0];
  if (collector.isNullable && nilName !== undefined) {
    collector.nilSlot = site.layout.size++;
    planner.allowNil(collector, gated(byName ? nilName : undefined, collector.nilSlot), site);
  }
  if (planner.document) guardAbsence(collector, { triggers: site.gate === undefined ? [] : [site.gate] }, site);
  return collector;
}

/** Two keys can name one element, as `a` and `*:a` do, and reading would take only one of them. */
function refuseTwinNames(choice: ChoiceKind, namespaces: Namespaces | undefined, site: Site): void {
  const chooser = choiceRules.chooser({ ...choice, by: undefined }, namespaces);
  for (const [index, [key]] of choice.branches.entries()) {
    const name = nameTest(stepNamed(key).name);
    const read = chooser.ofName(name, (namespaces && uriOfPrefix(name.prefix, namespaces, false)) ?? "", false);
    if (read >= 0 && read !== index) {
      throw cannotPlace(site, `its branch "${key}" would be read back as "${choice.branches[read][0]}"`);
    }
  }
}

function planTextNode(planner: Planner, branch: Resolved, site: Site): Collector {
  const { layout, keys } = site;
  const isOwn = branch.selector === undefined || isContextNode(branch.selector.expression);
  if (rulesOf(branch).shape !== "scalar" || branch.kind === "raw" || !isOwn) {
    throw cannotPlace(site, `the branch "${TEXT_NAME}" must be a scalar with no selector`);
  }
  const collector = Object.assign(planner.collectorFor(branch, site), { needsText: true });
  const { slot } = collector;
  layout.holder.content.push({
    type: branch.writer?.cdata ? "cdata" : "text",
    slot,
    keys,
    isOwnText: true,
    isNamed: false,
  });
  if (planner.document === undefined) return collector;
  layout.textSlot = slot;
  guardAbsence(collector, { triggers: [site.gate!] }, site);
  return collector;
}
