/** Loading a schema, and validating with it. */
import { openReader, openReaderSync } from "../reading/open.ts";
import { readAll, readAllSync } from "../reading/read_all.ts";
import { hasMethod, type XmlInput, type XmlSource } from "../tokenizer/input/kinds.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { buildSchema } from "./build/schema.ts";
import { collectDocuments, type Collection } from "./documents/collect.ts";
import { parseDocument, parseDocumentSync } from "./documents/parse.ts";
import { READER_TRAITS } from "./tokens.ts";
import type { XsdResult } from "./validate/issues.ts";
import { Pass } from "./validate/pass.ts";
import { Plans } from "./validate/plans.ts";

/** A loaded schema. It can validate any number of documents, also at the same time. */
export interface Xsd {
  /** Checks a document. Its faults, syntax errors included, are in the result and are never thrown. */
  validateSync(input: XmlInput, options?: XmlReadOptions): XsdResult;
  /** As `validateSync`, for a source that must be awaited. It rejects if the source fails or the signal aborts. */
  validate(source: XmlSource, options?: XmlReadOptions): Promise<XsdResult>;
}

/**
 * Loads an XML Schema 1.0 from one or more documents, and those that they include, import or redefine. `read` gives
 * the document at a location, or `undefined` if it has none. A faulty schema throws an `XsdError`.
 *
 * ```ts
 * import { loadXsdSync } from "@xylem/xml/xsd";
 *
 * const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="size" type="int"/></schema>`;
 * const xsd = loadXsdSync("size.xsd", () => schema);
 * console.log(xsd.validateSync("<size>42</size>").valid); // true
 * ```
 */
export function loadXsdSync(
  locations: string | readonly string[],
  read: (location: string) => XmlInput | undefined,
): Xsd {
  const reading = collectDocuments(checkArguments(locations, read));
  let request = reading.next();
  while (!request.done) {
    const input = read(request.value) ?? undefined;
    if (hasMethod(input, "then")) throw new TypeError("Cannot use a `read` that gives a promise: use loadXsd");
    request = reading.next(input === undefined ? undefined : parseDocumentSync(input, request.value));
  }
  return xsdOf(request.value);
}

/**
 * As `loadXsdSync`, with a `read` that may be asynchronous and may give any source.
 *
 * ```ts
 * import { loadXsd } from "@xylem/xml/xsd";
 *
 * const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="size" type="int"/></schema>`;
 * const xsd = await loadXsd("size.xsd", () => new Response(schema));
 * console.log((await xsd.validate(new Response("<size>big</size>"))).issues[0].code); // invalid_value
 * ```
 */
export async function loadXsd(
  locations: string | readonly string[],
  read: (location: string) => XmlSource | undefined | PromiseLike<XmlSource | undefined>,
): Promise<Xsd> {
  const reading = collectDocuments(checkArguments(locations, read));
  let request = reading.next();
  while (!request.done) {
    const source = await read(request.value) ?? undefined;
    request = reading.next(source === undefined ? undefined : await parseDocument(source, request.value));
  }
  return xsdOf(request.value);
}

function checkArguments(locations: string | readonly string[], read: unknown): readonly string[] {
  const all: readonly string[] = Array.isArray(locations) ? locations : [locations];
  if (all.length === 0 || all.some((location) => typeof location !== "string")) {
    throw new TypeError("Cannot load a schema: expected its location as a string, or an array of at least one");
  }
  if (typeof read === "function") return all;
  throw new TypeError(
    "Cannot load a schema: expected a function that gives the document at a location, such as readFileSync",
  );
}

function xsdOf(collection: Collection): Xsd {
  const plans = new Plans(buildSchema(collection));
  const start = (reader: TapeReader) => new Pass(reader, plans);
  return {
    validateSync: (input, options) => readAllSync(openReaderSync(input, decoding(options), READER_TRAITS), start),
    validate: async (source, options) => await readAll(openReader(source, decoding(options), READER_TRAITS), start),
  };
}

/** Turns `autoDecodeEntities` on, because a type constrains the decoded value and not the way it is escaped. */
function decoding(options: XmlReadOptions | undefined): XmlReadOptions | undefined {
  return options?.autoDecodeEntities === false ? { ...options, autoDecodeEntities: true } : options;
}
