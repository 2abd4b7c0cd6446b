/** Runs the layouts over data, into a serialiser. */

import { setOwn } from "../../syntax/records.ts";
import { cannotWrite, XmlWriteError } from "../../writer/error.ts";
import type { Serializer } from "../../writer/serializer.ts";
import type { NamespaceDeclaration, XmlAttribute } from "../../writer/types.ts";
import { type Invalid, join } from "../issues.ts";
import type { Layout } from "./layout.ts";
import { anyFilled, type Instruction } from "./program.ts";
import { checkRaw } from "./raw.ts";

/** Far deeper than any real document. Only data that contains itself gets this deep. */
const MAX_DEPTH = 1_000_000;

/** The records of one list, and how far the current one has been written. */
class Frame {
  readonly layout: Layout;
  /** Undefined for the whole data. */
  readonly list: Instruction | undefined;
  readonly slots: unknown[];
  items: readonly unknown[] | undefined = undefined;
  iterator: Iterator<unknown> | undefined = undefined;
  asyncIterator: AsyncIterator<unknown> | undefined = undefined;
  index = -1;
  item: unknown = undefined;
  counter: number;

  constructor(layout: Layout, list: Instruction | undefined, source: unknown) {
    this.layout = layout;
    this.list = list;
    this.slots = new Array(layout.size).fill(undefined);
    this.counter = layout.program.length;
    if (list?.type !== "list") this.items = [source];
    else if (Array.isArray(source)) this.items = source;
    else if (Symbol.asyncIterator in (source as object)) {
      this.asyncIterator = (source as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    } else this.iterator = (source as Iterable<unknown>)[Symbol.iterator]();
  }
}

export class Emitter {
  readonly #frames: Frame[];
  readonly #streamed: boolean;
  #faults: Invalid | undefined = undefined;
  /** What is being written, for the message if that fails. */
  #current: Instruction | undefined = undefined;
  /** Nothing more is written: the data is only checked. */
  #isMute = false;
  /** The `xmlns` attributes of each element that starts at `#outerDepth`. */
  #declarations: Record<string, string> | undefined = undefined;
  #outerDepth = -1;

  /** Streamed data may hold endless iterables, so with `streamed` the first bad record ends the checking. */
  constructor(layout: Layout, data: unknown, streamed: boolean) {
    this.#frames = [new Frame(layout, undefined, data)];
    this.#streamed = streamed;
  }

  /** Declares namespaces on the outermost elements that are written. `depth` is above 0 inside a caller's element. */
  declaring(namespaces: readonly NamespaceDeclaration[] | undefined, depth: number): this {
    if (namespaces === undefined) return this;
    this.#declarations = Object.fromEntries(
      namespaces.map(({ prefix, uri }) => [prefix ? `xmlns:${prefix}` : "xmlns", uri]),
    );
    this.#outerDepth = depth;
    return this;
  }

  /** Throws the issues of the data, and writes nothing. */
  check(xml: Serializer): void {
    this.#isMute = true;
    this.run(xml, Infinity);
  }

  get done(): boolean {
    return this.#frames.length === 0;
  }

  /** The async source whose next item `run` has stopped for. */
  get awaited(): AsyncIterator<unknown> | undefined {
    const frame = this.#frames[this.#frames.length - 1];
    return frame?.counter === frame?.layout.program.length ? frame?.asyncIterator : undefined;
  }

