/** Reads one schema document. */
import type { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { XmlInput, XmlSource } from "../../tokenizer/input/kinds.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import { XsdError } from "../error.ts";
import { READER_TRAITS } from "../tokens.ts";
import { checkDocument } from "./check.ts";
import type { SchemaDocument } from "./node.ts";
import { TreeBuilder } from "./tree_builder.ts";

export function parseDocumentSync(input: XmlInput, location: string): SchemaDocument {
  const reader = new TapeReader(input, {}, READER_TRAITS);
  const builder = new TreeBuilder(reader, location);
  try {
    while (reader.next()) builder.read();
  } catch (error) {
    throw failure(error, reader, location);
  } finally {
    reader.close();
  }
  checkDocument(builder.document.root);
  return builder.document;
}

export async function parseDocument(source: XmlSource, location: string): Promise<SchemaDocument> {
  const reader = new AsyncTapeReader(source, {}, READER_TRAITS);
  const builder = new TreeBuilder(reader, location);
  try {
    do while (reader.next()) builder.read(); while (await reader.pull());
  } catch (error) {
    throw failure(error, reader, location);
  } finally {
    await reader.close();
  }
  checkDocument(builder.document.root);
  return builder.document;
}

/**
 * Tells the reader of the failure, and turns a syntax or limit error into an `XsdError`. Other errors are unchanged.
 */
function failure(error: unknown, reader: TapeReader, location: string): unknown {
  reader.fail(error);
  if (!reader.raised(error)) return error;
  const { reason, line, column } = error as XmlSyntaxError | XmlLimitError;
  // The loaders take no options, so a reader's advice to set one would mislead.
  return new XsdError(reason.replace(/; (raise )?the option .*/, ""), { location, line, column }, { cause: error });
}
