/** `x`, where every schema starts. */

import { cannotMake, cannotUse } from "../../syntax/advice.ts";
import { show } from "../issues.ts";
import { BASE64 } from "../kinds/base64.ts";
import { BIGINT } from "../kinds/bigint.ts";
import { BOOLEAN } from "../kinds/boolean.ts";
import { choiceKind } from "../kinds/choice/mod.ts";
import { enumKind } from "../kinds/enum.ts";
import { rawKind } from "../kinds/raw.ts";
import { recordKind } from "../kinds/record.ts";
import { type Definition, definitionFor, definitionOf, isShape, partOf } from "./definition.ts";
import { asBranches, checkSpellings, documentSettings } from "./document.ts";
import type { DocumentData } from "./write_data.ts";
import {
  XmlDateSchema,
  XmlDecimalSchema,
  XmlNumberSchema,
  XmlObjectSchema,
  type XmlObjectShape,
  XmlStringSchema,
} from "./classes.ts";
import type { XmlChoiceOptions, XmlDocumentOptions, XmlObjectOptions } from "./options.ts";
import { derive, PlainSchema, XmlArraySchema, type XmlSchema } from "./schema.ts";

/** The type of `x`. A field with no XPath reads the child element, or else the attribute, that is named as its key. */
export class XmlBuilder {
  /** A whole document whose root holds the items of an array, which it can stream. */
  document<T extends XmlSchema<unknown, unknown>>(
    root: string,
    content: XmlArraySchema<T>,
    options?: XmlDocumentOptions,
  ): XmlArraySchema<XmlSchema<T["_output"], DocumentData<T["_input"]>>>;
  /** A whole document whose root is read by any schema. */
  document<T extends XmlSchema<unknown, unknown>>(
    root: string,
    content: T,
    options?: XmlDocumentOptions,
  ): XmlSchema<T["_output"], DocumentData<T["_input"]>>;
  /** A whole document with these fields in its root. Any other root is an issue, and so is a value that is missing. */
  document<T extends XmlObjectShape>(
    root: string,
    content: T,
    options?: XmlDocumentOptions,
  ): XmlSchema<XmlObjectSchema<T>["_output"], DocumentData<XmlObjectSchema<T>["_input"]>>;
  document(root: string, content: object, options: XmlDocumentOptions = {}): object {
    checkOptions("x.document()", options, ["namespaces", "exact"], " } and { ");
    const document = { ...documentSettings(root, options.namespaces), exact: options.exact };
    const schema = isShape(content) ? new XmlObjectSchema(content as XmlObjectShape) : content;
    checkSpellings(partOf(schema, "the content of the document"), document, false);
    const derived = derive(schema, { document });
    return derived instanceof XmlArraySchema ? derived : Object.assign(derived, NO_STREAMS);
  }

  /** Text, exactly as it stands; `""` if it is absent. */
  string(xpath?: string): XmlStringSchema {
    return new XmlStringSchema(xpath === undefined ? {} : { xpath });
  }

  /** A decimal with optional sign and exponent, `INF`, `-INF` or `NaN`; `NaN` if it is absent. */
  number(xpath?: string): XmlNumberSchema {
    return new XmlNumberSchema(xpath === undefined ? {} : { xpath });
  }

  /** A decimal with no exponent, kept as a string so that `12.50` stays exact. */
  decimal(xpath?: string): XmlDecimalSchema {
    return new XmlDecimalSchema(xpath);
  }

  /** `true`, `false`, `1` or `0`. */
  boolean(xpath?: string): XmlSchema<boolean> {
    return new PlainSchema(definitionFor(BOOLEAN, xpath));
  }

  /** An integer of any size. */
  bigint(xpath?: string): XmlSchema<bigint> {
    return new PlainSchema(definitionFor(BIGINT, xpath));
  }

  /** A date in ISO 8601 or RFC 822 form. With no zone it is in UTC. */
  date(xpath?: string): XmlDateSchema {
    return new XmlDateSchema(xpath);
  }

  /** One of the given strings. */
  enum<const T extends readonly string[]>(values: T, xpath?: string): XmlSchema<T[number]> {
    if (!Array.isArray(values) || values.length === 0 || values.some((value) => typeof value !== "string")) {
      throw cannotMake("an enum", "it needs an array of at least one string");
    }
    return new PlainSchema(definitionFor(enumKind(values), xpath));
  }

  /** Bytes, written as base64. */
  base64(xpath?: string): XmlSchema<Uint8Array> {
    return new PlainSchema(definitionFor(BASE64, xpath));
  }

