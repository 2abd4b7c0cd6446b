/** Plans the writing: gives each value a slot, and each scalar a node. A composite kind plans its own parts. */

import { XML_NAMESPACE, XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { invalid } from "../issues.ts";
import type { ScalarKind } from "../kinds/scalar.ts";
import { type Definition, isOuterXml, type Resolved } from "../schema/definition.ts";
import { checkSchemaDepth, resolve } from "../schema/resolve.ts";
import { isWildcard, plainPath, stepNamed } from "../selectors/plain_path.ts";
import type { Collector } from "./collector.ts";
import type { WriteDialect } from "./dialects/dialect.ts";
import { anyFilled, type PlannedElement, qualify, uriOf } from "./element.ts";
import { type Guard, Layout } from "./layout.ts";
import { programOf } from "./program.ts";
import { fitFor } from "./raw.ts";
import { cannotPlace, type Destination, type NewElement, type WriteScope } from "./scope.ts";
import type { StartTag } from "./start_tag.ts";
import { attributeOf } from "./writer_config.ts";

/** Once this many values are planned, the layouts of further objects wait until the data needs them. */
const MOST_EAGER_VALUES = 2000;

export class Planner {
  readonly dialect: WriteDialect;
  readonly #inElement: boolean;
  /** The layouts, by the schema whose items they write, and then by the names of the items' elements. */
  readonly #layouts = new Map<Resolved, Map<string, Layout>>();

  readonly #unfinished: Layout[] = [];
  /** The namespaces that the schema's own names rely on, and that data may therefore not declare otherwise. */
  readonly #reserved: Record<string, string>;
  #values = 0;

  constructor(dialect: WriteDialect, inElement: boolean) {
    this.dialect = dialect;
    this.#inElement = inElement;
    this.#reserved = { xml: XML_NAMESPACE, xsi: XSI_NAMESPACE, ...dialect.namespaces };
  }

  get isCrowded(): boolean {
    return this.#values > MOST_EAGER_VALUES;
  }

  plan(definition: Definition, rootElement: string | undefined): Layout {
    const top = new Layout(this.dialect.keys ?? []);
    const scope: WriteScope = { ...scopeOf(top, 0), role: "top", atTop: true };
    top.collector = this.dialect.planTop(this, resolve(definition), rootElement, scope);
    this.#unfinished.unshift(top);
    this.#finish();
    return top;
  }

  #finish(): void {
    for (const layout of this.#unfinished.splice(0)) {
      this.dialect.finish(layout);
      layout.program = programOf(layout.holder);
      if (layout.program.some(({ element }) => element && !element.raw && !element.name.includes(":"))) {
        this.#reserved[""] ??= "";
      }
    }
  }

  /** The layout of the items of `owner`, which `planItem` fills at first use. With `canWait`, that may be as late as the first item. */
  layoutFor(
    owner: Resolved,
    variant: string,
    outer: WriteScope,
    planItem: (scope: WriteScope) => Collector,
    canWait = false,
  ): Layout {
    const byName = this.#layouts.get(owner) ?? new Map<string, Layout>();
    this.#layouts.set(owner, byName);
    if (byName.has(variant)) return byName.get(variant)!;
    const layout = new Layout([...outer.layout.keys, ...outer.keys, ...owner.shape === "array" ? ["*"] : []]);
    byName.set(variant, layout);
    layout.count = owner.shape === "array" ? owner.count : undefined;
    const fill = (nesting: number) => {
      this.#unfinished.push(layout);
      layout.collector = planItem({ ...scopeOf(layout, nesting), enclosing: [owner] });
    };
    if (!canWait || !this.isCrowded) fill(outer.nesting + 1);
    else {
      layout.complete = () => {
        fill(0);
        this.#finish();
        layout.complete = undefined;
      };
    }
    return layout;
  }

  collectorFor(definition: Resolved, scope: WriteScope): Collector {
    checkSchemaDepth(scope.nesting);
    this.#values++;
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
    const planned = value.planElement?.(this, value, scope, make);
    if (planned !== undefined) return planned;
    const { element, absolute } = make();
    if (isWildcard(element.step) && element.nameSlot === undefined && !isOuterXml(value)) {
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
    const destination = this.dialect.destinationOf(definition, scope, isOuterXml(definition));
    const { attribute, isText = false } = destination;
    const { isXml, Tag } = (definition as ScalarKind).codec;
    if (selector === undefined && key !== undefined && (attribute || isOptional)) {
      scope.element.otherReadings.push({ axis: attribute ? "child" : "attribute", step: stepNamed(key), keys });
    }
    if (isXml && (attribute || destination.onlyText)) {
      throw cannotPlace(scope, `x.${definition.name}() cannot be ${isText ? "a text node" : "an attribute"}`);
    }
    const element = attribute
      ? this.#attribute(destination, definition, slot, scope)
      : this.elementAt(destination, definition, scope);
    if (Tag) collector.tagSlot = this.startTagOf(element, scope, Tag);
    if (attribute) return;
    if (element.name === "") throw this.dialect.unnamed(scope);
    if (isOuterXml(definition)) element.raw = { slot, keys, fit: fitFor(element.step, this.dialect.namespaces) };
    const type = isXml ? "raw" : config.cdata ? "cdata" : "text";
    element.content.push({ type, slot, keys, isOwnText: isText, isNamed: config.element !== undefined });
    element.showFor(slot);
    collector.needsText = isText;
    if (isText) return;
    this.allowNil(collector, element, scope);
    if (!collector.readsAsAbsent("")) this.guardAbsence(collector, element, scope);
  }

  /** The slot of the element's `StartTag`. The caller brings that class, so that other programs need not load it. */
  startTagOf(element: PlannedElement, scope: WriteScope, Tag: typeof StartTag): number {
    if (element.name === "") throw cannotPlace(scope, "it needs an element; give the option rootElement");
    const { layout } = scope;
    if (element.tagSlot === undefined) {
      layout.startTags.push([element.tagSlot = layout.size++, () => new Tag(this.#reserved)]);
    }
    return element.tagSlot;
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
  ): PlannedElement {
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
    return element;
  }
}

/** The scope of an item's own value. */
function scopeOf(layout: Layout, nesting: number): WriteScope {
  const element = layout.holder;
  return { role: "item", layout, element, absolute: () => undefined, atTop: false, keys: [], enclosing: [], nesting };
}
