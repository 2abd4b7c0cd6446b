/** What every schema can do, and the schemas that its methods make. They share a file because they need each other. */

import { cannotUse } from "../../syntax/advice.ts";
import type { ByteTarget } from "../../writer/byte_sinks.ts";
import type { AsyncByteSink, WithNamespaces } from "../../writer/types.ts";
import type { XmlChunk } from "../../tokenizer/input/kinds.ts";
import type { XmlFile } from "../../reading/parts/file.ts";
import type { XmlPart } from "../../reading/parts/part.ts";
import type { AsGiven, WriteData } from "./write_data.ts";
import { arrayKind } from "../kinds/array.ts";
import {
  checkNullable,
  type Composite,
  define,
  type Definition,
  definitionFor,
  definitionOf,
  partOf,
  selectorFor,
} from "./definition.ts";
import type { Effect, StandardValidator, Transform } from "./effects.ts";
import type { ParseResult } from "../issues.ts";
import type { ParseInput, ParseOptions, StreamOptions, SyncParseInput } from "./options.ts";
import type { XmlElementWriteConfig, XmlWriteOptions } from "./options.ts";
import { dataOf, prepare, safeParse, safeParseSync } from "../read/parse.ts";
import { streamItems, streamItemsSync, transformItems } from "../read/stream.ts";
import { type StandardProps, standardProps } from "./standard.ts";
import type { Range } from "../values/range.ts";
import { write, writeSync, writeToStream } from "../write/write.ts";

/** The `schemaType` of each kind of schema. */
export const SchemaType = {
  STRING: "STRING",
  NUMBER: "NUMBER",
  ARRAY: "ARRAY",
  OBJECT: "OBJECT",
  TRANSFORM: "TRANSFORM",
  OPTIONAL: "OPTIONAL",
} as const;

/** The `schemaType` of any schema that has a class of its own. */
export type SchemaType = typeof SchemaType[keyof typeof SchemaType];

/**
 * The methods of every schema. It reads XML as `Output` and writes data of type `Input`. A schema never changes: each
 * method that configures it returns a new one.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * const depth = x.number().xpath("/dive/@depth");
 * console.log(depth.parseSync('<dive depth="18.5"/>')); // 18.5
 * console.log(depth.writeSync(12)); // <dive depth="12"/>
 * ```
 */
export abstract class XmlSchemaBase<out Output, out Input = Output> {
  // Some methods take their types from `this`: naming Output or Input there would keep a schema from being assigned
  // to XmlSchema<unknown, unknown>.

  /** For the type checker only: what reading gives. */
  declare readonly _output: Output;
  /** For the type checker only: what writing takes. */
  declare readonly _input: Input;
  /** Which class this is, for the schemas that have one of their own. */
  declare readonly schemaType?: SchemaType;

  /** Standard Schema's interface, with XML as its input. */
  get "~standard"(): StandardProps<Output> {
    return standardProps(definitionOf(this));
  }

  /** Says where the value is. A bad expression throws `XPathError`. */
  xpath(path: string): this {
    const definition = definitionOf(this);
    const copy = derive(this, { selector: selectorFor(definition, path) });
    const { options, schema } = this as { options?: object; schema?: XmlSchemaBase<unknown> };
    if (options) Object.assign(copy, { options: Object.freeze({ ...options, xpath: path }) });
    if (schema) Object.assign(copy, { schema: schema.xpath(path) });
    return copy;
  }

  /** Says how the value is written. */
  writer(config: XmlElementWriteConfig): this {
    const { namespace } = config;
    return derive(this, {
      writer: { ...config, namespace: typeof namespace === "object" ? { ...namespace } : namespace },
    });
  }

  /** Gives `undefined` for a value that is absent (or empty, unless it is a string), skipping earlier transforms. */
  optional(): XmlOptionalSchema<this> {
    return new XmlOptionalSchema(this);
  }

