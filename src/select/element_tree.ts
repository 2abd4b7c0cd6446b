/** Builds the tree of one element from the tapes that it spans. */
import { XmlLimitError } from "../syntax/errors.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { END, START } from "../tokenizer/tape.ts";
import { type BuilderOptions, TreeBuilder } from "../tree/builder.ts";
import type { Tree } from "../tree/tree.ts";

/** Returned in place of the next token when an element continues in the next tape. */
export const UNFINISHED = -1;

export function treeBuilderFor({ settings, tape }: TapeReader, options?: BuilderOptions): TreeBuilder {
  return new TreeBuilder({ maxTokenLength: settings.maxTokenLength, copiesValues: tape.copies, ...options });
}

/** Adds tokens until the builder has no open element, and gives the token after that, or `UNFINISHED`. */
export function addElement(builder: TreeBuilder, reader: TapeReader, from: number): number {
  const { tape } = reader;
  let { depth } = builder;
  for (let token = from; token < tape.end; token = tape.next(token)) {
    const kind = tape.kind(token);
    if (kind === START) depth++;
    else if (kind === END && --depth === 0) {
      builder.addTokens(reader, from, tape.next(token));
      return tape.next(token);
    }
  }
  builder.addTokens(reader, from, tape.end);
  return UNFINISHED;
}

/** The error for a node, selected by `xpath`, whose text or XML has more than `most` characters. */
export function tooLongAt(tree: Tree, node: number, xpath: string, most: number): XmlLimitError {
  const cause = `The text of ${xpath} is longer than ${most} characters`;
  return new XmlLimitError("maxTokenLength", cause, { line: 1, column: 1, offset: 0, ...tree.tagStart(node) });
}
