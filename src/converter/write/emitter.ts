/** Runs the layouts over data, into a serialiser. */

import { printable } from "../../syntax/fault.ts";
import { setOwn } from "../../syntax/records.ts";
import { cannotWrite, XmlWriteError } from "../../writer/error.ts";
import type { Serializer } from "../../writer/serializer.ts";
import type { NamespaceDeclaration } from "../../writer/types.ts";
import { nameTest } from "../../xpath/expressions.ts";
import { type Invalid, join } from "../issues.ts";
import { checkCount } from "../values/range.ts";
import { anyFilled, type AttributePart, type Attributes, type ChildTypes, type PlannedElement } from "./element.ts";
import type { Layout } from "./layout.ts";
import type { Instruction } from "./program.ts";
import { checkRaw } from "./raw.ts";
import type { StartTag } from "./start_tag.ts";

/** Far deeper than any real document. Only data that contains itself gets this deep. */
const MAX_DEPTH = 1_000_000;

/** The items of one list, and how far the current one has been written. */
class ListCursor {
  readonly layout: Layout;
  /** Undefined for the whole data. */
  readonly list: Instruction | undefined;
  readonly slots: unknown[];
  items: readonly unknown[] | undefined = undefined;
  iterator: Iterator<unknown> | undefined = undefined;
  asyncIterator: AsyncIterator<unknown> | undefined = undefined;
  index = -1;
  item: unknown = undefined;
  /** The index of the next instruction of the current item. */
  position: number;

  constructor(layout: Layout, list: Instruction | undefined, source: unknown) {
    layout.complete?.();
    this.layout = layout;
    this.list = list;
    this.slots = new Array(layout.size).fill(undefined);
    this.position = layout.program.length;
    if (list === undefined || list.type === "single") this.items = [source];
    else if (Array.isArray(source)) this.items = source;
    else if (Symbol.asyncIterator in (source as object)) {
      this.asyncIterator = (source as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    } else this.iterator = (source as Iterable<unknown>)[Symbol.iterator]();
  }
}

export class Emitter {
  readonly #cursors: ListCursor[];
  readonly #streamed: boolean;
  #faults: Invalid | undefined = undefined;
  /** What is being written, for the message if that fails. */
  #current: Instruction | undefined = undefined;
  #onlyChecks = false;
  /** The `xmlns` attributes of each element that starts at `#outerDepth`. */
  #declarations: Record<string, string> | undefined = undefined;
  #outerDepth = -1;
  /** For each open element by its depth, once one of them has any. */
  #childTypes: (ChildTypes | undefined)[] | undefined = undefined;

  /** Streamed data may hold endless iterables, so with `streamed` the first bad item ends the checking. */
  constructor(layout: Layout, data: unknown, streamed: boolean) {
    this.#cursors = [new ListCursor(layout, undefined, data)];
    this.#streamed = streamed;
  }

  /** Declares namespaces on the outermost elements that are written. `depth` is above 0 inside a caller's element. */
  declaring(namespaces: readonly NamespaceDeclaration[], depth: number): this {
    this.#declarations = Object.fromEntries(
      namespaces.map(({ prefix, uri }) => [prefix ? `xmlns:${prefix}` : "xmlns", uri]),
    );
    this.#outerDepth = depth;
    return this;
  }

  /** Throws the issues of the data, and writes nothing. */
  check(xml: Serializer): void {
    this.#onlyChecks = true;
    this.run(xml, Infinity);
  }

  get done(): boolean {
    return this.#cursors.length === 0;
  }

  /** The async source whose next item `run` has stopped for. */
  get awaited(): AsyncIterator<unknown> | undefined {
    const cursor = this.#cursors[this.#cursors.length - 1];
    return cursor?.position === cursor?.layout.program.length ? cursor?.asyncIterator : undefined;
  }

