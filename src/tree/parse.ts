/** Reads a whole input into a tree. */

import { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import { contentOf, type XmlInput, type XmlSource } from "../tokenizer/input/kinds.ts";
import type { ReaderTraits, XmlReadOptions } from "../tokenizer/options.ts";
import { TapeReader } from "../tokenizer/reader.ts";
import { TreeBuilder } from "./builder.ts";
import { nodeObject, type XmlDocument } from "./node.ts";
import type { Tree } from "./tree.ts";

const LARGE_INPUT = 1 << 17;

/**
 * Reads a whole document into a read-only tree.
 *
 * ```ts
 * import { parseXml } from "@xylem/xml";
 *
 * const { root } = parseXml(`<shed><tool kg="2">axe</tool><tool kg="5">maul</tool></shed>`);
 * for (const tool of root.children) console.log(tool.text, tool.attributes.kg); // axe 2, then maul 5
 * ```
 *
 * @throws {XmlSyntaxError} If the input is not well-formed.
 * @throws {XmlLimitError} If it is beyond a limit.
 */
export function parseXml(input: XmlInput, options?: XmlReadOptions): XmlDocument {
  return nodeObject(readTree(input, options), 0) as XmlDocument;
}

/**
 * Like `parseXml`, and also for a stream, an async iterable, a `Blob` or a `Response`.
 *
 * ```ts
 * import { parseXmlAsync } from "@xylem/xml";
 *
 * const { root } = await parseXmlAsync(new Response("<shed><tool>axe</tool></shed>"));
 * console.log(root.name, root.text); // shed axe
 * ```
 */
export async function parseXmlAsync(source: XmlSource, options?: XmlReadOptions): Promise<XmlDocument> {
  return nodeObject(await readTreeAsync(source, options), 0) as XmlDocument;
}

export function readTree(input: XmlInput, options: XmlReadOptions = {}, traits?: ReaderTraits, lines = false): Tree {
  const reader = new TapeReader(input, options, traits);
  try {
    const builder = builderFor(reader, input, lines);
    drain(reader, builder, lengthOf(input));
    return finish(reader, builder);
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    reader.close();
  }
}

async function readTreeAsync(
  source: XmlSource,
  options: XmlReadOptions = {},
  traits?: ReaderTraits,
  lines = false,
): Promise<Tree> {
  const reader = new AsyncTapeReader(source, options, traits);
  try {
    const builder = builderFor(reader, source, lines);
    do drain(reader, builder, lengthOf(source)); while (await reader.pull());
    return finish(reader, builder);
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    await reader.close();
  }
}

function builderFor({ settings }: TapeReader, source: XmlSource, lines: boolean): TreeBuilder {
  const copiesValues = settings.compact && typeof source !== "string";
  return new TreeBuilder({
    maxTokenLength: settings.maxTokenLength,
    lines,
    positions: settings.positions,
    copiesValues,
  });
}

function lengthOf(source: XmlSource): number {
  return contentOf(source)?.length ?? 0;
}

/** `length` is the length of the whole input, or 0 if that is not known. */
function drain(reader: TapeReader, builder: TreeBuilder, length: number): void {
  let read = 0;
  while (reader.next()) {
    const { tape } = reader;
    // The distance from the tape's first token to its last is close enough to estimate how much has been read.
    read += Math.max(tape.lastStart - tape.startOf(0), 0);
    if (length >= LARGE_INPUT) builder.expect(tape.size, read / length);
    builder.addTokens(reader, 0, tape.end);
  }
}

function finish(reader: TapeReader, builder: TreeBuilder): Tree {
  builder.trim();
  return builder.finish(reader.idAttributes());
}
