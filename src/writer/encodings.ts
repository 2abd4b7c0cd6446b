/** The encodings that can be written, and how text becomes their bytes. */

import { cannotUse } from "./error.ts";

export type Encoding = "UTF-8" | "UTF-16" | "ISO-8859-1" | "US-ASCII";

export function encodingNamed(label: string): Encoding {
  const name = String(label).toUpperCase();
  if (name === "UTF-8" || name === "UTF-16" || name === "ISO-8859-1" || name === "US-ASCII") return name;
  if (name === "UTF8") return "UTF-8";
  throw cannotUse("encoding", label, "it must be UTF-8, UTF-16, ISO-8859-1 or US-ASCII");
}

/** Where a piece of at most `size` units from `start` ends. A surrogate pair stays whole, even if it is too large. */
export function pieceEnd(text: string, start: number, size: number): number {
  const end = start + size;
  if (end >= text.length) return text.length;
  if ((text.charCodeAt(end) & 0xfc00) !== 0xdc00) return end;
  return size > 1 ? end - 1 : end + 1;
}

/** The text must fit the encoding. */
export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Little-endian. */
export function utf16Bytes(text: string): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), true);
  return new Uint8Array(view.buffer);
}
