/**
 * Reads and writes XML of any size: a path scanner, pull parsers, a tree with XPath, and writers.
 *
 * ```ts
 * import { addElement, emptyXmlEvents, xmlScanner } from "@xylem/xml";
 *
 * const events = emptyXmlEvents();
 * addElement(events, "orchard/tree").text = (text) => console.log(text);
 * xmlScanner("<orchard><tree>quince</tree></orchard>", events); // quince
 * ```
 *
 * @module
 */
export type { StaxXmlParserOptions } from "./src/pull/options.ts";
export { StaxXmlParser } from "./src/pull/parser.ts";
export { StaxXmlParserSync } from "./src/pull/sync_parser.ts";
export { loadDtdEntities, loadDtdEntitiesSync } from "./src/reading/dtd/load.ts";
export { addAttributeEvent, addElement, emptyXmlEvents, STOP } from "./src/scanner/events.ts";
export type { XmlEvents } from "./src/scanner/handlers.ts";
export { createXmlScanner, type XmlPushScanner } from "./src/scanner/push.ts";
export { xmlScanner, xmlScannerAsync, type XmlScannerOptions } from "./src/scanner/scanner.ts";
export { XmlLimitError, type XmlPosition, XmlSyntaxError } from "./src/syntax/errors.ts";
export * from "./src/syntax/events.ts";
export type { XmlTemplate } from "./src/syntax/template.ts";
export type { XmlChunk, XmlInput, XmlSource } from "./src/tokenizer/input/kinds.ts";
export type { DocumentMode, XmlReadOptions, XmlWarning } from "./src/tokenizer/options.ts";
export type { XmlDocument, XmlNode } from "./src/tree/node.ts";
export { parseXml, parseXmlAsync } from "./src/tree/parse.ts";
export { xml, type XmlTemplateValue } from "./src/tree/template.ts";
export { XPathError } from "./src/xpath/error.ts";
export type { XPathFunction, XPathOptions, XPathValue } from "./src/xpath/options.ts";
export { xpath, type XPathQueries, type XPathQuery } from "./src/xpath/xpath.ts";
export * from "./writer.ts";
