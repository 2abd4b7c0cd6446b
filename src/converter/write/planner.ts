/** Plans the writing: gives each value of a schema its slot and its place. */

import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { cannotWrite } from "../../writer/error.ts";
import { partsOf, rulesOf } from "../kinds/mod.ts";
import type { Definition, DocumentFrame, Resolved } from "../schema/definition.ts";
import { checkSpellings } from "../schema/document.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import { checkSchemaDepth, describeSelector, resolve } from "../schema/resolve.ts";
import { plainPath, stepNamed } from "../selectors/plain_path.ts";
import { spelling } from "../../xpath/expressions.ts";
import { Collector } from "./collector.ts";
import { destinationInDocument } from "./document_naming.ts";
import { guardAbsence, guardNil } from "./guards.ts";
import { Layout } from "./layout.ts";
import { absoluteFromTop, absoluteWithin, destinationOf, rootOf, unnamed } from "./naming.ts";
import { findOverlaps } from "./overlaps.ts";
import { isChosenAtContext, onOwnElement } from "./own_element.ts";
import { attributeOf, type Place, qualify, uriOf } from "./place.ts";
import { programOf } from "./program.ts";
import { planList, planRecord } from "./repeated.ts";
import { cannotPlace, type Destination, type Site } from "./site.ts";

interface Planned {
  readonly rootElement: string | undefined;
  readonly inElement: boolean;
  readonly layout: Layout;
}

const layouts = /* @__PURE__ */ new WeakMap<Definition, Planned>();

/** `inElement` says that the output goes into an element of the caller's, which may still take attributes. */
export function layoutOf(definition: Definition, rootElement: string | undefined, inElement = false): Layout {
  let cached = layouts.get(definition);
  if (cached === undefined || cached.rootElement !== rootElement || cached.inElement !== inElement) {
    if (definition.document) checkSpellings(definition, definition.document, true);
    const layout = new Planner(definition.document, inElement).top(resolve(definition), rootElement);
    layouts.set(definition, cached = { rootElement, inElement, layout });
  }
  return cached.layout;
}

export class Planner {
  readonly document: DocumentFrame | undefined;
  readonly #inElement: boolean;
  /** The layouts, by the schema whose records they write, and then by the names of the records' elements. */
  readonly #records = new Map<Resolved, Map<string, Layout>>();

  constructor(document: DocumentFrame | undefined, inElement: boolean) {
    this.document = document;
    this.#inElement = inElement;
  }

