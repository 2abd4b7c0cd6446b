/**
 * Chooses the encoding from the first bytes (XML 1.0, appendix F), and recognises input that is not text, like gzip.
 */
import { GREATER, isSpace, LESS } from "../../../syntax/chars.ts";
import { Fault, quote } from "../../../syntax/fault.ts";
import type { Dispute } from "./disputed.ts";
import { encodingOf, isSingleByte } from "../../../syntax/encodings/labels.ts";

export interface Choice {
  readonly encoding: string;
  /** The length of the byte-order mark. */
  readonly skip: number;
  /** Why the declaration cannot be right. `encoding` is then what the bytes show. */
  readonly mismatch?: string;
  /** Set if the transport and the document disagree, so later bytes must decide. `encoding` is then the transport's. */
  readonly dispute?: Dispute;
}

/** What the transport, such as an HTTP message's Content-Type, says about the encoding of the bytes. */
export interface Transport {
  readonly charset: string;
  /**
   * Whether a document that declares no encoding is taken to claim UTF-8, which may then dispute `charset`. This is set
   * for Node's HTTP messages, because many clients label any text with their platform's default charset.
   */
  readonly assumesUtf8: boolean;
}

/** A declaration that has not ended by this many bytes is not consulted. */
export const LONGEST_HEAD = 1 << 20;

const USUAL_START = `<?xml version="1.0" encoding="UTF-8"`;

/** The programs that pack data, by the first four bytes of their output. */
const PACKERS: Partial<Record<number, string>> = { 0xfd377a58: "xz", 0x28b52ffd: "zstd", 0x04224d18: "lz4" };

/** Gives undefined while `head` is too short to tell. Throws a `Fault` for bytes that cannot be read. */
export function sniff(head: Uint8Array, final: boolean, option?: string, transport?: Transport): Choice | undefined {
  if (option === undefined && transport === undefined && startsAsUsual(head)) return { encoding: "utf-8", skip: 0 };
  const startsPlainly = head.length > 1 && head[0] === LESS && head[1] !== 0;
  if (head.length < 4 && !final && !startsPlainly) return undefined;
  if (head.length >= 4) refuseForeign((head[0] << 24 | head[1] << 16 | head[2] << 8 | head[3]) >>> 0);
  const { shown, skip } = shownEncoding(head);
  const inOrder = (encoding: string): string => encoding !== "utf-16" ? encoding : isWide(shown) ? shown! : "utf-16le";
  if (option !== undefined) return { encoding: inOrder(option), skip: inOrder(option) === shown ? skip : 0 };
  const served = skip === 0 && transport !== undefined ? encodingOf(transport.charset) : undefined;
  if (served !== undefined && (shown !== undefined || isWide(served))) return { encoding: inOrder(served), skip };

  const label = declaredLabel(head, skip, shown, final);
  if (label === undefined) return undefined;
  if (served !== undefined) return { encoding: served, skip, dispute: disputeOf(served, label, transport!) };
  if (label === "") return { encoding: shown ?? "utf-8", skip };
  const declared = encodingOf(label);
  if (shown === undefined && declared === undefined) {
    const advice = { before: "; give the right one in ", option: "encoding" };
    const reason = [`The declared encoding ${quote(label)} is not supported`, advice];
    throw new Fault("unsupported_encoding", reason, 0, 0);
  }
  if (shown === undefined ? !isWide(declared) : declared !== undefined && inOrder(declared) === shown) {
    return { encoding: shown ?? declared!, skip };
  }
  const evidence = shown === undefined
    ? "the characters are one byte wide"
    : `the ${skip > 0 ? "byte-order mark says" : "bytes are"} ${shown.toUpperCase()}`;
  return { encoding: shown ?? "utf-8", skip, mismatch: `The declared encoding is ${quote(label)}, but ${evidence}` };
}

/**
 * Gives a dispute if the transport says UTF-8 and the declaration a single-byte encoding, or the other way round. With
 * `assumesUtf8`, declaring no encoding counts as saying UTF-8. In every other case the transport's charset wins.
 */
