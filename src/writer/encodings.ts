/** The encodings that can be written, and how text becomes their bytes. */

import { encodingOf, isSingleByte } from "../syntax/encodings/labels.ts";
import { INVALID, singleByteTable } from "../syntax/encodings/tables.ts";
import { cannotUse } from "./error.ts";

/** The name of an encoding as a declaration spells it, from `encodingNamed`. */
export type Encoding = string;

/**
 * Xylem's readers treat ISO-8859-1, ISO-8859-9 and TIS-620 as the Windows code pages that extend them. Other programs
 * do not, so a writer that is asked for one of the three uses only its characters, and declares its name.
 */
const SUBSETS: Readonly<Record<string, { name: Encoding; firstByte: number }>> = {
  "windows-1252": { name: "ISO-8859-1", firstByte: 0xa0 },
  "windows-1254": { name: "ISO-8859-9", firstByte: 0xa0 },
  "windows-874": { name: "TIS-620", firstByte: 0xa1 },
};

/** Programs disagree about these bytes, so their characters are written as references. */
const DISPUTED: Readonly<Record<string, readonly number[]>> = {
  "KOI8-U": [0xae, 0xbe],
  "macintosh": [0xbd, 0xc6, 0xdb, 0xf0],
  "x-mac-cyrillic": [0xa2, 0xb6, 0xff],
  "windows-1255": [0xca],
};

export function encodingNamed(label: string): Encoding {
  if (label === "UTF-8" || label === "utf-8") return "UTF-8";
  const name = encodingOf(String(label));
  if (name === undefined || !(name === "utf-8" || name === "utf-16" || isSingleByte(name))) {
    throw cannotUse("encoding", label, "it must be UTF-8, UTF-16, or a single-byte encoding such as windows-1251");
  }
  if (name in SUBSETS && !String(label).includes(name.slice("windows-".length))) return SUBSETS[name].name;
  return /^(windows|mac|x-)/.test(name) ? name : name.toUpperCase();
}

export function isUnicode(encoding: Encoding): boolean {
  return encoding === "UTF-8" || encoding === "UTF-16";
}

/** Whether bytes in this encoding are misread unless a declaration names it. */
export function needsDeclaration(encoding: Encoding): boolean {
  return !isUnicode(encoding) && encoding !== "US-ASCII";
}

interface CodePage {
  /** The characters above ASCII that every program reads from its bytes. */
  readonly characters: string;
  /** The byte for each character, indexed by UTF-16 code unit. */
  readonly bytes: Uint8Array;
}

const codePages = /* @__PURE__ */ new Map<Encoding, CodePage>();

function codePageOf(encoding: Encoding): CodePage {
  let page = codePages.get(encoding);
  if (page === undefined) codePages.set(encoding, page = buildCodePage(encoding));
  return page;
}

function buildCodePage(encoding: Encoding): CodePage {
  const table = singleByteTable(encodingOf(encoding)!)!;
  const first = Object.values(SUBSETS).find(({ name }) => name === encoding)?.firstByte ?? 0x80;
  const bytes = new Uint8Array(0x10000);
  let characters = "";
  table.forEach((unit, byte) => {
    if (unit === INVALID) return;
    bytes[unit] = byte;
    // Below U+00A0 are the control characters that fill a code page's holes, which other programs refuse.
    if (byte >= first && unit >= 0xa0 && !DISPUTED[encoding]?.includes(byte)) characters += String.fromCharCode(unit);
  });
  return { characters, bytes };
}

/** The characters above ASCII that may be written as they are in a single-byte encoding. */
export function charactersOf(encoding: Encoding): string {
  return codePageOf(encoding).characters;
}

/** The text must fit the encoding. UTF-16 is little-endian, with no byte-order mark. */
export function bytesIn(encoding: Encoding, text: string): Uint8Array {
  if (encoding === "UTF-8") return new TextEncoder().encode(text);
  if (encoding === "UTF-16") return wideBytes(text, false);
  const table = codePageOf(encoding).bytes;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = table[text.charCodeAt(i)];
  return bytes;
}

/** UTF-16 in either byte order. */
export function wideBytes(text: string, isBigEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), !isBigEndian);
  return new Uint8Array(view.buffer);
}

/**
 * Where a piece of at most `size` code units from `start` ends. A surrogate pair is never split, even if `size` is 1.
 */
export function pieceEnd(text: string, start: number, size: number): number {
  const end = start + size;
  if (end >= text.length) return text.length;
  if ((text.charCodeAt(end) & 0xfc00) !== 0xdc00) return end;
  return size > 1 ? end - 1 : end + 1;
}