  /** The content of an element as XML, with the namespace declarations that it needs. `outer` includes its own tags. */
  raw(xpath?: string, options: { outer?: boolean } = {}): XmlSchema<string> {
    checkOptions("x.raw()", options, ["outer"]);
    return new PlainSchema(definitionFor(rawKind(options.outer), xpath));
  }

  /** An object with these fields. A string for `options` is its XPath; with none it reads its context node. */
  object<T extends XmlObjectShape>(shape: T, options?: XmlObjectOptions | string): XmlObjectSchema<T> {
    return new XmlObjectSchema(shape, typeof options === "string" ? { xpath: options } : options);
  }

  /** An array with one item for each node that `xpath` selects. */
  array<T extends XmlSchema<unknown, unknown>>(element: T, xpath?: string): XmlArraySchema<T> {
    return new XmlArraySchema(element, xpath);
  }

  /** One of these schemas, as `{ kind, value }`. The element's name chooses, or else the string of the XPath `by`. Among documents, the root does. */
  choice<T extends XmlObjectShape>(branches: T, options: XmlChoiceOptions = {}): XmlSchema<
    { [K in keyof T]: { kind: `${K & (string | number)}`; value: T[K]["_output"] } }[keyof T],
    { [K in keyof T]: { kind: `${K & (string | number)}`; value: T[K]["_input"] } }[keyof T]
  > {
    if (!isShape(branches)) throw cannotMake("a choice", "it needs an object of schemas, by their names");
    checkOptions("x.choice()", options, ["by", "xpath"]);
    const all = Object.entries(branches);
    const areDocuments = (options.by ?? options.xpath) === undefined &&
      all.every(([key, each]) => definitionOf(each, `the choice "${key}"`).document);
    const parts = new Map(
      all.map(([key, each]) => [key, (areDocuments ? definitionOf : partOf)(each, `the choice "${key}"`)]),
    );
    const choice = definitionFor(choiceKind(parts, options.by), options.xpath);
    return new PlainSchema(areDocuments ? { ...choice, documents: asBranches(parts) } : choice);
  }

  /** An object with an entry for each node that `xpath` selects. The string of `keyXPath` there is the entry's key. */
  record<T extends XmlSchema<unknown, unknown>>(
    keyXPath: string,
    value: T,
    xpath?: string,
  ): XmlSchema<Record<string, T["_output"]>, Record<string, T["_input"]>> {
    return new PlainSchema(definitionFor(recordKind(keyXPath, partOf(value, "the record's value")), xpath));
  }

  /** A schema that is looked up at first use, so that it can contain itself. */
  lazy<T extends XmlSchema<unknown, unknown>>(get: () => T, xpath?: string): XmlSchema<T["_output"], T["_input"]> {
    return new PlainSchema(definitionFor({ shape: "lazy", get: () => once(get) }, xpath));
  }
}

function refuseStream(): never {
  throw new TypeError(
    "Cannot stream a document whose content is no array: give it the records alone, " +
      'as in x.document("feed", entry.array("entry")), or use parse()',
  );
}

/** TypeScript does not offer these, but in JavaScript a call would only be told that they are no functions. */
const NO_STREAMS = { stream: refuseStream, streamSync: refuseStream, transformStream: refuseStream };

/** A misspelt option would change what is read, and nothing would say so. */
export function checkOptions(method: string, options: unknown, known: readonly string[], joint = ", "): void {
  const stray = isShape(options) ? Object.keys(options as object).find((key) => !known.includes(key)) : options;
  if (stray === undefined) return;
  throw cannotUse(`${show(stray)} in the options of ${method}`, `they are { ${known.join(joint)} }`);
}

const looked = /* @__PURE__ */ new WeakMap<() => unknown, Definition>();

/** Calls each getter only once, so that the schema is finite even if the getter builds a new schema that names it. */
function once(get: () => unknown): Definition {
  if (!looked.has(get)) looked.set(get, partOf(get(), "x.lazy()'s result"));
  return looked.get(get)!;
}

/**
 * Makes schemas.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * const ferry = x.document("ferry", { to: x.string("@to"), leaves: x.date(), decks: x.number().optional() });
 * const xml = '<ferry to="Visby"><leaves>2031-05-04T07:30:00Z</leaves></ferry>';
 * console.log(ferry.parseSync(xml).leaves.getUTCHours()); // 7
 * ```
 */
export const x: XmlBuilder = /* @__PURE__ */ new XmlBuilder();
