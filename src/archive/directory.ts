/** Reads the directory at the end of a zip file. The format is that of PKWARE's APPNOTE.TXT, section 4.3. */
import { readRange, type XmlFile } from "../reading/parts/file.ts";
import { tableOf } from "../syntax/encodings/tables.ts";
import { isGzip, isZip } from "../tokenizer/input/packing.ts";
import { XmlArchiveError } from "./error.ts";

/** What the directory says of one entry. It is plain data, so it can go to another thread. */
export interface Listing {
  readonly name: string;
  /** The name's bytes, one in each character. The entry's own header repeats them. */
  readonly storedName: string;
  readonly size: number;
  readonly packedSize: number;
  readonly checksum: number;
  readonly method: number;
  readonly isEncrypted: boolean;
  /** Where its own header is in the file. */
  readonly offset: number;
}

const LISTING = { signature: 0x02014b50, length: 46 };
const END = { signature: 0x06054b50, length: 22 };
const END_64 = { signature: 0x06064b50, length: 56 };
const LOCATOR = { signature: 0x07064b50, length: 20 };
const LONGEST_TAIL = END_64.length + LOCATOR.length + END.length + 0xffff;
const EXTRA = { zip64: 0x0001, unicodeName: 0x7075 };
/** A field with this value has its true one in the extra field of Zip64. */
const OVERFLOWED = 0xffffffff;

/** Little-endian fields. One that is not all there is a fault. */
export class Fields {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  part(at: number, length: number): Fields {
    if (at + length > this.bytes.length) throw damaged();
    return new Fields(this.bytes.subarray(at, at + length));
  }

  number(at: number, length: 2 | 4 | 8): number {
    if (at + length > this.bytes.length) throw damaged();
    let value = 0;
    while (length > 0) value = value * 256 + this.bytes[at + --length];
    return value;
  }

  has(at: number, { signature, length }: typeof END): boolean {
    return at >= 0 && at + length <= this.bytes.length && this.number(at, 4) === signature;
  }

  /** One character for each byte. Some writers turn backslashes round in only one of a name's two places. */
  get storedName(): string {
    return Array.from(this.bytes, (byte) => byte === 0x5c ? "/" : String.fromCharCode(byte)).join("");
  }
}

function damaged(): XmlArchiveError {
  return new XmlArchiveError("damaged", "Cannot read the zip file: its directory is damaged");
}

/** The files of an archive in the order of its directory, without the folders. */
export async function readDirectory(file: XmlFile): Promise<Listing[]> {
  const tailStart = Math.max(0, file.size - LONGEST_TAIL);
  const tail = new Fields(await readRange(file, tailStart, file.size));
  const at = findEnd(tail);
  if (at === undefined) throw await withoutEnd(file);
  const { count, length, offset, end } = endOf(tail, at);
  const start = tailStart + end - length;
  // Offsets leave out whatever was put before the archive, such as a program that unpacks it.
  const prefix = start - offset;
  if (prefix < 0) throw damaged();
  // An end record that is wiped with zeros must not hide the entries before it.
  if (length === 0 && start > 0 && isZip(await readRange(file, 0, 4))) throw damaged();
  const directory = start >= tailStart ? tail.part(start - tailStart, length) : await readLong(file, start, length);
  const listings: Listing[] = [];
  for (let next = 0; next < length;) {
    if (!directory.has(next, LISTING)) throw damaged();
    listings.push(listingOf(directory, next, prefix));
    next += LISTING.length + [28, 30, 32].reduce((sum, field) => sum + directory.number(next + field, 2), 0);
  }
  // Without Zip64, some writers let the count wrap round and others let it stick.
  if (listings.length % 0x10000 !== count % 0x10000 && count !== 0xffff) throw damaged();
  return listings.filter(({ name, size }) => size > 0 || !name.endsWith("/"));
}

