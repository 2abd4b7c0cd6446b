/**
 * Typed objects from XML of any size, and back.
 *
 * ```ts
 * import { x } from "@xylem/xml/converter";
 *
 * const seeds = x.document("catalog", x.object({ id: x.string("@id"), price: x.number() }).array("seed"));
 * const xml = '<catalog><seed id="s1"><price>2.5</price></seed></catalog>';
 * for await (const seed of seeds.stream(xml)) console.log(seed); // { id: "s1", price: 2.5 }
 * ```
 *
 * @module
 */

export { x, XmlBuilder } from "./src/converter/schema/builder.ts";
export { xs, XsBuilder } from "./src/converter/schema/xs.ts";
export type { AsGiven, DocumentData, WriteData } from "./src/converter/schema/write_data.ts";
export { type ParseResult, type XmlIssue, XmlParseError } from "./src/converter/issues.ts";
export {
  type AnyXmlSchema,
  type Infer,
  type InferInput,
  type InferObjectOutput,
  isArraySchema,
  isNumberSchema,
  isObjectSchema,
  isOptionalSchema,
  isStringSchema,
  isTransformSchema,
  type XmlCoreSchema,
  XmlDateSchema,
  XmlDecimalSchema,
  XmlNumberSchema,
  XmlObjectSchema,
  type XmlObjectShape,
  XmlStringSchema,
  type XmlWrappedSchema,
} from "./src/converter/schema/classes.ts";
export type {
  ParseInput,
  ParseOptions,
  ProcessingInstruction,
  StreamOptions,
  SyncParseInput,
  XmlChoiceOptions,
  XmlDocumentOptions,
  XmlElementWriteConfig,
  XmlNumberOptions,
  XmlObjectOptions,
  XmlStringOptions,
  XmlWriteOptions,
  XsObjectOptions,
} from "./src/converter/schema/options.ts";
export {
  SchemaType,
  XmlArraySchema,
  XmlOptionalSchema,
  XmlSchema,
  XmlSchemaBase,
  XmlTransformSchema,
} from "./src/converter/schema/schema.ts";
export type { DecimalLimits } from "./src/converter/kinds/decimal.ts";
export type { XmlQName } from "./src/converter/kinds/qname.ts";
export type { StandardValidator } from "./src/converter/schema/effects.ts";
export type { StandardProps, StandardResult } from "./src/converter/schema/standard.ts";

export { XmlLimitError, type XmlPosition, XmlSyntaxError } from "./src/syntax/errors.ts";
export { XmlEventType } from "./src/syntax/events.ts";
export type { XmlChunk, XmlInput, XmlSource } from "./src/tokenizer/input/kinds.ts";
export { XmlSplitError } from "./src/reading/parts/error.ts";
export type { XmlFile } from "./src/reading/parts/file.ts";
export type { XmlPart } from "./src/reading/parts/part.ts";
export type { DocumentMode, XmlReadOptions, XmlWarning } from "./src/tokenizer/options.ts";
export { XPathError } from "./src/xpath/error.ts";
export * from "./writer.ts";