function disputeOf(served: string, label: string, { charset, assumesUtf8 }: Transport): Dispute | undefined {
  if (label === "") return assumesUtf8 && isSingleByte(served) ? { served: charset, declared: undefined } : undefined;
  const declared = encodingOf(label);
  const other = served === "utf-8" ? declared : declared === "utf-8" ? served : undefined;
  return other !== undefined && isSingleByte(other) ? { served: charset, declared: label } : undefined;
}

/** A shortcut for the commonest XML declaration. Parsing it in full would take an eighth of a small message's time. */
function startsAsUsual(head: Uint8Array): boolean {
  if (head.length < USUAL_START.length) return false;
  for (let i = 0; i < USUAL_START.length; i++) {
    const code = USUAL_START.charCodeAt(i);
    if (head[i] !== code && !(code >= 0x41 && code <= 0x5a && head[i] === code + 0x20)) return false;
  }
  return true;
}

/** Refuses the formats that cannot be read, by the input's first four bytes. */
function refuseForeign(first: number): void {
  const isUtf32 = first === 0xfffe0000 || first === 0xfeff || first === 0x3c000000 || first === 0x3c;
  if (isUtf32 || first === 0x4c6fa794) {
    const reason = `The input is ${isUtf32 ? "UTF-32" : "EBCDIC"}, which is not supported; convert it to UTF-8`;
    throw new Fault("unsupported_encoding", reason, 0, 0);
  }
  const packing = packingOf(first);
  if (packing !== undefined) throw new Fault("not_xml", `The input is ${packing}`, 0, 0);
}

function packingOf(first: number): string | undefined {
  if (first >>> 16 === 0x1f8b) return "gzip data, not XML; unpack it with gunzip() of @xylem/xml/archive";
  if (first === 0x504b0304) {
    return 'a zip archive, not XML; use openZip() of @xylem/xml/archive, or the pipe "unzip -p FILE NAME |"';
  }
  if (first === 0x504b0506) return "an empty zip archive, not XML";
  const tool = first >>> 4 === 0x425a683 ? "bzip2" : PACKERS[first];
  if (tool === undefined && first !== 0x377abcaf) return undefined;
  const [what, command] = tool ? [`${tool} data`, `${tool} -dc`] : ["a 7z archive", "7z e -so"];
  return `${what}, not XML; unpack it first, as with the pipe "${command} FILE |"`;
}

function isWide(encoding: string | undefined): boolean {
  return encoding !== undefined && encoding.startsWith("utf-16");
}

/**
 * Gives the encoding that the first bytes show: by a byte-order mark, or else by the zero byte that UTF-16 has in a
 * leading `<` or white space.
 */
function shownEncoding(head: Uint8Array): { shown: string | undefined; skip: number } {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return { shown: "utf-8", skip: 3 };
  if (head[0] === 0xff && head[1] === 0xfe) return { shown: "utf-16le", skip: 2 };
  if (head[0] === 0xfe && head[1] === 0xff) return { shown: "utf-16be", skip: 2 };
  const wide = head.length > 1 && (head[0] === 0 || head[1] === 0);
  const first = head[0] | head[1];
  if (!wide || (first !== 0x3c && !isSpace(first))) return { shown: undefined, skip: 0 };
  return { shown: head[0] === 0 ? "utf-16be" : "utf-16le", skip: 0 };
}

/** The label in the XML declaration: `""` if there is none, undefined if more bytes are needed. */
function declaredLabel(head: Uint8Array, start: number, shown: string | undefined, final: boolean): string | undefined {
  const width = isWide(shown) ? 2 : 1;
  const low = shown === "utf-16be" ? 1 : 0;
  const end = Math.min(head.length, LONGEST_HEAD);
  let declaration = "";
  for (let at = start; at + width <= end; at += width) {
    const code = width === 1 ? head[at] : head[at + low] | head[at + 1 - low] << 8;
    if (declaration === "" && isSpace(code)) continue;
    if (code === GREATER || code > 0x7f) {
      return /^<\?xml(?=\s)[^]*?["'\s]encoding\s*=\s*(["'])([A-Za-z][\w.-]*)\1/.exec(declaration)?.[2] ?? "";
    }
    if (declaration.length < 5 && code !== "<?xml".charCodeAt(declaration.length)) return "";
    declaration += String.fromCharCode(code);
  }
  return final || end === LONGEST_HEAD ? "" : undefined;
}