  /**
   * Writes until the data ends, the next item must come from an async source, or the serialiser holds at least `budget`
   * bytes at the end of an item or the start of a list. After a fault it only checks the data, and at the end it
   * throws all the issues.
   */
  run(xml: Serializer, budget: number): void {
    const cursors = this.#cursors;
    try {
      while (cursors.length > 0) {
        const cursor = cursors[cursors.length - 1];
        if (cursor.position < cursor.layout.program.length) {
          this.#execute(cursor, xml);
          if (xml.length >= budget && !this.#onlyChecks) return;
        } else if (cursor.items !== undefined) {
          if (cursor.index + 1 < cursor.items.length) this.#load(cursor, cursor.items[cursor.index + 1]);
          else cursors.pop();
        } else if (cursor.iterator !== undefined) this.take(cursor.iterator.next());
        else return;
      }
    } catch (error) {
      throw error instanceof XmlWriteError && this.#current !== undefined ? this.#locate(error) : error;
    }
    if (this.#faults !== undefined) throw this.#faults.toError();
  }

  /** Takes what the innermost list's iterator gave. */
  take(result: IteratorResult<unknown>): void {
    const cursor = this.#cursors[this.#cursors.length - 1];
    const count = cursor.index + (result.done ? 1 : 2);
    const range = cursor.layout.count;
    const fault = range && (result.done || count > range.max!) ? checkCount(count, range) : undefined;
    if (result.done) this.#cursors.pop();
    else if (fault === undefined) return this.#load(cursor, result.value);
    if (fault !== undefined) throw fault.under(this.#path(cursor.list!.keys, cursor)).toError();
  }

  /** Ends the iterators that were started. Their errors are ignored, since the original fault is the one to report. */
  async release(): Promise<void> {
    for (const { iterator, asyncIterator } of this.#cursors.splice(0).reverse()) {
      try {
        await (iterator ?? asyncIterator)?.return?.();
      } catch { /* See above. */ }
    }
  }

  #load(cursor: ListCursor, value: unknown): void {
    cursor.index++;
    cursor.item = value;
    cursor.position = 0;
    const fault = cursor.layout.collect(value, cursor.slots, this.#streamed);
    if (fault !== undefined) this.#report(fault, []);
  }

  /** Runs the item's program to its end, or up to a list. */
  #execute(cursor: ListCursor, xml: Serializer): void {
    const { slots, layout: { program } } = cursor;
    for (let position = cursor.position; position < program.length;) {
      const instruction = this.#current = program[position++];
      const value = slots[instruction.slot];
      if (instruction.layout !== undefined) {
        if (value === undefined) continue;
        cursor.position = position;
        this.#current = undefined;
        return this.#enter(instruction, value);
      }
      if (this.#onlyChecks) continue;
      const { element } = instruction;
      if (instruction.type === "leaf") {
        if (value !== undefined) xml.element(element.name, this.#added(element, xml), value as string);
      } else if (instruction.type === "start") {
        if (anyFilled(instruction.triggers, slots)) {
          start(instruction, slots, this.#added(element, xml), xml);
          const types = element.childTypesSlot && slots[element.childTypesSlot];
          if (types || this.#childTypes) (this.#childTypes ??= [])[xml.depth] = types as ChildTypes | undefined;
        } else position = instruction.next;
      } else if (instruction.type === "end") xml.endElement(closesItself(instruction, slots));
      else if (instruction.type === "next") position = nextChild(instruction, value as string[] | undefined);
      else if (instruction.type === "mixed") keepUnindented(instruction, slots, xml);
      else if (value !== undefined) this.#text(instruction, value as string, slots, xml);
    }
    cursor.position = program.length;
    this.#current = undefined;
  }

  /** The attributes that an element gets from outside its own layout. */
  #added({ name }: PlannedElement, xml: Serializer): Attributes | undefined {
    return xml.depth === this.#outerDepth ? { ...this.#declarations } : this.#childTypes?.[xml.depth]?.(name);
  }

  #enter(list: Instruction, source: unknown): void {
    if (this.#cursors.length > MAX_DEPTH) throw new XmlWriteError("Cannot write the data: it contains itself");
    this.#cursors.push(new ListCursor(list.layout!, list, source));
  }

  #text(instruction: Instruction, text: string, slots: readonly unknown[], xml: Serializer): void {
    const { type, keys, attribute, selfClosing } = instruction;
    if (attribute !== undefined) return addAttribute(nameOf(attribute, slots), attribute.uri, text, xml);
    if (instruction.element?.raw) {
      const fitted = checkRaw(text, xml) ?? instruction.element.raw.fit(text, xml);
      return typeof fitted === "string" ? xml.raw(fitted) : this.#report(fitted, keys);
    }
    if (text === "" && (type !== "cdata" || selfClosing)) return;
    if (type === "text") return xml.text(text);
    if (type === "cdata") return xml.cdata(text);
    const fault = checkRaw(text, xml);
    if (fault !== undefined) return this.#report(fault, keys);
    // After text that ends in "]]", a ">" would make the end of a CDATA section.
    xml.raw(instruction.followsText ? text.replace(/^(\]?)>/, "$1&gt;") : text);
  }

  #report(fault: Invalid, keys: readonly string[]): void {
    this.#faults = join(this.#faults, this.#faults?.isFull ? fault : fault.under(this.#path(keys)));
    this.#onlyChecks = true;
    if (this.#streamed) throw this.#faults.toError();
  }

  #locate(error: XmlWriteError): XmlWriteError {
    const path = this.#path(this.#current!.keys);
    return path.length === 0
      ? error
      : new XmlWriteError(`${error.message} (at ${printable(path.join("."))})`, { cause: error, code: error.code });
  }

  #path(keys: readonly string[], without?: ListCursor): string[] {
    const outer = this.#cursors.filter((cursor) => cursor !== without).flatMap(({ layout, list, index, item }) =>
      list === undefined || list.type === "single"
        ? (list ?? layout).keys
        : [...list.keys, list.type === "entries" ? (item as string[])[0] : String(index)]
    );
    return outer.concat(keys);
  }
}

