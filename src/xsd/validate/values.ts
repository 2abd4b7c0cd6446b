/** Checks the values of a document, and keeps track of those that are IDs or refer to one: Part 1, section 3.15.5. */
import type { Prefixes } from "../../reading/prefixes.ts";
import { quote } from "../../syntax/fault.ts";
import { detach } from "../../syntax/text_builder.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { Items, SimpleType, Value, ValueConstraint } from "../components.ts";
import { KeyTable } from "../identity/key_table.ts";
import { References } from "../identity/references.ts";
import { RECORDED } from "../simple/quick_check.ts";
import { keyOf, Mismatch, parseValue } from "../simple/values.ts";
import type { ElementFrame } from "./frames.ts";
import type { Issues } from "./issues.ts";

/**
 * In each method, `attribute` is the token of the attribute with the value. Without it, the value is an element's text.
 */
export class Values {
  readonly #reader: TapeReader;
  readonly #issues: Issues;
  readonly #prefixes: Prefixes;
  /** The line of each ID. */
  #ids: KeyTable | undefined = undefined;
  /** What has referred to an ID before it came. */
  #references: References | undefined = undefined;

  constructor(reader: TapeReader, issues: Issues, prefixes: Prefixes) {
    this.#reader = reader;
    this.#issues = issues;
    this.#prefixes = prefixes;
  }

  /** The value of a text in the document; undefined if it is not valid. */
  check(
    type: SimpleType,
    text: string,
    constraint: ValueConstraint | undefined,
    frame: ElementFrame,
    attribute?: number,
  ): Value | undefined {
    // A list's items may be parsed again once the element has ended, so they keep the prefixes of this place.
    const { inScope, resolve } = this.#prefixes;
    let value = parseValue(type, text, type.primitive ? resolve : (prefix) => inScope.uriOf(prefix));
    if (constraint?.fixed && (value instanceof Mismatch || !equalsFixed(value, type, constraint))) {
      value = value instanceof Mismatch && text === constraint.text ? value : notFixed(constraint, text);
    }
    return this.#accept(value, frame, attribute);
  }

  /** The value of a default, which an `xsi:type` may have made invalid. */
  supply(type: SimpleType, { text, resolve }: ValueConstraint, frame: ElementFrame): Value | undefined {
    return this.#accept(parseValue(type, text, resolve), frame, undefined);
  }

  refuse(mismatch: Mismatch, frame: ElementFrame, attribute?: number): undefined {
    this.#issues.add("invalid_value", frame, () => {
      const holder = attribute === undefined
        ? `the element ${quote(frame.qname)}`
        : `the attribute ${quote(this.#reader.tape.name(attribute).qname)}`;
      return `Expected ${mismatch.expected()} in ${holder}, but found ${mismatch.found()}`;
    }, attribute);
  }

  /** Called when a root element ends. Reports references to IDs that never came, and forgets the IDs. */
  finish(): void {
    for (const { key, spot } of this.#references?.unresolved(this.#ids) ?? []) {
      const message = () => `Expected the ID of an element in this document, but none has the ID ${quote(key)}`;
      this.#issues.addAt("unknown_id", () => spot, message);
    }
    this.#ids = this.#references = undefined;
  }

  #accept(value: Value | Mismatch, frame: ElementFrame, attribute: number | undefined): Value | undefined {
    if (value instanceof Mismatch) return this.refuse(value, frame, attribute);
    const { item } = value.type;
    if (item === undefined) this.#record(value, frame, attribute);
    else if (item.members !== undefined || RECORDED.includes(item.builtIn)) {
      for (const each of value.data as Items) this.#record(each, frame, attribute);
    }
    return value;
  }

  #record({ type, text }: Value, frame: ElementFrame, attribute: number | undefined): void {
    if (type.builtIn === "ID") this.#recordId(text, frame, attribute);
    else if (type.builtIn === "IDREF" && !this.#ids?.get(text)) {
      const spot = this.#issues.spotOf(frame, attribute);
      (this.#references ??= new References()).add({ key: detach(text), spot, texts: [] }, this.#ids);
    } else if (type.builtIn === "ENTITY" && !mayBeUnparsedEntity(this.#reader, text)) {
      this.refuse(
        new Mismatch(() => "the name of an entity that the DOCTYPE declares with NDATA", text),
        frame,
        attribute,
      );
    }
  }

  #recordId(id: string, frame: ElementFrame, attribute: number | undefined): void {
    const line = (this.#ids ??= new KeyTable()).add(detach(id), this.#issues.positionOf(frame, attribute).line);
    if (line === undefined) return;
    const message = () => `The ID ${quote(id)} must be unique, but is already used on line ${line}`;
    this.#issues.add("duplicate_id", frame, message, attribute);
  }
}

export function notFixed(constraint: ValueConstraint, text: string): Mismatch {
  return new Mismatch(() => `the fixed value ${quote(constraint.text)}`, text);
}

/**
 * The fixed value is parsed again with `type`, which differs from the declared type if the element has an `xsi:type`.
 */
function equalsFixed(value: Value, type: SimpleType, { text, resolve }: ValueConstraint): boolean {
  const fixed = parseValue(type, text, resolve);
  return !(fixed instanceof Mismatch) && keyOf(fixed) === keyOf(value);
}

/** Whether the DTD declares this entity with NDATA, or may do so in a part that was not read. */
function mayBeUnparsedEntity({ state: { entities } }: TapeReader, name: string): boolean {
  return entities.declared.get(name)?.unparsed ?? entities.mayBeUndeclared;
}
