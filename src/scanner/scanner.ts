/** The scanners that take their whole input from a source. */
import { openReader, openReaderSync } from "../reading/open.ts";
import { readAll, readAllSync } from "../reading/read_all.ts";
import { type NamespaceOptions, namespacesToMatch } from "../syntax/namespace_options.ts";
import type { XmlInput, XmlSource } from "../tokenizer/input/kinds.ts";
import type { ReaderTraits, XmlReadOptions } from "../tokenizer/options.ts";
import type { XmlEvents } from "./handlers.ts";
import { planFor } from "./plan.ts";
import { Walk } from "./walk.ts";

/** How to scan. Without `namespaces`, the document's prefixes need not be declared. */
export interface XmlScannerOptions extends XmlReadOptions, NamespaceOptions {}

/**
 * Reads a document, checking all of it, and calls the handlers in `events`.
 *
 * ```ts
 * import { addElement, emptyXmlEvents, xmlScanner } from "@xylem/xml";
 *
 * const events = emptyXmlEvents();
 * addElement(events, "orchard/tree").text = (text) => console.log(text);
 * xmlScanner("<orchard><tree>quince</tree></orchard>", events); // quince
 * ```
 */
export function xmlScanner(input: XmlInput, events: XmlEvents, options: XmlScannerOptions = {}): void {
  const plan = planFor(events, namespacesToMatch(options));
  readAllSync(openReaderSync(input, options, traitsOf(options)), (reader) => new Walk(reader, plan));
}

/**
 * As `xmlScanner`, for a source that must be awaited. Handlers are never awaited.
 *
 * ```ts
 * import { addElement, emptyXmlEvents, xmlScannerAsync } from "@xylem/xml";
 *
 * const events = emptyXmlEvents();
 * addElement(events, "orchard/tree").text = (text) => console.log(text);
 * await xmlScannerAsync(new Response("<orchard><tree>quince</tree></orchard>"), events); // quince
 * ```
 */
export async function xmlScannerAsync(
  source: XmlSource,
  events: XmlEvents,
  options: XmlScannerOptions = {},
): Promise<void> {
  const plan = planFor(events, namespacesToMatch(options));
  await readAll(openReader(source, options, traitsOf(options)), (reader) => new Walk(reader, plan));
}

export function traitsOf(options: XmlScannerOptions): ReaderTraits {
  return { unboundPrefixes: namespacesToMatch(options) === undefined, valuesOnly: true };
}