  /**
   * Writes until the data ends, the next item must come from an async source, or the serialiser holds at least `budget`
   * bytes at the end of a record or the start of a list. After a fault it only checks the data, and at the end it
   * throws all the issues.
   */
  run(xml: Serializer, budget: number): void {
    const frames = this.#frames;
    try {
      while (frames.length > 0) {
        const frame = frames[frames.length - 1];
        if (frame.counter < frame.layout.program.length) {
          this.#execute(frame, xml);
          if (xml.length >= budget && !this.#isMute) return;
        } else if (frame.items !== undefined) {
          if (frame.index + 1 < frame.items.length) this.#load(frame, frame.items[frame.index + 1]);
          else frames.pop();
        } else if (frame.iterator !== undefined) this.take(frame.iterator.next());
        else return;
      }
    } catch (error) {
      throw error instanceof XmlWriteError && this.#current !== undefined ? this.#locate(error) : error;
    }
    if (this.#faults !== undefined) throw this.#faults.toError();
  }

  /** Takes what the innermost list's iterator gave. */
  take(result: IteratorResult<unknown>): void {
    if (result.done) this.#frames.pop();
    else this.#load(this.#frames[this.#frames.length - 1], result.value);
  }

  /** Ends the iterators that were started. Their errors are ignored, since the original fault is the one to report. */
  async release(): Promise<void> {
    for (const { iterator, asyncIterator } of this.#frames.splice(0).reverse()) {
      try {
        await (iterator ?? asyncIterator)?.return?.();
      } catch { /* See above. */ }
    }
  }

  #load(frame: Frame, value: unknown): void {
    frame.index++;
    frame.item = value;
    frame.counter = 0;
    const fault = frame.layout.collect(value, frame.slots, this.#streamed);
    if (fault !== undefined) this.#report(fault, []);
  }

  /** Runs the record's program to its end, or up to a list. */
  #execute(frame: Frame, xml: Serializer): void {
    const { slots, layout: { program } } = frame;
    for (let counter = frame.counter; counter < program.length;) {
      const instruction = this.#current = program[counter++];
      const value = slots[instruction.slot];
      if (instruction.layout !== undefined) {
        if (value === undefined) continue;
        frame.counter = counter;
        this.#current = undefined;
        return this.#enter(instruction, value);
      }
      if (this.#isMute) continue;
      if (instruction.type === "leaf") {
        if (value !== undefined) xml.element(instruction.name, this.#declared(xml), value as string);
      } else if (instruction.type === "start") {
        if (anyFilled(instruction.triggers, slots)) start(instruction, slots, this.#declared(xml), xml);
        else counter = instruction.next;
      } else if (instruction.type === "end") xml.endElement(closesItself(instruction, slots));
      else if (instruction.type === "mixed") keepUnindented(instruction, slots, xml);
      else if (value !== undefined) this.#text(instruction, value as string, slots, xml);
    }
    frame.counter = program.length;
    this.#current = undefined;
  }

  #declared(xml: Serializer): Record<string, string> | undefined {
    return xml.depth === this.#outerDepth ? { ...this.#declarations } : undefined;
  }

  #enter(list: Instruction, source: unknown): void {
    if (this.#frames.length > MAX_DEPTH) throw new XmlWriteError("Cannot write the data: it contains itself");
    this.#frames.push(new Frame(list.layout!, list, source));
  }

  #text(instruction: Instruction, text: string, slots: readonly unknown[], xml: Serializer): void {
    const { type, keys, selfClosing } = instruction;
    if (type === "attribute") return addAttribute(nameOf(instruction, slots), instruction.uri, text, xml);
    if (text === "" && (type !== "cdata" || selfClosing)) return;
    if (type === "text") return xml.text(text);
    if (type === "cdata") return xml.cdata(text);
    const fault = checkRaw(text, (prefix) => xml.uriOf(prefix), xml.refersToControls);
    if (fault !== undefined) return this.#report(fault, keys);
    // After text that ends in "]]", a ">" would make the end of a CDATA section.
    xml.raw(instruction.followsText ? text.replace(/^(\]?)>/, "$1&gt;") : text);
  }

  #report(fault: Invalid, keys: readonly string[]): void {
    if (!this.#faults?.isFull) {
      const path = this.#path(keys).reverse();
      for (const issue of fault.issues) issue.path = issue.path.concat(path);
    }
    this.#faults = join(this.#faults, fault);
    this.#isMute = true;
    if (this.#streamed) throw this.#faults.toError();
  }

  #locate(error: XmlWriteError): XmlWriteError {
    const path = this.#path(this.#current!.keys);
    return path.length === 0 ? error : new XmlWriteError(`${error.message} (at ${path.join(".")})`, { cause: error });
  }

  #path(keys: readonly string[]): string[] {
    const outer = this.#frames.flatMap(({ list, index, item }) =>
      list?.type === "list" ? [...list.keys, list.keyOf?.(item) ?? String(index)] : list?.keys ?? []
    );
    return outer.concat(keys);
  }
}

function nameOf({ name, nameSlot }: Instruction, slots: readonly unknown[]): string {
  return nameSlot === undefined ? name : slots[nameSlot] as string;
}

function closesItself({ selfClosing, nilSlot }: Instruction, slots: readonly unknown[]): boolean {
  return selfClosing || (nilSlot !== undefined && slots[nilSlot] !== undefined);
}

/** In mixed content, indentation would be read back as text. Writing any text, even empty, turns indentation off. */
function keepUnindented(mixed: Instruction, slots: readonly unknown[], xml: Serializer): void {
  if (xml.prettyPrint && anyFilled(mixed.triggers, slots)) xml.text("");
}

/** Adds an attribute to the start tag that the caller's writer has open. */
function addAttribute(name: string, uri: string | undefined, value: string, xml: Serializer): void {
  const prefix = name.slice(0, Math.max(name.indexOf(":"), 0));
  if (uri && prefix === "") throw cannotWrite(`attribute "${name}"`, "give its namespace a prefix");
  if (uri && xml.uriOf(prefix) !== uri) xml.namespace(prefix, uri);
  xml.attribute(name, value);
}

function start(
  instruction: Instruction,
  slots: readonly unknown[],
  attributes: Record<string, string | XmlAttribute> | undefined,
  xml: Serializer,
): void {
  const { uri, comment, attributes: parts } = instruction;
  if (instruction.isPlain && attributes === undefined) {
    xml.startElement(nameOf(instruction, slots));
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
      setOwn(attributes ??= {}, part.name, part.uri === undefined ? value : { value, uri: part.uri });
    }
  }
  xml.startElement(nameOf(instruction, slots), { uri, comment, attributes });
}