  /** Gives `value` where `optional()` would give `undefined`, and for an array with no items. */
  default<Self extends XmlSchemaBase<unknown, unknown>>(
    this: Self,
    value: Exclude<Self["_output"], undefined>,
  ): XmlSchema<Exclude<Self["_output"], undefined>, Input | undefined> {
    return new PlainSchema(withEffect(this, { type: "fallback", value }));
  }

  /** Gives `null` for an element with `xsi:nil="true"`, skipping earlier transforms, and writes `null` as one. */
  nullable(): XmlSchema<Output | null, Input | null> {
    checkNullable(definitionOf(this));
    return new PlainSchema(withEffect(this, { type: "nullable" }));
  }

  /** On reading, gives `value` in place of any issue about this value or one inside it. */
  catch<Self extends XmlSchemaBase<unknown, unknown>>(this: Self, value: Self["_output"]): XmlSchema<Output, Input>;
  /** The value may also be of another type, such as `undefined`. */
  catch<Fallback>(value: Fallback): XmlSchema<Output | Fallback, Input>;
  catch(value: unknown): XmlSchema<unknown, Input> {
    return new PlainSchema(withEffect(this, { type: "catch", value }));
  }

  /**
   * Gives the output of a synchronous Standard Schema, such as one of zod. Writing takes the value from before the
   * pipe.
   */
  pipe<NewOutput>(schema: StandardValidator<NewOutput>): XmlSchema<NewOutput, Input> {
    if (typeof schema?.["~standard"]?.validate !== "function") {
      throw cannotUse("pipe()", "it needs a Standard Schema, such as one of zod or valibot");
    }
    return new PlainSchema(withEffect(this, { type: "pipe", validator: schema }));
  }

  /** Makes it an issue if `test` gives false, in reading and in writing. A type guard narrows the schema's type. */
  refine<Narrow extends Output>(test: (value: Output) => value is Narrow, message: string): XmlSchema<Narrow>;
  /** The same, for a test that is no type guard. */
  refine(test: (value: Output) => boolean, message: string): XmlSchema<Output, Input>;
  refine(test: (value: Output) => boolean, message: string): XmlSchema<unknown, unknown> {
    if (typeof test !== "function" || typeof message !== "string") {
      throw cannotUse("refine()", "it needs a function and a message");
    }
    return new PlainSchema(withEffect(this, { type: "refine", test: test as Transform, message }));
  }

  /** Changes the value after reading. Writing takes the value as it was before. */
  transform<NewOutput>(decode: (value: Output) => NewOutput): XmlTransformSchema<NewOutput, Input, Output>;
  /** Changes the value after reading, and changes it back before writing. */
  transform<NewOutput, Self extends XmlSchemaBase<unknown, unknown> = this>(
    this: Self,
    decode: (value: Output) => NewOutput,
    encode: (value: NewOutput) => Self["_input"],
  ): XmlTransformSchema<NewOutput, NewOutput, Output>;
  transform(decode: (value: Output) => unknown, encode?: (value: never) => unknown): XmlSchemaBase<unknown, unknown> {
    return new XmlTransformSchema<unknown, unknown, Output>(this, decode, encode as Transform | undefined);
  }

  /** An array with one of these for each node that `xpath` selects. */
  array(xpath?: string): XmlArraySchema<this> {
    return new XmlArraySchema(this, xpath);
  }

  /** Plans the reading now instead of at first use. The speed is the same either way. */
  compile(): this {
    const copy = derive(this, {});
    prepare(definitionOf(copy));
    return copy;
  }

  /** Reads any source. Rejects with `XmlParseError` for bad input. */
  parse(input: ParseInput, options?: ParseOptions): Promise<Output> {
    return safeParse(definitionOf(this), input, options).then(dataOf) as Promise<Output>;
  }

  /** Reads input that is at hand. Throws `XmlParseError` for bad input. */
  parseSync(input: SyncParseInput, options?: ParseOptions): Output {
    return dataOf(safeParseSync(definitionOf(this), input, options)) as Output;
  }

