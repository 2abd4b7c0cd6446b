/** Plans the writing: gives each field of a schema its name and its place. */

import { cannotWrite } from "../../writer/error.ts";
import type { ArrayKind } from "../kinds/array.ts";
import type { Definition, Resolved } from "../schema/definition.ts";
import { checkSchemaDepth, resolve } from "../schema/resolve.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import { Datum } from "./datum.ts";
import { Place, qualify, uriOf } from "./place.ts";
import { isAbsolute, type PlainPath, plainPath } from "../selectors/plain_path.ts";
import { type Instruction, programOf } from "./program.ts";
import { attributeOf, hasOwnElement, rootOf } from "./root.ts";

/** How one record (the whole data, or an item) is written. A schema that contains itself gives a cycle of these. */
export class Layout {
  size = 0;
  datum!: Datum;
  program!: readonly Instruction[];
}

interface Context {
  readonly layout: Layout;
  /** Where `./name`, a key and a name from `.writer()` go. */
  readonly place: Place;
  /** Where a path `/name/…` goes, if anywhere. */
  readonly absolute: (steps: readonly string[]) => Destination | undefined;
  /** No object or array has moved the context yet, so `name` means `/name`. */
  readonly atTop: boolean;
  /** The keys from the record to here, and those from the top to the record. */
  readonly keys: readonly string[];
  readonly outerKeys: readonly string[];
  /** The objects around this place in the record. */
  readonly open: readonly Resolved[];
}

interface Destination {
  readonly from: Place;
  readonly steps: readonly string[];
  readonly attribute?: string | undefined;
}

type Key = string | undefined;

const layouts = /* @__PURE__ */ new WeakMap<Definition, { rootElement: Key; inElement: boolean; layout: Layout }>();

/** `inElement` says that the output goes into an element of the caller's, which may still take attributes. */
export function layoutOf(definition: Definition, rootElement: Key, inElement = false): Layout {
  let cached = layouts.get(definition);
  if (cached === undefined || cached.rootElement !== rootElement || cached.inElement !== inElement) {
    const layout = new Planner(inElement).top(resolve(definition), rootElement);
    layouts.set(definition, cached = { rootElement, inElement, layout });
  }
  return cached.layout;
}

class Planner {
  readonly #records = new Map<Resolved, Map<string, Layout>>();
  readonly #inElement: boolean;

  constructor(inElement: boolean) {
    this.#inElement = inElement;
  }

  top(definition: Resolved, rootElement: Key): Layout {
    const layout = new Layout();
    const document = new Place();
    const rootName = rootOf(definition, rootElement);
    const root = rootName === undefined ? undefined : Object.assign(document.add(rootName), { always: true });
    const absolute = (steps: readonly string[]): Destination => {
      // With no root element of its own, an object at the top is the root.
      const outermost = root ?? (namesElement(definition) ? document.content[0] as Place | undefined : undefined);
      if (outermost === undefined) return { from: document, steps };
      return { from: outermost, steps: steps[0] === outermost.name ? steps.slice(1) : steps };
    };
    const context = { layout, place: root ?? document, absolute, atTop: true, keys: [], outerKeys: [], open: [] };
    layout.datum = this.#value(definition, undefined, context);
    layout.program = programOf(document);
    return layout;
  }

