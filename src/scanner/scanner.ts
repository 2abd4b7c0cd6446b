/** The scanners that take their whole input from a source. */
import { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { XmlInput, XmlSource } from "../tokenizer/input/kinds.ts";
import type { ReaderTraits, XmlReadOptions } from "../tokenizer/options.ts";
import { TapeReader } from "../tokenizer/reader.ts";
import type { XmlEvents } from "./events.ts";
import { planFor } from "./plan.ts";
import { Walk } from "./walk.ts";

/** How to scan. */
export interface XmlScannerOptions extends XmlReadOptions {
  /**
   * The URI of each prefix that the paths use, and under `""` that of their unprefixed elements. With it names match by
   * URI; without it they match as written, and the document's prefixes need not be declared.
   */
  xpathNamespaces?: Readonly<Record<string, string>>;
}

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
  const plan = planFor(events, options.xpathNamespaces);
  const reader = new TapeReader(input, options, traitsOf(options));
  try {
    new Walk(reader, plan).drain();
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    reader.close();
  }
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
  const plan = planFor(events, options.xpathNamespaces);
  const reader = new AsyncTapeReader(source, options, traitsOf(options));
  try {
    const walk = new Walk(reader, plan);
    while (!walk.drain() && await reader.pull());
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    await reader.close();
  }
}

export function traitsOf({ xpathNamespaces }: XmlScannerOptions): ReaderTraits {
  return { unboundPrefixes: xpathNamespaces === undefined, valuesOnly: true };
}
