/** Plans the values that are written by a layout of their own. */

import { keyOf } from "../../xpath/ast.ts";
import { branchesOf } from "../../xpath/expressions.ts";
import { type Composite, isOuterXml, isPlainList, type Resolved } from "../schema/definition.ts";
import { impliedBy, itemOf } from "../schema/resolve.ts";
import { mayBeSameName, TEXT_NAME } from "../selectors/name_matching.ts";
import { isWildcard, type PlainStep, stepNamed } from "../selectors/plain_path.ts";
import type { Collector } from "./collector.ts";
import type { WriteDialect } from "./dialects/dialect.ts";
import { bareTextOf, type ListPart } from "./element.ts";
import type { Planner } from "./planner.ts";
import { cannotPlace, type ListTarget, type WriteScope } from "./scope.ts";

export function planList(planner: Planner, list: Composite, collector: Collector, scope: WriteScope): void {
  const { dialect } = planner;
  const { key, keys } = scope;
  const given = itemOf(list);
  const writer = { ...given.writer, cdata: given.writer?.cdata ?? list.writer?.cdata };
  const [target, item] = namesItsElement(given) || (isOuterXml(given) && !given.selector)
    ? [openTarget(dialect, list, scope), given]
    : dialect.itemsOf(list, { ...given, writer }, scope);
  addItems(planner, list.isKeyed ? "entries" : "items", list, item, target, collector, scope);
  if (list.selector === undefined && key !== undefined && item.shape === "scalar") {
    scope.element.otherReadings.push({ axis: "attribute", step: stepNamed(key), keys });
  }
}

/** Plans a value like a list of one. That is for a value whose element depends on the data, or that contains itself. */
export function planSingle(planner: Planner, definition: Composite, collector: Collector, scope: WriteScope): void {
  const effects = collector.isNullable ? [{ type: "nullable" } as const] : [];
  const item = { ...definition, selector: undefined, writer: undefined, effects };
  const target = (namesItsElement(item) ? openTarget : targetOf)(planner.dialect, definition, scope);
  if (target.within !== undefined) throw cannotPlace(scope, "it must be an element");
  collector.nilSlot = collector.slot;
  addItems(planner, "single", definition, item, target, collector, scope);
}

/** Whether the data says what the element of this item is called. */
export function namesItsElement(item: Resolved): boolean {
  return item.dataDecides?.(item, { role: "item" }) === "name";
}

/** For items whose element is named by the selector, the key or `.writer()`. */
export function targetOf(dialect: WriteDialect, list: Resolved, scope: WriteScope, endsOpen = false): ListTarget {
  const { from, steps, attribute, isText, onlyText } = dialect.destinationOf(list, scope, endsOpen);
  const config = list.writer ?? {};
  if (attribute !== undefined && (steps.length === 0 || !isPlainList(list))) {
    throw cannotPlace(scope, "an attribute cannot be repeated");
  }
  if (isText && endsOpen) return { parent: from.descend(steps, scope.keys), steps: [], takesText: true, config };
  if (steps.length === 0) {
    if (!list.planElement) throw dialect.unnamed(scope);
    throw cannotPlace(scope, `a ${list.name} needs an element of its own; give it a selector`);
  }
  const within = attribute ? `@${attribute.name}` : onlyText ? "text()" : undefined;
  return { parent: from.descend(steps.slice(0, -1), scope.keys), steps: steps.slice(-1), within, config };
}

/** For items whose element is named by the data. `.writer()` can then only name an element around them. */
function openTarget(dialect: WriteDialect, list: Resolved, scope: WriteScope): ListTarget {
  const { selector, writer: config = {} } = list;
  if (config.element !== undefined) return dialect.wrapped(list, scope, (bare) => openTarget(dialect, bare, scope));
  if (selector === undefined) {
    const implied = impliedBy(list, scope);
    if (implied === "key" || (implied === "context" && scope.role !== "top")) return targetOf(dialect, list, scope);
    const names = implied === "context" ? ["*"] : implied;
    const steps = names.filter((name) => name !== TEXT_NAME).map(stepNamed);
    return { parent: scope.element, steps, takesText: names.includes(TEXT_NAME), config };
  }
  const targets = branchesOf(selector.expression).map((expression) =>
    targetOf(dialect, { ...list, selector: { ...selector, expression } }, scope, true)
  );
  if (targets.some(({ parent, within }) => parent !== targets[0].parent || within !== undefined)) {
    throw cannotPlace(scope, `the XPath ${selector.source} does not name children of one element`);
  }
  const steps = targets.flatMap((target) => target.steps);
  return { parent: targets[0].parent, steps, takesText: targets.some(({ takesText }) => takesText), config };
}

function addItems(
  planner: Planner,
  type: ListPart["type"],
  list: Resolved,
  item: Resolved,
  { parent, steps, takesText, within, config }: ListTarget,
  { slot }: Collector,
  outer: WriteScope,
): void {
  const { dialect } = planner;
  const layout = planner.layoutFor(list, keyOf([steps, takesText]), outer, (scope) => {
    const collector = planner.onOwnElement(item, scope, (name) => {
      const step = name === undefined ? steps[0] : stepFor(dialect, name, steps, scope);
      const element = scope.element.add(step, []).configure(config);
      return { element, absolute: dialect.absoluteInItem(list, element) };
    });
    if (item.selector === undefined || within) collector.xpath = list.selector?.source ?? steps[0]?.name ?? ".";
    if (within) planner.guardAbsence(collector, { triggers: [] }, scope);
    if (bareTextOf(scope.layout) && !takesText) dialect.wouldMisread(outer, "its selector takes no text nodes");
    return collector;
  }, item.shape === "object" && !item.planElement);
  parent.content.push({ type, slot, keys: outer.keys, layout, reads: steps, isNamed: config.element !== undefined });
  parent.showFor(slot);
}

/** The step for an element whose name comes from the data, with the attributes that the selector asks of it. */
function stepFor(dialect: WriteDialect, name: string, steps: readonly PlainStep[], scope: WriteScope): PlainStep {
  const own = stepNamed(name);
  if (name === "*") return steps.find(isWildcard) ?? own;
  const step = steps.find(({ test, predicates }) =>
    !predicates && mayBeSameName(test, stepNamed(own.name).test, dialect.namespaces)
  );
  if (step === undefined) dialect.wouldMisread(scope, `its selector does not select "${name}"`);
  return { ...own, fixed: step?.fixed ?? [] };
}
