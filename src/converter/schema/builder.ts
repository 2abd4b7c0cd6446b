/** `x`, where every schema starts. */

import { type Definition, definitionFor, definitionOf } from "./definition.ts";
import { XmlNumberSchema, XmlObjectSchema, type XmlObjectShape, XmlStringSchema } from "./classes.ts";
import type { XmlObjectOptions } from "./options.ts";
import { PlainSchema, XmlArraySchema, type XmlSchema } from "./schema.ts";

/** The type of `x`. A field with no XPath reads the child element, or else the attribute, that is named as its key. */
export class XmlBuilder {
  /** Text, exactly as it stands; `""` if it is absent. */
  string(xpath?: string): XmlStringSchema {
    return new XmlStringSchema(xpath === undefined ? {} : { xpath });
  }

  /** A decimal with optional sign and exponent, `INF`, `-INF` or `NaN`; `NaN` if it is absent. */
  number(xpath?: string): XmlNumberSchema {
    return new XmlNumberSchema(xpath === undefined ? {} : { xpath });
  }

  /** `true`, `false`, `1` or `0`. */
  boolean(xpath?: string): XmlSchema<boolean> {
    return new PlainSchema(definitionFor({ kind: "boolean" }, xpath));
  }

  /** An integer of any size. */
  bigint(xpath?: string): XmlSchema<bigint> {
    return new PlainSchema(definitionFor({ kind: "bigint" }, xpath));
  }

  /** A date in ISO 8601 or RFC 822 form. With no zone it is in UTC. */
  date(xpath?: string): XmlSchema<Date> {
    return new PlainSchema(definitionFor({ kind: "date" }, xpath));
  }

  /** One of the given strings. */
  enum<const T extends readonly string[]>(values: T, xpath?: string): XmlSchema<T[number]> {
    if (!Array.isArray(values) || values.length === 0 || values.some((value) => typeof value !== "string")) {
      throw new TypeError("Cannot make an enum: it needs an array of at least one string");
    }
    return new PlainSchema(definitionFor({ kind: "enum", values: [...values] }, xpath));
  }

  /** The content of an element as XML, with the namespace declarations that it needs. */
  raw(xpath?: string): XmlSchema<string> {
    return new PlainSchema(definitionFor({ kind: "raw" }, xpath));
  }

  /** An object with these fields. A string for `options` is its XPath; with none it reads its context node. */
  object<T extends XmlObjectShape>(shape: T, options?: XmlObjectOptions | string): XmlObjectSchema<T> {
    return new XmlObjectSchema(shape, typeof options === "string" ? { xpath: options } : options);
  }

  /** An array with one item for each node that `xpath` selects. */
  array<T extends XmlSchema<unknown, unknown>>(element: T, xpath?: string): XmlArraySchema<T> {
    return new XmlArraySchema(element, xpath);
  }

  /** A schema that is looked up at first use, so that it can contain itself. */
  lazy<T extends XmlSchema<unknown, unknown>>(get: () => T, xpath?: string): XmlSchema<T["_output"], T["_input"]> {
    return new PlainSchema(definitionFor({ kind: "lazy", get: () => once(get) }, xpath));
  }
}

const looked = /* @__PURE__ */ new WeakMap<() => unknown, Definition>();

/** A function that makes its schema, and names itself in it, still gives a finite one. */
function once(get: () => unknown): Definition {
  if (!looked.has(get)) looked.set(get, definitionOf(get(), "x.lazy()'s result"));
  return looked.get(get)!;
}

/**
 * Makes schemas.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * const ferry = x.object({ to: x.string("@to"), leaves: x.date(), decks: x.number().optional() });
 * const xml = '<ferry to="Visby"><leaves>2031-05-04T07:30:00Z</leaves></ferry>';
 * console.log(ferry.parseSync(xml).leaves.getUTCHours()); // 7
 * ```
 */
export const x: XmlBuilder = /* @__PURE__ */ new XmlBuilder();
