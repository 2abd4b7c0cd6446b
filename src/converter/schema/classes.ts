/** The schemas that have options, and the guards that tell the classes apart. */

import { cannotUse } from "../../syntax/advice.ts";
import { define, definitionFor, definitionOf, isShape, partOf } from "./definition.ts";
import { dateKind, WRITERS_BY_FORMAT } from "../kinds/date.ts";
import { decimalKind, type DecimalLimits } from "../kinds/decimal.ts";
import type { Kind } from "../kinds/kind.ts";
import { numberKind } from "../kinds/number.ts";
import { type Fields, objectKind } from "../kinds/object.ts";
import { stringKind } from "../kinds/string.ts";
import { formatNumber } from "../values/numbers.ts";
import type { XmlNumberOptions, XmlObjectOptions, XmlStringOptions } from "./options.ts";
import { derive, XmlSchema } from "./schema.ts";
import type { XmlArraySchema, XmlOptionalSchema, XmlSchemaBase, XmlTransformSchema } from "./schema.ts";
import type { AsGiven, WriteData } from "./write_data.ts";

/**
 * What `x.string()` makes.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * const airport = x.string("/flight/@to").pattern(/^[A-Z]{3}$/);
 * console.log(airport.safeParseSync('<flight to="Oslo"/>').success); // false
 * ```
 */
export class XmlStringSchema extends XmlSchema<string> {
  /** Always `"STRING"`. */
  override readonly schemaType = "STRING";
  /** Its XPath and constraints. */
  readonly options: Readonly<XmlStringOptions>;

  /** The same as `x.string()` with these options set. */
  constructor(options: XmlStringOptions = {}) {
    super();
    this.options = Object.freeze({ ...options });
    define(this, definitionFor(stringKind(this.options), this.options.xpath));
  }

  /** Sets the least `length`. */
  min(length: number): XmlStringSchema {
    return constrain(this, stringKind, { min: length });
  }

  /** Sets the greatest `length`. */
  max(length: number): XmlStringSchema {
    return constrain(this, stringKind, { max: length });
  }

  /** Sets what the value must match. */
  pattern(pattern: RegExp): XmlStringSchema {
    return constrain(this, stringKind, { pattern });
  }

  /** Limits the number of characters. An emoji is one, where its `length` is two. */
  characters(min: number, max = Infinity): XmlStringSchema {
    return constrain(this, stringKind, { characters: { min, max } });
  }

  /** Turns tabs and line ends into spaces before any check. `"collapse"` also drops outer and repeated spaces. */
  whiteSpace(whiteSpace: "replace" | "collapse"): XmlStringSchema {
    if (whiteSpace === "replace" || whiteSpace === "collapse") return constrain(this, stringKind, { whiteSpace });
    throw cannotUse(`whiteSpace("${whiteSpace}")`, 'it must be "replace" or "collapse"');
  }
}

/**
 * What `x.number()` makes.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * console.log(x.number("/roll").int().min(1).max(6).parseSync("<roll>4</roll>")); // 4
 * ```
 */
export class XmlNumberSchema extends XmlSchema<number> {
  /** Always `"NUMBER"`. */
  override readonly schemaType = "NUMBER";
  /** Its XPath and constraints. */
  readonly options: Readonly<XmlNumberOptions>;

  /** The same as `x.number()` with these options set. */
  constructor(options: XmlNumberOptions = {}) {
    super();
    this.options = Object.freeze({ ...options });
    if (options.fixed !== undefined) checkDecimals(options.fixed);
    define(this, definitionFor(numberKind(this.options), this.options.xpath));
  }

  /** Sets the least value. */
  min(value: number): XmlNumberSchema {
    return constrain(this, numberKind, { min: value });
  }

  /** Sets the greatest value. */
  max(value: number): XmlNumberSchema {
    return constrain(this, numberKind, { max: value });
  }

  /** Allows only integers. */
  int(): XmlNumberSchema {
    return constrain(this, numberKind, { int: true });
  }

  /** Takes every `xs:double`: it rounds the digits that it cannot hold, and writes exponents and `NaN`. */
  float(): XmlNumberSchema {
    return constrain(this, numberKind, { float: true });
  }

  /** Writes the value rounded to this many decimals, as `12.50`. Reading is not affected. */
  fixed(decimals: number): XmlNumberSchema {
    checkDecimals(decimals);
    return constrain(this, numberKind, { fixed: decimals });
  }
}

/** A copy of a schema with more constraints. */
function constrain<T extends { options: object }>(schema: T, kindOf: (all: object) => Kind, more: object): T {
  const options = Object.freeze({ ...schema.options, ...more });
  return Object.assign(derive(schema, kindOf(options)), { options });
}

function checkDecimals(count: number): void {
  if (Number.isInteger(count) && count >= 0 && count <= 100) return;
  throw new TypeError(`Cannot write ${count} decimals: it must be a whole number from 0 to 100`);
}

/**
 * What `x.decimal()` makes.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * console.log(x.decimal("/fare").min(0).digits(18, 2).safeParseSync("<fare>4.505</fare>").success); // false
 * ```
 */
export class XmlDecimalSchema extends XmlSchema<string> {
  /** Its constraints. */
  readonly options: DecimalLimits = {};

  /** The same as `x.decimal(xpath)`. */
  constructor(xpath?: string) {
    super();
    define(this, definitionFor(decimalKind(), xpath));
  }

  /** Sets the least value. A string keeps every digit. */
  min(value: string | number): XmlDecimalSchema {
    return constrain(this, decimalKind, { min: typeof value === "number" ? formatNumber(value) : value });
  }

