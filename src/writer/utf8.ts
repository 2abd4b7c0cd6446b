/** UTF-8 by the platform's classes, or slowly by its URI functions where those are missing, as under Jest's jsdom. */

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** Like `TextEncoder.encodeInto`, except that `written` can be trusted only if all of the text fits. */
export function encodeInto(text: string, bytes: Uint8Array): { read: number; written: number } {
  if (encoder === undefined && typeof TextEncoder === "undefined") return encodeByUri(text, bytes);
  return (encoder ??= new TextEncoder()).encodeInto(text, bytes);
}

/** The bytes must be valid. */
export function decode(bytes: Uint8Array): string {
  if (decoder === undefined && typeof TextDecoder === "undefined") return decodeByUri(bytes);
  return (decoder ??= new TextDecoder("utf-8", { ignoreBOM: true })).decode(bytes);
}

function encodeByUri(text: string, bytes: Uint8Array): { read: number; written: number } {
  const parts = encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD")).match(/%..|./g) ?? [];
  if (parts.length > bytes.length) return { read: 0, written: 0 };
  bytes.set(parts.map((part) => part.length === 1 ? part.charCodeAt(0) : parseInt(part.slice(1), 16)));
  return { read: text.length, written: parts.length };
}

function decodeByUri(bytes: Uint8Array): string {
  return decodeURIComponent(Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""));
}