/** The record whose comment ends with the file, since a comment may hold the signature too; or else the last one. */
function findEnd(tail: Fields): number | undefined {
  let last: number | undefined;
  for (let at = tail.bytes.length - END.length; at >= 0; at--) {
    if (!tail.has(at, END)) continue;
    const spare = tail.bytes.length - (at + END.length + tail.number(at + 20, 2));
    if (spare === 0) return at;
    if (spare > 0) last ??= at;
  }
  return last;
}

async function withoutEnd(file: XmlFile): Promise<XmlArchiveError> {
  const head = await readRange(file, 0, Math.min(4, file.size));
  return isZip(head)
    ? new XmlArchiveError("truncated", "Cannot read the zip file: it is cut short, and has no directory at its end")
    : new XmlArchiveError("not_zip", `The input is not a zip file${hintFor(head)}`);
}

/** Names what is often taken for a zip file. */
function hintFor(head: Uint8Array): string {
  if (head.length === 0) return ": it is empty";
  if (isGzip(head)) return ": it is gzip data, which gunzip() reads";
  const isCompoundFile = [0xd0, 0xcf, 0x11, 0xe0].every((byte, index) => head[index] === byte);
  return isCompoundFile ? ": it looks like an Office file with a password, or an old one such as an .xls" : "";
}

/** The directory's number of entries, its length, its stated offset, and the place in the tail at which it ends. */
function endOf(tail: Fields, at: number): { count: number; length: number; offset: number; end: number } {
  const end = at - LOCATOR.length - END_64.length;
  const isZip64 = tail.has(at - LOCATOR.length, LOCATOR) && tail.has(end, END_64);
  if ((isZip64 ? tail.number(end + 16, 4) : tail.number(at + 4, 2)) !== 0) {
    throw new XmlArchiveError("truncated", "Cannot read the zip file: it is one of several volumes");
  }
  return isZip64
    ? { count: tail.number(end + 32, 8), length: tail.number(end + 40, 8), offset: tail.number(end + 48, 8), end }
    : { count: tail.number(at + 10, 2), length: tail.number(at + 12, 4), offset: tail.number(at + 16, 4), end: at };
}

/** The signature is checked first, so that a damaged length does not make it read gigabytes. */
async function readLong(file: XmlFile, start: number, length: number): Promise<Fields> {
  if (new Fields(await readRange(file, start, start + 4)).number(0, 4) !== LISTING.signature) throw damaged();
  return new Fields(await readRange(file, start, start + length));
}

function listingOf(directory: Fields, at: number, prefix: number): Listing {
  const name = directory.part(at + LISTING.length, directory.number(at + 28, 2));
  const extras = directory.part(at + LISTING.length + name.bytes.length, directory.number(at + 30, 2));
  const wide = extraField(extras, EXTRA.zip64);
  let wideCount = 0;
  const [size, packedSize, offset] = [24, 20, 42].map((field) => {
    const value = directory.number(at + field, 4);
    return value === OVERFLOWED && wide ? wide.number(8 * wideCount++, 8) : value;
  });
  return {
    name: decodeName(extraField(extras, EXTRA.unicodeName)?.bytes.subarray(5) ?? name.bytes).replaceAll("\\", "/"),
    storedName: name.storedName,
    size,
    packedSize,
    checksum: directory.number(at + 16, 4),
    method: directory.number(at + 10, 2),
    isEncrypted: (directory.number(at + 8, 2) & 1) === 1,
    offset: prefix + offset,
  };
}

function extraField(extras: Fields, id: number): Fields | undefined {
  for (let at = 0; at + 4 <= extras.bytes.length; at += 4 + extras.number(at + 2, 2)) {
    if (extras.number(at, 2) === id) return extras.part(at + 4, extras.number(at + 2, 2));
  }
  return undefined;
}

/** The flag for UTF-8 is not consulted: macOS and others write UTF-8 without it, and IBM437 is almost never valid UTF-8. */
function decodeName(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const table = tableOf("ibm437")!;
    return Array.from(bytes, (byte) => String.fromCharCode(table[byte])).join("");
  }
}