  /** Sets the greatest value. */
  max(value: string | number): XmlDecimalSchema {
    return constrain(this, decimalKind, { max: typeof value === "number" ? formatNumber(value) : value });
  }

  /** Sets the most digits in all, and after the point. Leading and trailing zeros do not count. */
  digits(total: number, fraction = Infinity): XmlDecimalSchema {
    return constrain(this, decimalKind, { digits: [total, fraction] });
  }
}

/**
 * What `x.date()` makes.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * console.log(x.date("/due").format("date").writeSync(new Date("2031-07-04"))); // <due>2031-07-04</due>
 * ```
 */
export class XmlDateSchema extends XmlSchema<Date> {
  /** The same as `x.date(xpath)`. */
  constructor(xpath?: string) {
    super();
    define(this, definitionFor(dateKind(), xpath));
  }

  /**
   * Says how the date is written: as a day (`2031-07-04`), in UTC with no `Z`, or as in feeds and mail. A day is also
   * read as one, at midnight UTC whatever zone follows it.
   */
  format(format: "date" | "zoneless" | "rfc822"): XmlDateSchema {
    if (Object.hasOwn(WRITERS_BY_FORMAT, format)) return derive(this, dateKind(format));
    throw cannotUse(`the format "${format}"`, 'it must be "date", "zoneless" or "rfc822"');
  }
}

/** The fields of an object schema. */
export type XmlObjectShape = Record<string, XmlSchema<unknown, unknown>>;

/** What an object schema with these fields reads. */
export type InferObjectOutput<T extends XmlObjectShape> = { -readonly [K in keyof T]: T[K]["_output"] };

/**
 * What `x.object()` makes.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * const peak = x.object({ name: x.string(), metres: x.number() });
 * console.log(peak.parseSync('<peak metres="2469"><name>Galdhøpiggen</name></peak>').metres); // 2469
 * ```
 */
export class XmlObjectSchema<T extends XmlObjectShape>
  extends XmlSchema<InferObjectOutput<T>, { -readonly [K in keyof T]: T[K]["_input"] }> {
  /** Always `"OBJECT"`. */
  override readonly schemaType = "OBJECT";
  /** Its fields. */
  readonly shape: T;
  /** Its XPath, and whether it is strict. */
  readonly options: Readonly<XmlObjectOptions>;

  /** The same as `x.object(shape, options)`. */
  constructor(shape: T, options: XmlObjectOptions = {}) {
    super();
    this.shape = Object.freeze({ ...shape });
    this.options = Object.freeze({ ...options });
    define(this, definitionFor(objectKind(fieldsOf(shape), this.options.strict), this.options.xpath));
  }

  /** An object with these fields after its own. A field whose key it has already takes that field's place. */
  extend<More extends XmlObjectShape>(shape: More): XmlObjectSchema<Omit<T, keyof More> & More> {
    if (!isShape(shape)) throw new TypeError("Cannot extend the object: give an object of fields, such as other.shape");
    const extended = new XmlObjectSchema({ ...this.shape, ...shape }, this.options);
    const { writer, document } = definitionOf(this);
    return derive(extended, { writer, document }) as never;
  }
}

export function fieldsOf(shape: XmlObjectShape): Fields {
  return Object.entries(shape).map(([key, field]) => [key, partOf(field, `the field "${key}"`)]);
}

/** What a schema reads. */
export type Infer<T extends XmlSchema<unknown, unknown>> = T["_output"];

/** What a schema writes. */
export type InferInput<T extends XmlSchema<unknown, unknown>> =
  // TypeScript explains an error against the type that it made last, which must be `WriteData`.
  AsGiven<T["_input"]> extends unknown ? WriteData<T["_input"]> : never;

/** A string, number, array or object schema. */
export type XmlCoreSchema =
  | XmlStringSchema
  | XmlNumberSchema
  | XmlArraySchema<XmlSchemaBase<unknown, unknown>>
  | XmlObjectSchema<XmlObjectShape>;

/** A transformed or optional schema. */
export type XmlWrappedSchema =
  | XmlTransformSchema<unknown, unknown>
  | XmlOptionalSchema<XmlSchemaBase<unknown, unknown>>;

/** Any schema that has a class of its own. */
export type AnyXmlSchema = XmlCoreSchema | XmlWrappedSchema;

/** Narrows a schema to a string schema. */
export function isStringSchema(schema: XmlSchemaBase<unknown, unknown>): schema is XmlStringSchema {
  return schema.schemaType === "STRING";
}

/** Narrows a schema to a number schema. */
export function isNumberSchema(schema: XmlSchemaBase<unknown, unknown>): schema is XmlNumberSchema {
  return schema.schemaType === "NUMBER";
}

/** Narrows a schema to an array schema. */
export function isArraySchema(
  schema: XmlSchemaBase<unknown, unknown>,
): schema is XmlArraySchema<XmlSchemaBase<unknown, unknown>> {
  return schema.schemaType === "ARRAY";
}

/** Narrows a schema to an object schema. */
export function isObjectSchema(schema: XmlSchemaBase<unknown, unknown>): schema is XmlObjectSchema<XmlObjectShape> {
  return schema.schemaType === "OBJECT";
}

/** Narrows a schema to a transformed one. */
export function isTransformSchema(
  schema: XmlSchemaBase<unknown, unknown>,
): schema is XmlTransformSchema<unknown, unknown, unknown> {
  return schema.schemaType === "TRANSFORM";
}

/** Narrows a schema to an optional one. */
export function isOptionalSchema(
  schema: XmlSchemaBase<unknown, unknown>,
): schema is XmlOptionalSchema<XmlSchemaBase<unknown, unknown>> {
  return schema.schemaType === "OPTIONAL";
}