function nameOf({ name, nameSlot }: PlannedElement | AttributePart, slots: readonly unknown[]): string {
  return nameSlot === undefined ? name : slots[nameSlot] as string;
}

function closesItself({ selfClosing, element: { nilSlot } }: Instruction, slots: readonly unknown[]): boolean {
  return selfClosing || (nilSlot !== undefined && slots[nilSlot] !== undefined);
}

/** `keys` are those that have yet to be written, last first. */
function nextChild({ starts, next }: Instruction, keys: string[] = []): number {
  while (keys.length > 0) {
    const start = starts!.get(keys.pop()!);
    if (start !== undefined) return start;
  }
  return next;
}

/** In mixed content, indentation would be read back as text. Writing any text, even empty, turns indentation off. */
function keepUnindented(mixed: Instruction, slots: readonly unknown[], xml: Serializer): void {
  if (xml.prettyPrint && anyFilled(mixed.triggers, slots)) xml.text("");
}

/** Adds an attribute to the start tag that the caller's writer has open. */
function addAttribute(name: string, uri: string | undefined, value: string, xml: Serializer): void {
  const { prefix } = nameTest(name);
  if (uri && prefix === "") {
    throw cannotWrite(`attribute "${name}"`, "give its namespace a prefix", "invalid_namespace");
  }
  if (uri && xml.uriOf(prefix) !== uri) xml.namespace(prefix, uri);
  xml.attribute(name, value);
}

function start(
  { element, isPlain }: Instruction,
  slots: readonly unknown[],
  attributes: Attributes | undefined,
  xml: Serializer,
): void {
  const { uri, comment, attributes: parts, typeSlot } = element;
  const type = typeSlot === undefined ? undefined : slots[typeSlot] as Attributes | undefined;
  if (type !== undefined) attributes = { ...attributes, ...type };
  if (isPlain && attributes === undefined) {
    xml.startElement(nameOf(element, slots));
    for (let i = 0; i < parts.length; i++) {
      const value = parts[i].fixed ?? slots[parts[i].slot] as string | undefined;
      if (value !== undefined) xml.attribute(parts[i].name, value);
    }
    return;
  }
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    const value = part.fixed ?? slots[part.slot] as string | undefined;
    if (value !== undefined) {
      setOwn<Attributes[string]>(
        attributes ??= {},
        part.name,
        part.uri === undefined ? value : { value, uri: part.uri },
      );
    }
  }
  if (element.tagSlot !== undefined) {
    attributes = { ...attributes, ...(slots[element.tagSlot] as StartTag).attributes };
    if (attributes.xmlns === (xml.uriOf("") ?? "")) delete attributes.xmlns;
  }
  xml.startElement(nameOf(element, slots), { uri, comment, attributes });
}
