/** What the writers take. */
import type { XmlDocType } from "../syntax/doctype.ts";
import type { NamespaceDeclaration } from "../syntax/namespace_options.ts";

export type { NamespaceDeclaration, XmlDocType };

/** An attribute with a namespace. A pull parser's `AttributeInfo` is one. */
export interface XmlAttribute {
  /** The value. */
  value: string;
  /** The name without its prefix. Default: from the attribute's key. */
  localName?: string;
  /** Default: from the attribute's key; else, if there is a `uri`, one that is in scope for it or a new one. */
  prefix?: string;
  /** The namespace, which is declared unless it is in scope. */
  uri?: string;
}

/** Attributes by name. A number or a boolean is written as `String` gives it, and `undefined` is left out. */
export type XmlAttributes = Record<string, string | number | bigint | boolean | XmlAttribute | undefined>;

/** The rest of a start tag. */
export interface WriteElementOptions {
  /** The element's prefix. It needs a `uri`, unless it is in scope or declared in `attributes`. */
  prefix?: string;
  /** The element's namespace, which is declared unless it is in scope. With no `prefix` it becomes the default. */
  uri?: string;
  /** The attributes, `xmlns` declarations included. */
  attributes?: XmlAttributes;
  /** Writes `<a/>`, which needs no `writeEndElement()`. */
  selfClosing?: boolean;
  /** A comment to write before the element. */
  comment?: string;
}

/**
 * Options as a call takes them: with `namespaces` in either spelling. The named types have the array alone, since
 * programs read it from them.
 *
 * @internal
 */
export type WithNamespaces<Options> = Omit<Options, "namespaces"> & {
  /** URIs by prefix, with `""` for the default namespace, or an array. They are declared on each root element. */
  namespaces?: Readonly<Record<string, string>> | NamespaceDeclaration[];
};

/** The options of every writer. */
export interface WriterSyncOptions {
  /** UTF-8, UTF-16, or a single-byte encoding such as ISO-8859-1 or windows-1251. Default UTF-8. */
  encoding?: string;
  /** Puts each element on a line of its own, except among text. Default `false`. */
  prettyPrint?: boolean;
  /** The white space of one level. Default two spaces. */
  indentString?: string;
  /** In text and attribute values, `&entity;` is written as its `value`, escaped. */
  addEntities?: { entity: string; value: string }[];
  /** `false` takes text and attribute values to be escaped already. Default `true`. */
  autoEncodeEntities?: boolean;
  /** They are declared on each root element. A writer also takes `{ prefix: uri }`, with `""` for the default. */
  namespaces?: NamespaceDeclaration[];
  /** What becomes of a character that XML forbids: an error, U+FFFD or nothing. Default `"throw"`. */
  invalidCharacters?: "throw" | "replace" | "remove";
}

/**
 * The options of the writers that hand their output on in chunks.
 *
 * @internal
 */
export interface WriterBufferOptions extends WriterSyncOptions {
  /** The largest chunk, in bytes; a `WriterSyncSink` counts them in UTF-8. Default 16,384. */
  bufferSize?: number;
  /** How much is gathered before it is handed on: up to 1, a share of `bufferSize`; above, a size. Default 0.8. */
  flushThreshold?: number;
  /** `false` holds all output until `flush()`, `writeEndDocument()` or `close()`. Default `true`. */
  enableAutoFlush?: boolean;
}

/** The options of `WriterSyncSink`. */
export interface WriterSyncSinkOptions extends WriterBufferOptions {
  /** Calls the sink's `flush()` once the document is ended or closed. Default `false`. */
  flushOnClose?: boolean;
}

/** The options of `Writer`. */
export interface WriterOptions extends WriterBufferOptions {
  /** Calls wait while the sink has yet to accept more than this many bytes. Default 65,536. */
  highWaterMark?: number;
}

/** Where `WriterSyncSink` sends its text. */
export interface SyncTextSink {
  /** Takes all of the next chunk, which never ends in half a surrogate pair. */
  write(chunk: string): void;
  /** Called by the writer's `flush()`, and at the end under `flushOnClose`. */
  flush?(): void;
  /** Called when the output is complete. */
  close?(): void;
  /** Called instead of `close()` when the output is incomplete. */
  abort?(reason: unknown): void;
}

/** Where `Writer` sends its bytes, if not to a `WritableStream`. Promises that the methods return are awaited. */
export interface AsyncByteSink {
  /** Takes all of the next chunk, and may keep it. One that takes a part must give `{ bytesWritten }`. */
  write(chunk: Uint8Array): unknown;
  /** Called when the output is complete. */
  close(): unknown;
  /** Called instead of `close()` when the output is incomplete. */
  abort?(reason: unknown): unknown;
  /** Awaited before each `write()`. */
  readonly ready?: unknown;
  /** Once this is `true`, the writer fails. */
  readonly aborted?: boolean;
}

/** What a `Writer` has handed on so far. */
export interface WriterMetrics {
  /** The bytes that have left the buffer for the sink. */
  totalBytesWritten: number;
  /** The chunks that they made. */
  flushCount: number;
  /** When the last chunk left, as from `Date.now()`; 0 before the first. */
  lastFlushTime: number;
  /** The bytes now in the buffer, as a share of `bufferSize`. */
  bufferUtilization: number;
  /** The bytes in an average chunk. */
  averageFlushSize: number;
}
