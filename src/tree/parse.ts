/** Reads a whole input into a tree. */

import { openReader, openReaderSync } from "../reading/open.ts";
import { type Consumer, readAll, readAllSync } from "../reading/read_all.ts";
import { contentOf, type XmlInput, type XmlSource } from "../tokenizer/input/kinds.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { TreeBuilder } from "./builder.ts";
import { nodeObject, type XmlDocument } from "./node.ts";
import { Positions } from "./positions.ts";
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
  return nodeObject(readAllSync(openReaderSync(input, options), (reader) => treeOf(reader, input)), 0) as XmlDocument;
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
  return nodeObject(await readAll(openReader(source, options), (reader) => treeOf(reader, source)), 0) as XmlDocument;
}

/** With `lines`, the tree knows where each start tag begins. */
export function treeOf(reader: TapeReader, source: XmlSource, lines = false): Consumer<Tree> {
  const { maxTokenLength, positions, compact } = reader.settings;
  const copiesValues = compact && typeof source !== "string";
  const builder = new TreeBuilder({ maxTokenLength, lines, positions: positions && Positions, copiesValues });
  const length = contentOf(source)?.length ?? 0;
  let read = 0;
  return {
    readTape() {
      const { tape } = reader;
      // The distance from the tape's first token to its last is close enough to estimate how much has been read.
      read += Math.max(tape.lastStart - tape.startOf(0), 0);
      if (length >= LARGE_INPUT) builder.draft.expect(tape.size, read / length);
      builder.addTokens(reader, 0, tape.end);
    },
    finish() {
      builder.draft.trim();
      return builder.finish(reader.state.idAttributes);
    },
  };
}
