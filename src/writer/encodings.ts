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

const LONGEST_CHARACTER = 4;

/** Cuts the text of one output into chunks of bytes, each in memory of its own. */
export class ChunkEncoder {
  readonly #chunkSize: number;
  readonly #utf8 = new TextEncoder();
  #scratch = new Uint8Array(0);
  #needsByteOrderMark = true;

  constructor(chunkSize: number) {
    this.#chunkSize = Math.max(chunkSize, LONGEST_CHARACTER);
  }

  /** The text must fit the encoding. */
  encode(text: string, encoding: Encoding): Uint8Array[] {
    if (encoding === "UTF-16") return this.#encodeUtf16(text);
    if (encoding === "ISO-8859-1") return cut(text, this.#chunkSize, latin1Bytes);
    return this.#encodeUtf8(text);
  }

  #encodeUtf8(text: string): Uint8Array[] {
    const room = Math.min(this.#chunkSize, text.length * 3);
    if (this.#scratch.length < room) this.#scratch = new Uint8Array(room);
    const chunks: Uint8Array[] = [];
    for (let start = 0; start < text.length;) {
      // In pieces, as a runtime may copy all of the string that it is given.
      const piece = text.slice(start, pieceEnd(text, start, this.#chunkSize));
      const { read, written } = this.#utf8.encodeInto(piece, this.#scratch);
      chunks.push(this.#scratch.slice(0, written));
      start += read;
    }
    return chunks;
  }

  #encodeUtf16(text: string): Uint8Array[] {
    if (this.#needsByteOrderMark) text = `\uFEFF${text}`;
    this.#needsByteOrderMark = false;
    return cut(text, Math.floor(this.#chunkSize / 2), utf16Bytes);
  }
}

function cut(text: string, size: number, encode: (piece: string) => Uint8Array): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  for (let start = 0; start < text.length;) {
    const end = pieceEnd(text, start, size);
    chunks.push(encode(text.slice(start, end)));
    start = end;
  }
  return chunks;
}

function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function utf16Bytes(text: string): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), true);
  return new Uint8Array(view.buffer);
}
