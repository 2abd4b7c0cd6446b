/** Loading a schema, and validating with it. */
import { IssueList } from "../reading/issue_list.ts";
import { openReader, openReaderSync } from "../reading/open.ts";
import { readAll, readAllSync } from "../reading/read_all.ts";
import type { XmlInput, XmlSource } from "../tokenizer/input/kinds.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import type { Schema } from "./components.ts";
import { loadSchema, loadSchemaSync } from "./load.ts";
import { READER_TRAITS } from "./tokens.ts";
import type { XsdLoadOptions } from "./tolerance.ts";
import { Issues, type XsdIssue, type XsdResult } from "./validate/issues.ts";
import { Pass } from "./validate/pass.ts";
import { Plans } from "./validate/plans.ts";

/** How to read and validate a document. */
export interface XsdValidateOptions extends XmlReadOptions {
  /** The most issues that the result lists. Default 100. */
  maxIssues?: number;
}

/** A loaded schema. It can validate any number of documents, also at the same time. */
export interface Xsd {
  /** Checks a document. Its faults, syntax errors included, are in the result and are never thrown. */
  validateSync(input: XmlInput, options?: XsdValidateOptions): XsdResult;
  /** As `validateSync`, for a source that must be awaited. It rejects if the source fails or the signal aborts. */
  validate(source: XmlSource, options?: XsdValidateOptions): Promise<XsdResult>;
}

/**
 * Loads an XML Schema 1.0 from one or more schemas or WSDLs, and those that they include, import or redefine. `read`
 * gives the document at a location, or `undefined` if it has none. A faulty schema throws an `XsdError`.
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
  options?: XsdLoadOptions,
): Xsd {
  return xsdOf(loadSchemaSync(locations, read, options));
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
  options?: XsdLoadOptions,
): Promise<Xsd> {
  return xsdOf(await loadSchema(locations, read, options));
}

export function xsdOf(schema: Schema): Xsd {
  const plans = new Plans(schema);
  const passFor = (options?: XsdValidateOptions) => {
    const list = new IssueList<XsdIssue>(options?.maxIssues);
    return (reader: TapeReader) => new Pass(reader, plans, new Issues(reader, list));
  };
  return {
    validateSync(input, options) {
      const start = passFor(options);
      return readAllSync(openReaderSync(input, decoding(options), READER_TRAITS), start);
    },
    async validate(source, options) {
      const start = passFor(options);
      return await readAll(openReader(source, decoding(options), READER_TRAITS), start);
    },
  };
}

/** Turns `autoDecodeEntities` on, because a type constrains the decoded value and not the way it is escaped. */
function decoding(options: XmlReadOptions | undefined): XmlReadOptions | undefined {
  return options?.autoDecodeEntities === false ? { ...options, autoDecodeEntities: true } : options;
}
