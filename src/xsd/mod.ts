/**
 * Validates documents against XML Schema 1.0, in one pass and flat memory.
 *
 * ```ts
 * import { loadXsdSync } from "@xylem/xml/xsd";
 *
 * const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="size" type="int"/></schema>`;
 * const { issues } = loadXsdSync("size.xsd", () => schema).validateSync("<size>big</size>");
 * console.log(issues[0].message); // Expected a whole number in the element "size", but found "big"
 * ```
 *
 * @module
 */
export { XmlLimitError, XmlSyntaxError } from "../syntax/errors.ts";
export type { XmlChunk, XmlInput, XmlSource } from "../tokenizer/input/kinds.ts";
export type { DocumentMode, XmlReadOptions, XmlWarning } from "../tokenizer/options.ts";
export { XsdError } from "./error.ts";
export type { XsdLoadOptions, XsdWarning } from "./tolerance.ts";
export type { XsdIssue, XsdResult } from "./validate/issues.ts";
export { loadXsd, loadXsdSync, type Xsd, type XsdValidateOptions } from "./xsd.ts";
