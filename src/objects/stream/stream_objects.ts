/** Gives each match of an XPath as an object, while the input is read. */
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { XmlInput, XmlSource } from "../../tokenizer/input/kinds.ts";
import type { XmlFile } from "../../reading/parts/file.ts";
import { openPart } from "../../reading/parts/part.ts";
import { misnamedOption } from "../../tokenizer/options.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import { type Reading, readingOf } from "../shape.ts";
import type { PartOptions, StreamObjectsOptions, XmlValue } from "../types.ts";
import { batches, batchesSync } from "./batches.ts";
import { Selector } from "./selector.ts";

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
  return items(source, streamingSelector(xpath, options), readingOf(options), options);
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
  if ((options as PartOptions<Scalar>).part) {
    throw new TypeError("Cannot use the option part in streamObjectsSync(): use streamObjects()");
  }
  return itemsSync(input, streamingSelector(xpath, options), readingOf(options), options);
}

function streamingSelector(xpath: string, options: StreamObjectsOptions<unknown>): Selector {
  if ((options as { namespaces?: unknown }).namespaces && options.xpathNamespaces === undefined) {
    throw misnamedOption("namespaces", "xpathNamespaces");
  }
  const selector = new Selector(xpath, options.xpathNamespaces);
  selector.warnsOfRoot = true;
  if (selector.needs !== "document") return selector;
  throw new TypeError(`Cannot stream: the selector ${xpath} needs the whole document; change it, or use toObject()`);
}

async function* items<Scalar>(
  source: XmlSource | XmlFile,
  selector: Selector,
  reading: Reading,
  options: PartOptions<Scalar>,
): AsyncGenerator<XmlValue<Scalar>, void, undefined> {
  const { part, signal } = options;
  const reader = part
    ? openPart(source, part, selector.records, options, selector.traits)
    : new AsyncTapeReader(source as XmlSource, options, selector.traits);
  for await (const batch of batches(selector, reader, reading)) {
    for (const item of batch) {
      signal?.throwIfAborted();
      yield item as XmlValue<Scalar>;
    }
  }
}

function* itemsSync<Scalar>(
  input: XmlInput,
  selector: Selector,
  reading: Reading,
  options: StreamObjectsOptions<Scalar>,
): Generator<XmlValue<Scalar>, void, undefined> {
  for (const batch of batchesSync(selector, new TapeReader(input, options, selector.traits), reading)) {
    for (const item of batch) {
      options.signal?.throwIfAborted();
      yield item as XmlValue<Scalar>;
    }
  }
}