  /** As `parse`, but bad input is a result. A source's own failure still rejects. */
  safeParse(input: ParseInput, options?: ParseOptions): Promise<ParseResult<Output>> {
    return safeParse(definitionOf(this), input, options) as Promise<ParseResult<Output>>;
  }

  /** As `parseSync`, but bad input is a result. */
  safeParseSync(input: SyncParseInput, options?: ParseOptions): ParseResult<Output> {
    return safeParseSync(definitionOf(this), input, options) as ParseResult<Output>;
  }

  /** As `writeSync`, but the option `writer` may also be an async `Writer`. */
  write<Self extends XmlSchemaBase<unknown, unknown>>(
    this: Self,
    data: AsGiven<Self["_input"]> | WriteData<Self["_input"]>,
    options?: WithNamespaces<XmlWriteOptions>,
  ): Promise<string> {
    return write(definitionOf(this), data, options);
  }

  /** Checks the data and returns its XML. Throws `XmlParseError` for data that does not fit. */
  writeSync<Self extends XmlSchemaBase<unknown, unknown>>(
    this: Self,
    data: AsGiven<Self["_input"]> | WriteData<Self["_input"]>,
    options?: WithNamespaces<XmlWriteOptions>,
  ): string {
    return writeSync(definitionOf(this), data, options);
  }

  /** Writes to a stream and closes it, or aborts it on a fault. Each array may be a sync or async iterable. */
  writeToStream<Self extends XmlSchemaBase<unknown, unknown>>(
    this: Self,
    data: AsGiven<Self["_input"]> | WriteData<Self["_input"], true>,
    stream: WritableStream<Uint8Array> | AsyncByteSink,
    options?: WithNamespaces<XmlWriteOptions>,
  ): Promise<void>;
  /** Also takes a stream of any kind of buffer, as a `CompressionStream` has, and a Node `Writable`. */
  writeToStream<Self extends XmlSchemaBase<unknown, unknown>>(
    this: Self,
    data: AsGiven<Self["_input"]> | WriteData<Self["_input"], true>,
    stream: ByteTarget,
    options?: WithNamespaces<XmlWriteOptions>,
  ): Promise<void>;
  writeToStream(data: unknown, stream: ByteTarget, options?: WithNamespaces<XmlWriteOptions>): Promise<void> {
    return writeToStream(definitionOf(this), data, stream, options);
  }
}

/**
 * Any schema. A recursive one needs this as its annotation.
 *
 * ```ts
 * import { x, type XmlSchema } from "@xylem/xml/converter";
 *
 * type Folder = { name: string; folders: Folder[] };
 * const folder: XmlSchema<Folder> = x.object({
 *   name: x.string("@name"),
 *   folders: x.lazy(() => folder).array("./folder"),
 * });
 * console.log(folder.parseSync('<folder name="a"><folder name="b"/></folder>').folders[0].name); // b
 * ```
 */
export abstract class XmlSchema<Output, Input = Output> extends XmlSchemaBase<Output, Input> {}

/** A schema with no methods or properties of its own. */
export class PlainSchema<Output, Input = Output> extends XmlSchema<Output, Input> {
  constructor(definition: Definition) {
    super();
    define(this, definition);
  }
}

/** What `.optional()` makes. */
export class XmlOptionalSchema<T extends XmlSchemaBase<unknown, unknown>>
  extends XmlSchema<T["_output"] | undefined, T["_input"] | undefined> {
  /** Always `"OPTIONAL"`. */
  override readonly schemaType = "OPTIONAL";
  /** The schema of a value that is there. */
  readonly schema: T;

  /** The same as `schema.optional()`. */
  constructor(schema: T) {
    super();
    this.schema = schema;
    define(this, withEffect(schema, { type: "fallback", value: undefined }));
  }
}

