/** Reads one schema document. */
import { openReader, openReaderSync } from "../../reading/open.ts";
import { type Consumer, readAll, readAllSync } from "../../reading/read_all.ts";
import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import type { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import type { XmlInput, XmlSource } from "../../tokenizer/input/kinds.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { XsdError } from "../error.ts";
import { READER_TRAITS } from "../tokens.ts";
import type { SchemaFile } from "./node.ts";
import { type DocumentationReader, TreeBuilder } from "./tree_builder.ts";

export function parseDocumentSync(input: XmlInput, location: string, documentation?: DocumentationReader): SchemaFile {
  return readAllSync(openReaderSync(input, {}, READER_TRAITS), (reader) => documentOf(reader, location, documentation));
}

export function parseDocument(source: XmlSource, location: string): Promise<SchemaFile> {
  return readAll(openReader(source, {}, READER_TRAITS), (reader) => documentOf(reader, location));
}

function documentOf(reader: TapeReader, location: string, documentation?: DocumentationReader): Consumer<SchemaFile> {
  const builder = new TreeBuilder(reader, location, documentation);
  return {
    readTape: () => builder.read(),
    finish: () => builder.file,
    recover(error) {
      if (!reader.raised(error)) throw error;
      const cause = error as XmlSyntaxError | XmlLimitError;
      const { code, line, column } = cause;
      // The loaders take none of the readers' options, so advice to set one would mislead.
      throw new XsdError(withoutAdvice(messageOf(cause)), { location, line, column }, { cause, code });
    },
  };
}