  top(definition: Resolved, rootElement: string | undefined): Layout {
    const layout = new Layout([]);
    const { holder } = layout;
    const site = { layout, place: holder, atTop: true, keys: [], outerKeys: [], open: [], nesting: 0 };
    const root = this.document ? spelling(this.document.root) : rootOf(definition, rootElement);
    if (this.document && rootElement !== undefined && rootElement !== root) {
      throw cannotWrite(`the root element "${rootElement}"`, `the schema is a document whose root is "${root}"`);
    }
    const newRoot = () => Object.assign(holder.add(stepNamed(root!), []), { always: true });
    const top = { ...site, role: this.document ? "content" : "top", absolute: () => undefined } as const;
    if (this.document || (root !== undefined && isChosenAtContext(definition, top) === "by value")) {
      layout.collector = onOwnElement(
        this,
        definition,
        top,
        newRoot,
        (place) => (steps) => steps[0]?.fixed.length === 0 ? { from: place, steps: steps.slice(1) } : undefined,
      );
    } else {
      const place = root === undefined ? undefined : newRoot();
      const absolute = absoluteFromTop(definition, holder, place);
      layout.collector = this.value(definition, { ...top, place: place ?? holder, absolute });
    }
    for (const each of [layout, ...[...this.#records.values()].flatMap((byName) => [...byName.values()])]) {
      findOverlaps(each, this.document);
      each.guards = each.guards.filter((guard) => guard.isNeeded());
      each.program = programOf(each.holder);
    }
    return layout;
  }

  /** The layout of the records of `owner`, which `fill` makes at first use. */
  recordsOf(owner: Resolved, variant: string, keys: readonly string[], fill: (layout: Layout) => void): Layout {
    const byName = this.#records.get(owner) ?? new Map<string, Layout>();
    this.#records.set(owner, byName);
    if (!byName.has(variant)) fill(byName.set(variant, new Layout(keys)).get(variant)!);
    return byName.get(variant)!;
  }

  /** With `endsOpen`, the last step may be a wildcard. */
  destinationOf(definition: Resolved, site: Site, endsOpen = false): Destination {
    const { document } = this;
    return document
      ? destinationInDocument(definition, site, endsOpen, document)
      : destinationOf(definition, site, endsOpen);
  }

  collectorFor(definition: Resolved, site: Site): Collector {
    checkSchemaDepth(site.nesting);
    const inDocument = this.document !== undefined;
    return new Collector(definition, describeSelector(definition, site, inDocument), site.layout.size++, inDocument);
  }

  value(definition: Resolved, site: Site): Collector {
    const collector = this.collectorFor(definition, site);
    const { shape } = rulesOf(definition);
    if (shape === "array") planList(this, definition, collector, site);
    else if (shape === "choice" || site.open.includes(definition)) planRecord(this, definition, collector, site);
    else if (shape === "object") this.#object(definition, collector, site);
    else this.scalar(definition, collector, site);
    if (definition.selector && plainPath(definition.selector.expression, true)?.start === "root") {
      const { place, keys, layout } = site;
      layout.absoluteFields.push({ place, keys, from: collector.slot, to: layout.size });
    }
    return collector;
  }

  #object(definition: Resolved, collector: Collector, site: Site): void {
    const destination = this.destinationOf(definition, site);
    if (destination.attribute !== undefined) throw cannotPlace(site, "an object cannot be an attribute");
    if (this.document && destination.isText) throw cannotPlace(site, "an object cannot be a text node");
    const place = this.#element(definition, "object", destination, site);
    place.showFor(collector.slot);
    this.allowNil(collector, place, site);
    const moves = definition.selector !== undefined || this.document !== undefined;
    const inner = {
      ...site,
      place,
      atTop: site.atTop && !moves,
      absolute: moves && !this.document ? absoluteWithin(definition, place, site) : site.absolute,
      open: [...site.open, definition],
      nesting: site.nesting + 1,
    };
    collector.parts = partsOf(definition).map(({ definition: field, role, key }) => ({
      key: key!,
      collector: this.value(resolve(field, key), { ...inner, role, key, keys: [...site.keys, key!] }),
    }));
    if (this.document === undefined) return;
    guardAbsence(collector, place, site);
    guardNil(collector, place, site);
    if (definition.kind !== "object" || !definition.strict) return;
    site.layout.strictObjects.push({ place, keys: site.keys, from: collector.slot, to: site.layout.size });
  }

  /** May be called several times for one collector, since an entry's key is written on each branch of a choice. */
  scalar(definition: Resolved, collector: Collector, site: Site): void {
    const { writer: config = {} } = definition;
    const destination = this.destinationOf(definition, site);
    const isXml = definition.kind === "raw";
    if (this.document) noteOtherReading(definition, collector, destination, site);
    if (isXml && (destination.attribute !== undefined || (this.document && destination.isText))) {
      throw cannotPlace(site, `x.raw() cannot be ${destination.isText ? "a text node" : "an attribute"}`);
    }
    if (destination.attribute !== undefined) return this.#attribute(config, collector.slot, destination, site);
    const place = this.#element(definition, "scalar", destination, site);
    if (place.name === "") throw unnamed(site);
    const isOwnText = collector.needsText = destination.isText === true;
    const type = isXml ? "raw" : config.cdata ? "cdata" : "text";
    place.content.push({
      type,
      slot: collector.slot,
      keys: site.keys,
      isOwnText,
      isNamed: config.element !== undefined,
    });
    place.showFor(collector.slot);
    if (isOwnText) return;
    this.allowNil(collector, place, site);
    if (this.document && !collector.readsAsAbsent("")) guardAbsence(collector, place, site);
  }

  allowNil(collector: Collector, place: Place, site: Site): void {
    if (!collector.isNullable || place.name === "") return;
    const slot = place.nilSlot = collector.nilSlot ??= site.layout.size++;
    place.attributes.push({ name: "xsi:nil", uri: XSI_NAMESPACE, slot, keys: site.keys, isNamed: false });
    place.showFor(slot);
  }

  #attribute(config: XmlElementWriteConfig, slot: number, { from, steps, attribute }: Destination, site: Site): void {
    const place = from.descend(steps, site.keys);
    if (place.name === "" && !this.#inElement) {
      throw cannotPlace(site, "an attribute needs an element; give the option rootElement");
    }
    const name = qualify(attribute!.name, config);
    // The prefix xsi needs no declaration in a schema, so it gets one where it is used.
    const isXsi = /^xsi:(?:type|nil|schemaLocation|noNamespaceSchemaLocation)$/.test(name);
    const uri = uriOf(config) ?? (isXsi && !this.document?.namespaces?.xsi ? XSI_NAMESPACE : undefined);
    const test = this.document && attribute!.test;
    place.attributes.push({ name, test, uri, slot, keys: site.keys, isNamed: attributeOf(config) !== undefined });
    place.showFor(slot);
  }

  #element(definition: Resolved, owner: "scalar" | "object", { from, steps }: Destination, { keys }: Site): Place {
    const config = definition.writer ?? {};
    const last = steps.at(-1);
    if (last === undefined) return from.configure(config);
    const isNamed = config.element !== undefined && this.document === undefined;
    const isTaken = (place: Place) =>
      isNamed ? place.owner !== undefined : owner === "scalar" && place.owner === "scalar";
    const name = qualify(last.name, config);
    const step = this.document ? { ...last, name } : { ...stepNamed(name), fixed: last.fixed };
    const place = from.descend(steps.slice(0, -1), keys).child(step, keys, isTaken);
    if (place.owner !== "scalar") place.owner = owner;
    place.isNamed ||= isNamed;
    return place.configure(config);
  }
}

/** A scalar with no selector reads the child that is named as its key, or else the attribute, but writes only one. */
function noteOtherReading({ selector }: Resolved, collector: Collector, { attribute }: Destination, site: Site): void {
  const { key, keys, place } = site;
  if (selector !== undefined || key === undefined || (attribute === undefined && !collector.isOptional)) return;
  place.otherReadings.push({ axis: attribute === undefined ? "attribute" : "child", step: stepNamed(key), keys });
}