  #value(definition: Resolved, key: Key, context: Context): Datum {
    checkSchemaDepth(context.keys.length + context.outerKeys.length);
    const datum = new Datum(definition, key, context.layout.size++);
    if (definition.kind === "array") this.#array(definition, datum, context);
    else if (context.open.includes(definition)) this.#recursion(definition, datum, context);
    else if (definition.kind === "object") {
      const place = this.#element(definition, destinationOf(definition, key, context), context);
      place.witness(datum.slot);
      const inner = { ...contextWithin(definition, place, context), open: [...context.open, definition] };
      datum.fields = definition.fields.map(([name, field]) =>
        this.#value(resolve(field, name), name, { ...inner, keys: [...context.keys, name] })
      );
    } else this.#scalar(definition, datum, context);
    return datum;
  }

  #scalar(definition: Resolved, { key, slot }: Datum, context: Context): void {
    const { writer: config = {}, kind } = definition;
    const { keys } = context;
    const destination = destinationOf(definition, key, context);
    if (destination.attribute === undefined) {
      const place = this.#element(definition, destination, context);
      if (place.name === "") throw unnamed(context);
      place.content.push({ type: kind === "raw" ? "raw" : config.cdata ? "cdata" : "text", slot, keys });
      return place.witness(slot);
    }
    const place = destination.from.descend(destination.steps);
    if (kind === "raw") throw cannotPlace(context, "x.raw() cannot be an attribute");
    if (place.name === "" && !this.#inElement) {
      throw cannotPlace(context, "an attribute needs an element; give the option rootElement");
    }
    const name = qualify(destination.attribute, config);
    if (place.attributes.some((other) => other.name === name)) {
      throw cannotPlace(context, `another field writes the attribute "${name}" of "${place.name}"`);
    }
    place.attributes.push({ name, uri: uriOf(config), slot, keys });
    place.witness(slot);
  }

  #element(definition: Resolved, { from, steps, attribute }: Destination, context: Context): Place {
    const config = definition.writer ?? {};
    if (attribute !== undefined) throw cannotPlace(context, "an object cannot be an attribute");
    if (steps.length === 0) return from.configure(config);
    const owner = definition.kind === "object" ? "object" : "scalar";
    const isTaken = (place: Place) =>
      config.element === undefined ? owner === "scalar" && place.owner === "scalar" : place.owner !== undefined;
    const place = from.descend(steps.slice(0, -1)).child(qualify(steps.at(-1)!, config), isTaken);
    if (place.owner !== "scalar") place.owner = owner;
    return place.configure(config);
  }

  #array(definition: Resolved & ArrayKind, { key, slot }: Datum, context: Context): void {
    const config = definition.writer ?? {};
    let item = resolve(definition.item);
    const own = hasOwnElement(item) ? item.writer! : undefined;
    let [parent, name, itemConfig] = [context.place, own?.element ?? "", { ...config, ...own }];
    if (own === undefined) {
      let attribute: Key;
      [parent, name, attribute] = repeated(definition, key, context);
      if (attribute !== undefined) item = { ...item, writer: { attribute } };
    } else if (config.element !== undefined) {
      parent = parent.add(config.element).configure(config);
      itemConfig = own;
    }
    const cdata = item.writer?.cdata ?? config.cdata;
    item = own ? { ...item, selector: undefined, writer: { cdata } } : { ...item, writer: { ...item.writer, cdata } };
    const names = [name, definition.selector && plainPath(definition.selector.expression)?.steps.at(-1)];
    const layout = this.#record(definition, item, name, itemConfig, context, names);
    parent.content.push({ type: "list", slot, keys: context.keys, layout });
    parent.witness(slot);
  }

  /** An object inside itself is written as a record of its own, like an array of one. */
  #recursion(definition: Resolved, datum: Datum, context: Context): void {
    const [parent, name] = repeated(definition, datum.key, context);
    const bare = { ...definition, selector: undefined, writer: undefined, effects: [] };
    const layout = this.#record(definition, bare, name, definition.writer ?? {}, context, []);
    parent.content.push({ type: "record", slot: datum.slot, keys: context.keys, layout });
    parent.witness(datum.slot);
  }

  /** A path that starts with one of `names` means the record's element. */
  #record(owner: Resolved, value: Resolved, name: string, config: XmlElementWriteConfig, outer: Context, names: Key[]) {
    const byName = this.#records.get(owner) ?? new Map<string, Layout>();
    this.#records.set(owner, byName);
    if (byName.has(name)) return byName.get(name)!;
    const layout = new Layout();
    byName.set(name, layout);
    const holder = new Place();
    const place = holder.add(name).configure(config);
    const isScalar = value.kind !== "object" && value.kind !== "array";
    const isOwn = value.selector === undefined && attributeOf(value.writer) === undefined;
    if (isScalar && isOwn) place.owner = "scalar";
    // An absent item keeps its position wherever an empty element reads back as absent.
    place.always = !isOwn || (isScalar && value.kind !== "string");
    layout.datum = this.#value(value, undefined, {
      layout,
      place,
      absolute: (steps) =>
        steps.length > 0 && names.includes(steps[0]) ? { from: place, steps: steps.slice(1) } : undefined,
      atTop: false,
      keys: [],
      outerKeys: [...outer.outerKeys, ...outer.keys, "*"],
      open: owner.kind === "object" ? [owner] : [],
    });
    if (value.selector === undefined) layout.datum.xpath = owner.selector?.source ?? name;
    layout.program = programOf(holder);
    return layout;
  }
}

