/** Tables for the encodings that some runtime lacks or gets wrong. Most are the platform's own, corrected. */
import { isSingleByte } from "./labels.ts";

/** Marks a table entry whose byte, or pair of bytes, is not a character. */
export const INVALID = 0xfffd;
/** Marks a table entry whose byte is the first of a two-byte character. */
export const LEAD = 0xffff;

export type Builders = Readonly<Record<string, (encoding: string) => Uint16Array | undefined>>;

/** From byte 0xA0 on. A dot stands for the same character as in ISO-8859-1. */
const ISO_8859_16 = ".ĄąŁ€„Š.š.Ș.Ź.źŻ..ČłŽ”..žčș.ŒœŸż...Ă.Ć..........ĐŃ...Ő.ŚŰ....ĘȚ....ă.ć..........đń...ő.śű....ęț.";

/** The code pages of DOS, from byte 0x80 on. */
const IBM437 = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xA0";
/** A dot stands for the same character as in IBM437. */
const IBM850 = "...........................ø.Ø×..........®...........ÁÂÀ©....¢¥." +
  "......ãÃ.......¤ðÐÊËÈıÍÎÏ....¦Ì.Ó.ÔÒõÕ.þÞÚÛÙýÝ¯´\xAD.‗¾¶§.¸.¨.¹³...";

/** A builder returns undefined if the platform decodes the encoding correctly, since `TextDecoder` is faster. */
const BUILDERS: Builders = {
  "iso-8859-16": () =>
    ofBytes((byte) => byte < 0xa0 || ISO_8859_16[byte - 0xa0] === "." ? byte : ISO_8859_16.charCodeAt(byte - 0xa0)),
  "x-user-defined": () => ofBytes((byte) => 0xf700 + byte),
  "ibm437": () => ofBytes((byte) => IBM437.charCodeAt(byte - 0x80)),
  "ibm850": () => ofBytes((byte) => (IBM850[byte - 0x80] === "." ? IBM437 : IBM850).charCodeAt(byte - 0x80)),
  "ibm866": (encoding) => corrected(encoding, { 0x7f: 0x7f }),
  "koi8-u": (encoding) => corrected(encoding, { 0xae: 0x45e, 0xbe: 0x40e }),
  "windows-874": (encoding) => corrected(encoding, { 0xdb: INVALID }),
  "windows-1253": (encoding) => corrected(encoding, { 0xaa: INVALID }),
  "windows-1255": (encoding) => corrected(encoding, { 0xca: 0x5ba }),
};

const tables = /* @__PURE__ */ new Map<string, Uint16Array | undefined>();

export function tableOf(encoding: string, more?: Builders): Uint16Array | undefined {
  if (!tables.has(encoding)) tables.set(encoding, (more?.[encoding] ?? BUILDERS[encoding])?.(encoding));
  return tables.get(encoding);
}

/**
 * The character that the readers give for each byte of an encoding, named as `encodingOf` names it, with U+FFFD for a
 * byte that they refuse. Undefined if it is not a single-byte encoding.
 */
export function singleByteTable(encoding: string): Uint16Array | undefined {
  if (!isSingleByte(encoding)) return undefined;
  if (encoding === "us-ascii") return ofBytes(() => INVALID);
  const table = tableOf(encoding);
  if (table !== undefined) return table;
  // Without `stream`, some versions of Node decode windows-1252 as ISO-8859-1.
  const text = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte), { stream: true });
  return ofBytes((byte) => text.charCodeAt(byte));
}

/** A table of ASCII, and above it what `upper` gives. */
export function ofBytes(upper: (byte: number) => number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => byte < 0x80 ? byte : upper(byte));
}

/** Returns a function that decodes the bytes of one character with the platform's `TextDecoder`. */
export function platform(encoding: string): (...bytes: number[]) => number {
  const decoder = new TextDecoder(encoding);
  return (...bytes) => {
    const text = decoder.decode(new Uint8Array(bytes));
    return text.length === 1 ? text.charCodeAt(0) : INVALID;
  };
}

export function unlessPrivate(unit: number): number {
  return unit >= 0xe000 && unit < 0xf900 ? INVALID : unit;
}

function corrected(encoding: string, right: Record<number, number>): Uint16Array | undefined {
  const unitOf = platform(encoding);
  if (Object.entries(right).every(([byte, unit]) => unitOf(Number(byte)) === unit)) return undefined;
  return ofBytes((byte) => right[byte] ?? unlessPrivate(unitOf(byte)));
}
