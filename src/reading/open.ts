/** Opens a reader on a whole input. `parts/part.ts` opens one on a part of a file. */
import { cannotUse } from "../syntax/advice.ts";
import { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import { kindOf, type NodeInput, TO_XML, type XmlInput, type XmlSource } from "../tokenizer/input/kinds.ts";
import type { DocumentMode, ReaderTraits, XmlReadOptions } from "../tokenizer/options.ts";
import { TapeReader } from "../tokenizer/reader.ts";

/** The reader must be closed, which `readAllSync` and `batchesSync` do. */
export function openReaderSync(input: XmlInput, options: XmlReadOptions = {}, traits?: ReaderTraits): TapeReader {
  refusePart(options);
  if (isTree(input)) return new TapeReader(...forNode(input, options, traits));
  return new TapeReader(input, options, traits);
}

/** Locks a stream at once, but reads nothing yet. The reader must be closed, which `readAll` and `batches` do. */
export function openReader(source: XmlSource, options: XmlReadOptions = {}, traits?: ReaderTraits): AsyncTapeReader {
  refusePart(options);
  if (isTree(source)) return new AsyncTapeReader(...forNode(source, options, traits));
  return new AsyncTapeReader(source, options, traits);
}

/** For whatever cannot read a part. Ignoring the option would silently give every worker all of the records. */
export function refusePart(options: object): void {
  if ((options as { part?: { count?: unknown } }).part?.count === undefined) return;
  throw cannotUse("the option part here", "use stream() of a schema, or use streamObjects()");
}

export function isTree(input: unknown): input is NodeInput {
  return kindOf(input) === "tree";
}

/** The mode that the XML of a node needs. */
export function modeOf({ kind, children }: NodeInput): DocumentMode {
  if (kind !== "document") return "document";
  const content = [...children].filter(({ kind }) => kind === "element" || kind === "text");
  return content.length === 1 && content[0].kind === "element" ? "document" : "fragment";
}

/** A node is read as its XML. What was accepted when its tree was made is accepted again, unless the caller objects. */
function forNode(
  node: NodeInput,
  options: XmlReadOptions,
  traits: ReaderTraits = {},
): [string, XmlReadOptions, ReaderTraits] {
  return [
    node[TO_XML](traits.showsDeclarations ? new Map() : undefined),
    { ...options, invalidCharacters: options.invalidCharacters ?? "keep" },
    { documentMode: modeOf(node), unboundPrefixes: true, ...traits },
  ];
}
