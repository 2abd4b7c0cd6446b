/**
 * The kinds of input, and how to tell them apart. Values are judged by their shape and not by their class, so polyfills
 * and objects from other realms are accepted.
 */

/** A piece of a document: text, or bytes in any encoding. */
export type XmlChunk = string | ArrayBufferLike | ArrayBufferView;

/** What the synchronous readers take: a whole document, its pieces in order, or an element or a document of a tree. */
export type XmlInput =
  | XmlChunk
  | Iterable<XmlChunk>
  | { readonly kind: string; readonly localName: string; readonly children: readonly unknown[] }
  | { readonly kind: string; readonly nodeType: number };

/** A node of a tree brings its own serialiser, so a reader need not load the code of trees. */
export const TO_XML: unique symbol = Symbol.for("@xylem/xml.toXml");

/** What readers know of a node of a tree. */
export interface NodeInput {
  readonly kind: string;
  readonly children: Iterable<NodeInput>;
  /**
   * The node's XML, which declares every namespace that is in scope there. Given the namespaces of a `destination`, it
   * declares only what it needs in order to mean the same there.
   */
  [TO_XML](destination?: ReadonlyMap<string, string>): string;
}

/** What the asynchronous readers take. A Node stream or request is an `AsyncIterable`. */
export type XmlSource = XmlInput | ReadableStream<XmlChunk> | AsyncIterable<XmlChunk> | Blob | Response | Request;

export type InputKind =
  /** A string or bytes. */
  | "whole"
  | "iterable"
  /**
   * An object with only `next`, which does not show whether its results must be awaited. Only the converter takes it.
   */
  | "bare iterator"
  | "async iterable"
  | "web stream"
  | "node stream"
  /** A Node stream that a server reads, and whose connection must outlive it to carry the reply. */
  | "node request"
  /** A `Response` or a `Request`. */
  | "fetch message"
  | "blob"
  /** An element or a document of a tree. */
  | "tree"
  | "none";

/** Decides what kind of input a value is. Every reader relies on this function alone for that. */
export function kindOf(value: unknown): InputKind {
  if (typeof value === "string" || ArrayBuffer.isView(value)) return "whole";
  if (hasMethod(value, "arrayBuffer")) {
    if (hasMethod((value as Response).headers, "get")) return "fetch message";
    if (hasMethod(value, "stream") || hasMethod(value, "slice")) return "blob";
  }
  if (hasMethod(value, "getReader")) return "web stream";
  // This test must come before the one for `next`, because Express gives its requests a `next` that runs the next
  // handler.
  if (hasMethod(value, Symbol.asyncIterator)) {
    if (!hasMethod(value, "pipe") || !hasMethod(value, "destroy")) return "async iterable";
    return awaitsReply(value as { method?: unknown; headers?: unknown }) ? "node request" : "node stream";
  }
  if (hasMethod(value, Symbol.iterator)) return "iterable";
  if (hasMethod(value, "next")) return "bare iterator";
  if (isNode(value)) return value.kind === "element" || value.kind === "document" ? "tree" : "none";
  return isBuffer(value) ? "whole" : "none";
}

export function isNode(value: unknown): value is NodeInput {
  return hasMethod(value, TO_XML);
}

/**
 * Whether a Node stream is a request that a server must answer. A response that a client reads has headers too, but no
 * method. An HTTP/2 server answers through the stream itself, with `respond`.
 */
function awaitsReply(stream: { method?: unknown; headers?: unknown }): boolean {
  return (typeof stream.method === "string" && typeof stream.headers === "object") || hasMethod(stream, "respond");
}

/** Whether only the asynchronous readers can take it. */
export function needsAwait(value: unknown): boolean {
  const kind = kindOf(value);
  return kind !== "whole" && kind !== "iterable" && kind !== "bare iterator" && kind !== "tree" && kind !== "none";
}

/** The text or bytes of a chunk; undefined for anything else. */
export function contentOf(value: unknown): string | Uint8Array | undefined {
  if (typeof value === "string") return value;
  if (ArrayBuffer.isView(value)) return plainBytes(value.buffer, value.byteOffset, value.byteLength);
  return isBuffer(value) ? plainBytes(value, 0, value.byteLength) : undefined;
}

/** Gives a plain `Uint8Array` even for a Node Buffer, whose own methods are slower and whose `slice` does not copy. */
function plainBytes(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(buffer, offset, length);
  // A browser's TextDecoder refuses memory that is shared or resizable, so such memory is copied. `tagOf` is slower
  // than reading `resizable`, so it is called only where that property is missing.
  const { resizable } = buffer as { resizable?: boolean };
  const needsCopy = resizable ?? tagOf(buffer) === "SharedArrayBuffer";
  return needsCopy ? bytes.slice() : bytes;
}

function isBuffer(value: unknown): value is ArrayBufferLike {
  const tag = tagOf(value);
  return tag === "ArrayBuffer" || tag === "SharedArrayBuffer";
}

export function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[key] === "function";
}

/** The name of a value's type, such as "Promise" or "null". */
export function tagOf(value: unknown): string {
  return value === undefined || value === null ? String(value) : Object.prototype.toString.call(value).slice(8, -1);
}

export function isIterable(value: unknown): boolean {
  return typeof value === "object" && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}
