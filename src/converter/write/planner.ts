/** Plans the writing: gives each value a slot, and each scalar a node. A composite kind plans its own parts. */

import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { invalid } from "../issues.ts";
import type { Definition, Resolved } from "../schema/definition.ts";
import { checkSchemaDepth, resolve } from "../schema/resolve.ts";
import { isWildcard, plainPath, stepNamed } from "../selectors/plain_path.ts";
import type { Collector } from "./collector.ts";
import type { WriteDialect } from "./dialects/dialect.ts";
import { anyFilled, type PlannedElement, qualify, uriOf } from "./element.ts";
import { type Guard, Layout } from "./layout.ts";
import { programOf } from "./program.ts";
import { cannotPlace, type Destination, type NewElement, type WriteScope } from "./scope.ts";
import { attributeOf } from "./writer_config.ts";

export class Planner {
  readonly dialect: WriteDialect;
  readonly #inElement: boolean;
  /** The layouts, by the schema whose items they write, and then by the names of the items' elements. */
  readonly #layouts = new Map<Resolved, Map<string, Layout>>();

  constructor(dialect: WriteDialect, inElement: boolean) {
    this.dialect = dialect;
    this.#inElement = inElement;
  }

  plan(definition: Definition, rootElement: string | undefined): Layout {
    const top = new Layout([]);
    const scope: WriteScope = { ...scopeOf(top, 0), role: "top", atTop: true };
    top.collector = this.dialect.planTop(this, resolve(definition), rootElement, scope);
    for (const layout of [top, ...[...this.#layouts.values()].flatMap((byName) => [...byName.values()])]) {
      this.dialect.finish(layout);
      layout.program = programOf(layout.holder);
    }
    return top;
  }

  /** The layout of the items of `owner`, which `planItem` fills at first use. */
  layoutFor(owner: Resolved, variant: string, outer: WriteScope, planItem: (scope: WriteScope) => Collector): Layout {
    const byName = this.#layouts.get(owner) ?? new Map<string, Layout>();
    this.#layouts.set(owner, byName);
    let layout = byName.get(variant);
    if (layout !== undefined) return layout;
    layout = new Layout([...outer.layout.keys, ...outer.keys, ...owner.shape === "array" ? ["*"] : []]);
    byName.set(variant, layout);
    layout.collector = planItem({ ...scopeOf(layout, outer.nesting + 1), enclosing: [owner] });
    return layout;
  }

  collectorFor(definition: Resolved, scope: WriteScope): Collector {
    checkSchemaDepth(scope.nesting);
    return this.dialect.newCollector(definition, scope, scope.layout.size++);
  }

  newRoot(name: string, { layout }: WriteScope): ReturnType<NewElement> {
    const element = Object.assign(layout.holder.add(stepNamed(name), []), { always: true });
    return {
      element,
      absolute: ([first, ...steps]) => first?.fixed.length === 0 ? { from: element, steps } : undefined,
    };
  }

  value(definition: Resolved, scope: WriteScope): Collector {
    const collector = this.collectorFor(definition, scope);
    if (definition.shape === "scalar") this.scalar(definition, collector, scope);
    else definition.plan(this, definition, collector, scope);
    if (definition.selector && plainPath(definition.selector.expression, true)?.start === "root") {
      const { element, keys, layout } = scope;
      layout.absoluteFields.push({ element, keys, from: collector.slot, to: layout.size });
    }
    return collector;
  }

  /** Plans a value that has an element to itself, such as an item or the content of an `x.document`. */
  onOwnElement(value: Resolved, scope: WriteScope, make: NewElement): Collector {
    const planned = value.shape === "scalar" ? undefined : value.planElement?.(this, value, scope, make);
    if (planned !== undefined) return planned;
    const { element, absolute } = make();
    if (isWildcard(element.step) && element.nameSlot === undefined) {
      throw cannotPlace(scope, "its selector gives it no name");
    }
    const isOwn = value.selector === undefined && attributeOf(value.writer) === undefined;
    if (value.shape === "scalar" && isOwn) element.owner = "scalar";
    // An absent item keeps its position as an empty element, if that would be read back as absent.
    element.always ||= this.dialect.writesEveryItem || !isOwn || (value.shape === "scalar" && value.codec.isEmpty(""));
    element.firstFieldSlot = scope.layout.size;
    return this.value(value, { ...scope, element, absolute });
  }

  /** May be called several times for one collector, since an entry's key is written on each branch of a choice. */
  scalar(definition: Resolved, collector: Collector, scope: WriteScope): void {
    const { writer: config = {}, selector } = definition;
    const { key, keys } = scope;
    const { slot, isOptional } = collector;
    const destination = this.dialect.destinationOf(definition, scope);
    const { attribute, isText = false } = destination;
    const isXml = definition.shape === "scalar" && definition.codec.isXml;
    if (selector === undefined && key !== undefined && (attribute || isOptional)) {
      scope.element.otherReadings.push({ axis: attribute ? "child" : "attribute", step: stepNamed(key), keys });
    }
    if (isXml && (attribute || destination.onlyText)) {
      throw cannotPlace(scope, `x.${definition.name}() cannot be ${isText ? "a text node" : "an attribute"}`);
    }
    if (attribute) return this.#attribute(destination, definition, slot, scope);
    const element = this.elementAt(destination, definition, scope);
    if (element.name === "") throw this.dialect.unnamed(scope);
    const type = isXml ? "raw" : config.cdata ? "cdata" : "text";
    element.content.push({ type, slot, keys, isOwnText: isText, isNamed: config.element !== undefined });
    element.showFor(slot);
    collector.needsText = isText;
    if (isText) return;
    this.allowNil(collector, element, scope);
    if (!collector.readsAsAbsent("")) this.guardAbsence(collector, element, scope);
  }

  allowNil(collector: Collector, element: PlannedElement, scope: WriteScope): void {
    if (!collector.isNullable || element.name === "") return;
    const { layout, keys } = scope;
    const slot = element.nilSlot = collector.nilSlot ??= layout.size++;
    element.attributes.push({ name: "xsi:nil", uri: XSI_NAMESPACE, slot, keys });
    element.showFor(slot);
    this.guard(
      collector,
      scope,
      "invalid_nil",
      "A null would make its element nil, but another value is written in it",
      {
        isNeeded: () => element.content.length > 0,
        fails: (slots) =>
          slots[slot] !== undefined &&
          element.content.some((part) => anyFilled(part.type === "element" ? part.triggers : [part.slot], slots)),
      },
    );
  }

  guard({ xpath }: Collector, scope: WriteScope, code: string, message: string, test: Omit<Guard, "issue">): void {
    scope.layout.guards.push({ ...test, issue: () => invalid(code, message).at(xpath).under(scope.keys) });
  }

  /** An optional value cannot be left out if its element is written anyway, as for another field's attribute. */
  guardAbsence(collector: Collector, element: Pick<PlannedElement, "triggers">, scope: WriteScope): void {
    if (!collector.isOptional) return;
    const { slot } = collector;
    const why = "left out here, it would not be read back as absent; nullable() can mark it with null";
    this.guard(collector, scope, "missing", `Expected a value: ${why}`, {
      isNeeded: () => element.triggers.length !== 1 || element.triggers[0] !== slot,
      fails: (slots) =>
        slots[slot] === undefined && slots[collector.nilSlot ?? slot] === undefined &&
        anyFilled(element.triggers, slots),
    });
  }

  /** Finds or adds a value's element. Two scalars never share one. */
  elementAt(destination: Destination, { shape, writer: config = {} }: Resolved, { keys }: WriteScope): PlannedElement {
    const { from, steps, isNamed = false } = destination;
    const last = steps.at(-1);
    if (last === undefined) return from.configure(config);
    const isTaken = ({ owner }: PlannedElement) =>
      isNamed ? owner !== undefined : owner === "scalar" && shape === owner;
    const step = this.dialect.stepWrittenAs(last, qualify(last.name, config));
    const element = from.descend(steps.slice(0, -1), keys).child(step, keys, isTaken);
    if (element.owner !== "scalar") element.owner = shape === "scalar" ? shape : "composite";
    element.isNamed ||= isNamed;
    return element.configure(config);
  }

  #attribute(
    { from, steps, attribute }: Destination,
    { writer = {} }: Resolved,
    slot: number,
    scope: WriteScope,
  ): void {
    const element = from.descend(steps, scope.keys);
    if (element.name === "" && !this.#inElement) {
      throw cannotPlace(scope, "an attribute needs an element; give the option rootElement");
    }
    const name = qualify(attribute!.name, writer);
    // The prefix xsi needs no declaration in a schema, so it gets one where it is used.
    const isXsi = /^xsi:(?:type|nil|schemaLocation|noNamespaceSchemaLocation)$/.test(name);
    const uri = uriOf(writer) ?? (isXsi && !this.dialect.namespaces?.xsi ? XSI_NAMESPACE : undefined);
    element.attributes.push({ name, step: this.dialect.stepWrittenAs(attribute!, name), uri, slot, keys: scope.keys });
    element.showFor(slot);
  }
}

/** The scope of an item's own value. */
function scopeOf(layout: Layout, nesting: number): WriteScope {
  const element = layout.holder;
  return { role: "item", layout, element, absolute: () => undefined, atTop: false, keys: [], enclosing: [], nesting };
}