/** What `.transform()` makes. */
export class XmlTransformSchema<Output, Input, IntermediateOutput = unknown> extends XmlSchema<Output, Input> {
  /** Always `"TRANSFORM"`. */
  override readonly schemaType = "TRANSFORM";
  /** The schema of the value before the transform. */
  readonly schema: XmlSchemaBase<IntermediateOutput, unknown>;

  /** The same as `schema.transform(decode, encode)`. */
  constructor(
    schema: XmlSchemaBase<IntermediateOutput, Input>,
    decode: (value: IntermediateOutput) => Output,
    encode?: (value: Output) => Input,
  ) {
    super();
    if (typeof decode !== "function" || (encode !== undefined && typeof encode !== "function")) {
      throw cannotUse("the transform", "it is not a function");
    }
    this.schema = schema;
    define(this, withEffect(schema, { type: "transform", decode: decode as Transform, encode: encode as Transform }));
  }
}

/**
 * What `x.array()` and `.array()` make. It can also give its items one by one, from input of any size.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * const tides = x.object({ height: x.number() }).array("//tide");
 * for await (const tide of tides.stream(new Response('<day><tide height="4.2"/></day>'))) console.log(tide.height);
 * ```
 */
export class XmlArraySchema<T extends XmlSchemaBase<unknown, unknown>>
  extends XmlSchema<T["_output"][], T["_input"][]> {
  /** Always `"ARRAY"`. */
  override readonly schemaType = "ARRAY";
  /** The schema of each item. */
  readonly element: T;

  /** The same as `x.array(element, xpath)`. */
  constructor(element: T, xpath?: string) {
    super();
    this.element = element;
    define(this, definitionFor(arrayKind(partOf(element, "the array's item")), xpath));
  }

  /** Sets the least number of items. A stream of the items does not count them. */
  min(count: number): this {
    return withCount(this, { min: count });
  }

  /** Sets the greatest number of items. */
  max(count: number): this {
    return withCount(this, { max: count });
  }

  /**
   * Yields the items as they are read, holding about one window of input and one item. Leaving the loop cancels the
   * source. Throws at once if a selector needs the whole document.
   */
  stream(source: ParseInput, options?: StreamOptions): AsyncGenerator<T["_output"], void, undefined>;
  /** With the option `part`, yields one share of a file's items. They are valid only if all earlier parts succeed. */
  stream(file: XmlFile, options: StreamOptions & { part: XmlPart }): AsyncGenerator<T["_output"], void, undefined>;
  stream(source: ParseInput | XmlFile, options?: StreamOptions): AsyncGenerator<T["_output"], void, undefined> {
    return streamItems(definitionOf(this), source, options);
  }

  /** As `stream`, for input that is at hand. */
  streamSync(input: SyncParseInput, options?: StreamOptions): Generator<T["_output"], void, undefined> {
    return streamItemsSync(definitionOf(this), input, options);
  }

  /** As `stream`, for `pipeThrough`: chunks of XML go in, and items come out. */
  transformStream(options?: StreamOptions): {
    writable: WritableStream<XmlChunk>;
    readable: ReadableStream<T["_output"]>;
  } {
    return transformItems(definitionOf(this), options);
  }
}

/** A copy of a schema, of the same class, with a changed definition. */
export function derive<T extends object>(schema: T, changes: Partial<Definition>): T {
  const copy = Object.assign(Object.create(Object.getPrototypeOf(schema)), schema);
  define(copy, { ...definitionOf(schema), ...changes } as Definition);
  return copy;
}

function withCount<T extends object>(array: T, more: Range): T {
  const { parts, count } = definitionOf(array) as Composite;
  return derive(array, arrayKind(parts[0].definition, { ...count, ...more }));
}

function withEffect(schema: object, effect: Effect): Definition {
  const definition = definitionOf(schema);
  return { ...definition, effects: [...definition.effects, effect] };
}