/** The name comes from `.writer()`, else from a plain XPath, else from the key. */
function destinationOf(definition: Resolved, key: Key, context: Context): Destination {
  const { selector, writer: config, kind } = definition;
  const { place } = context;
  const attribute = attributeOf(config);
  if (attribute !== undefined) {
    return { from: place, steps: place.name === "" && config?.element ? [config.element] : [], attribute };
  }
  const path = selector && plainPath(selector.expression);
  if (config?.element !== undefined) {
    const isRoot = kind !== "array" && path?.steps.length === 1 && namesRoot(path, definition, key, context);
    return { from: place, steps: isRoot && config.element === place.name ? [] : [config.element] };
  }
  if (selector === undefined) return { from: place, steps: key === undefined || kind === "object" ? [] : [key] };
  if (path === undefined) throw unnamed(context, `the XPath ${selector.source} names no one place`);
  if (namesRoot(path, definition, key, context)) return { ...path, from: place, steps: path.steps.slice(1) };
  if (!isAbsolute(path, context.atTop)) return { ...path, from: place };
  const destination = context.absolute(path.steps);
  if (destination === undefined) throw unnamed(context, `the XPath ${selector.source} leaves its item`);
  // Items cannot be the root, as there is only one.
  if (kind === "array" && destination.steps.length === 0) return { ...path, from: destination.from };
  return { ...destination, attribute: path.attribute };
}

/** Whether the path starts with the root element, which is then not written twice. */
function namesRoot(path: PlainPath, { kind }: Resolved, key: Key, { atTop, place }: Context): boolean {
  if (!atTop || place.parent?.parent !== undefined || path.steps[0] !== place.name) return false;
  if (kind === "array" && path.steps.length === 1) return false;
  return isAbsolute(path, true) ||
    (path.start === "search" && (key === undefined || kind === "object" || path.steps.length > 1));
}

/** The parent and the name of an element that is written any number of times, and its attribute that is meant. */
function repeated(definition: Resolved, key: Key, context: Context): [parent: Place, name: string, attribute: Key] {
  const { from, steps, attribute } = destinationOf(definition, key, context);
  if (attribute !== undefined && (steps.length === 0 || definition.kind !== "array")) {
    throw cannotPlace(context, "an attribute cannot be repeated");
  }
  if (steps.length === 0) throw unnamed(context);
  return [from.descend(steps.slice(0, -1)), steps.at(-1)!, attribute];
}

/** A path that continues the object's own absolute one stays inside the object, whatever `.writer()` calls that. */
function contextWithin({ selector }: Resolved, place: Place, outer: Context): Context {
  if (selector === undefined) return { ...outer, place };
  const path = plainPath(selector.expression);
  const own = path && isAbsolute(path, outer.atTop) ? path.steps : [];
  const absolute = (steps: readonly string[]) =>
    own.length > 0 && own.every((name, i) => name === steps[i])
      ? { from: place, steps: steps.slice(own.length) }
      : outer.absolute(steps);
  return { ...outer, place, absolute, atTop: false };
}

function namesElement({ kind, selector, writer }: Resolved): boolean {
  if (kind !== "object") return false;
  return writer?.element !== undefined || (selector !== undefined && !!plainPath(selector.expression)?.steps.length);
}

function unnamed(context: Context, cause = "it has no name"): Error {
  return cannotPlace(context, `${cause}; name it with .writer({ element })`);
}

function cannotPlace({ keys, outerKeys }: Context, cause: string): Error {
  const path = [...outerKeys, ...keys];
  return cannotWrite(path.length > 0 ? `the field "${path.join(".")}"` : "the value", cause);
}
