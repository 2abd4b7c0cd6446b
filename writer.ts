/**
 * Writers that give well-formed XML or an error. This module loads no parser.
 *
 * ```ts
 * import { WriterSync } from "@xylem/xml/writer";
 *
 * const writer = new WriterSync();
 * writer.writeElement("seed", { id: "s1" }, "Salt & pepper");
 * console.log(writer.getXmlString()); // <seed id="s1">Salt &amp; pepper</seed>
 * ```
 *
 * @module
 */

export type { XmlTemplate } from "./src/syntax/template.ts";
export { XmlWriteError } from "./src/writer/error.ts";
export { Writer, Writer as StaxXmlWriter } from "./src/writer/writer.ts";
export { WriterSync, WriterSync as StaxXmlWriterSync, WriterSyncSink } from "./src/writer/writer_sync.ts";
export type {
  AsyncByteSink,
  NamespaceDeclaration,
  SyncTextSink,
  WriteElementOptions,
  WriterMetrics,
  WriterOptions,
  WriterOptions as StaxXmlWriterOptions,
  WriterSyncOptions,
  WriterSyncOptions as StaxXmlWriterSyncOptions,
  WriterSyncSinkOptions,
  XmlAttribute,
  XmlAttributes,
  XmlDocType,
} from "./src/writer/types.ts";
export type {
  AnyXmlEvent,
  AttributeInfo,
  CdataEvent,
  CharactersEvent,
  CommentEvent,
  DocTypeEvent,
  EndDocumentEvent,
  EndElementEvent,
  ErrorEvent,
  ProcessingInstructionEvent,
  StartDocumentEvent,
  StartElementEvent,
} from "./src/syntax/events.ts";
