/** Gives each match of an XPath as an object, while the input is read. */
import { batchesSync, type Collector } from "../../reading/batches.ts";
import { items, itemsSync } from "../../reading/items.ts";
import { openReader, openReaderSync, refusePart } from "../../reading/open.ts";
import { namespacesToMatch } from "../../syntax/namespace_options.ts";
import type { XmlInput, XmlSource } from "../../tokenizer/input/kinds.ts";
import type { XmlFile } from "../../reading/parts/file.ts";
import { openPart } from "../../reading/parts/part.ts";
import { withNearMisses } from "../../select/near_misses.ts";
import type { ReaderTraits } from "../../tokenizer/options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { withMisspeltRules } from "../near_misses.ts";
import { readingOf } from "../shape.ts";
import type { PartOptions, StreamObjectsOptions, XmlValue } from "../types.ts";
import { batches } from "./batches.ts";
import { collectorFor } from "./collectors.ts";
import { Selector } from "../../select/selector.ts";

/**
 * Gives the value of each node that `xpath` selects, in document order, without holding the document in memory.
 *
 * ```ts
 * import { streamObjects } from "@xylem/xml/objects";
 *
 * const response = new Response(`<shed><tool kg="2">axe</tool><tool kg="5">maul</tool></shed>`);
 * for await (const tool of streamObjects(response, "/shed/tool[@kg > 3]")) {
 *   console.log(tool); // { "@kg": "5", "#text": "maul" }
 * }
 * ```
 *
 * @throws {XPathError} At once, if the expression is wrong.
 * @throws {TypeError} At once, if it needs the whole document.
 */
export function streamObjects<Scalar = string>(
  source: XmlSource | XmlFile,
  xpath: string,
  options: PartOptions<Scalar> = {},
): AsyncGenerator<XmlValue<Scalar>, void, undefined> {
  const selector = streamingSelector(xpath, options);
  const start = starter(source, selector, options);
  const open = () =>
    options.part
      ? openPart(source, options.part, selector.records, options, traitsOf(selector))
      : openReader(source as XmlSource, options, traitsOf(selector));
  return items(() => batches(open(), start), options.signal) as AsyncGenerator<XmlValue<Scalar>>;
}

/**
 * Like `streamObjects`, for a string, bytes, or an iterable of chunks.
 *
 * ```ts
 * import { streamObjectsSync } from "@xylem/xml/objects";
 *
 * console.log([...streamObjectsSync("<shed><tool>axe</tool><tool>hoe</tool></shed>", "//tool")]); // [ "axe", "hoe" ]
 * ```
 */
export function streamObjectsSync<Scalar = string>(
  input: XmlInput,
  xpath: string,
  options: StreamObjectsOptions<Scalar> = {},
): Generator<XmlValue<Scalar>, void, undefined> {
  refusePart(options);
  const selector = streamingSelector(xpath, options);
  const start = starter(input, selector, options);
  const read = () => batchesSync(openReaderSync(input, options, traitsOf(selector)), start);
  return itemsSync(read, options.signal) as Generator<XmlValue<Scalar>>;
}

/** One part of a file may well have no match, so only the first part tells of near misses. */
function starter(input: unknown, selector: Selector, options: PartOptions<unknown>): (reader: TapeReader) => Collector {
  const reading = readingOf(options);
  return (reader) => {
    const collector = collectorFor(selector, reader, reading, input);
    if (options.part?.index) return collector;
    const watched = withNearMisses(collector, reader, selector.xpath, namespacesToMatch(options));
    return withMisspeltRules(watched, reading.shape.rules, reader);
  };
}

function streamingSelector(xpath: string, options: StreamObjectsOptions<unknown>): Selector {
  if (typeof xpath !== "string") throw new TypeError(`Cannot stream objects without an XPath, such as "/feed/entry"`);
  const selector = new Selector(xpath, namespacesToMatch(options));
  if (selector.held !== "document") return selector;
  throw new TypeError(`Cannot stream: the selector ${xpath} needs the whole document; change it, or use toObject()`);
}

function traitsOf({ traits }: Selector): ReaderTraits {
  return { ...traits, showsDeclarations: true };
}
