/**
 * Checks documents against ISO Schematron rules, such as those for electronic invoices, as they are published.
 *
 * @module
 */
export { XmlLimitError, XmlSyntaxError } from "../syntax/errors.ts";
export type { XmlChunk, XmlInput, XmlSource } from "../tokenizer/input/kinds.ts";
export type { DocumentMode, XmlReadOptions, XmlWarning } from "../tokenizer/options.ts";
export { SchematronError } from "./error.ts";
export type { SchematronDiagnostic, SchematronIssue, SchematronResult } from "./issues.ts";
export {
  loadSchematron,
  loadSchematronSync,
  type Schematron,
  type SchematronLoadOptions,
  type SchematronValidateOptions,
} from "./schematron.ts";
export { toSvrl } from "./svrl.ts";
