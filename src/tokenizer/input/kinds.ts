/** The kinds of input, and how to tell them apart. */

/** A piece of a document: text, or bytes in any encoding. */
export type XmlChunk = string | ArrayBufferLike | ArrayBufferView;

/** What the synchronous readers take: a whole document, or its pieces in order. */
export type XmlInput = XmlChunk | Iterable<XmlChunk>;

/** What the asynchronous readers take. */
export type XmlSource = XmlInput | ReadableStream<XmlChunk> | AsyncIterable<XmlChunk> | Blob | Response;

/** The text or bytes of a chunk; undefined for anything else. */
export function contentOf(value: unknown): string | Uint8Array | undefined {
  if (typeof value === "string") return value;
  // A plain view, since a Node Buffer's own methods are slower, and its `slice` does not copy.
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  // By tag, so that a buffer from another realm passes.
  return /^(Shared)?ArrayBuffer$/.test(tagOf(value)) ? new Uint8Array(value as ArrayBuffer) : undefined;
}

export function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[key] === "function";
}

export function isResponse(value: unknown): value is Response {
  return hasMethod(value, "arrayBuffer") && hasMethod((value as Response).headers, "get");
}

export function isBlob(value: unknown): value is Blob {
  return hasMethod(value, "arrayBuffer") && hasMethod(value, "stream");
}

/** Whether only the asynchronous readers can take it. */
export function needsAwait(value: unknown): boolean {
  if (typeof value !== "object" || ArrayBuffer.isView(value)) return false;
  return hasMethod(value, "getReader") || hasMethod(value, Symbol.asyncIterator) || isResponse(value) || isBlob(value);
}

export function notInput(value: unknown): TypeError {
  const mend = needsAwait(value)
    ? "it takes an asynchronous reader"
    : hasMethod(value, "then")
    ? "await it first"
    : "expected a string, bytes, or chunks of either";
  return new TypeError(`Cannot read XML from ${tagOf(value)}: ${mend}`);
}

export function notChunk(value: unknown): TypeError {
  return new TypeError(`Cannot read XML from a chunk of type ${tagOf(value)}: expected a string or bytes`);
}

function tagOf(value: unknown): string {
  return value === undefined || value === null ? String(value) : Object.prototype.toString.call(value).slice(8, -1);
}
