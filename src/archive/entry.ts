/**
 * Reads one entry of a zip file. Its data is put between a gzip header and trailer, so that the platform checks its
 * CRC-32 at native speed.
 */
import { chunksOf, readRange, type XmlFile } from "../reading/parts/file.ts";
import { quote } from "../syntax/fault.ts";
import { Fields, type Listing } from "./directory.ts";
import { XmlArchiveError } from "./error.ts";

const SIGNATURE = 0x04034b50;
const HEADER_LENGTH = 30;
const STORED = 0;
const DEFLATE = 8;
const OTHER_METHODS: Readonly<Record<number, string>> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "zstd",
  95: "xz",
};
const LONGEST_STORED_BLOCK = 0xffff;

/** Unpacks one gzip member. For damaged data it throws an `XmlArchiveError` with the code `damaged`. */
export type Unpack = (gzip: AsyncGenerator<Uint8Array>) => AsyncIterable<Uint8Array>;

function fault({ name }: Listing, code: XmlArchiveError["code"], reason: string, cause?: unknown): XmlArchiveError {
  return new XmlArchiveError(code, `Cannot unpack ${quote(name)}: ${reason}`, { cause });
}

export async function* entryBytes(file: XmlFile, listing: Listing, unpack: Unpack): AsyncGenerator<Uint8Array, void> {
  const { method, size } = listing;
  if (listing.isEncrypted) throw fault(listing, "encrypted", "it is encrypted");
  if (method !== STORED && method !== DEFLATE) {
    const reason = `it is packed with ${OTHER_METHODS[method] ?? `method ${method}`}, and only deflate is read`;
    throw fault(listing, "unknown_method", reason);
  }
  const wrongSize = () => fault(listing, "wrong_size", `it does not have the ${size} bytes that the directory states`);
  if (method === STORED && listing.packedSize !== size) throw wrongSize();
  const start = await dataStart(file, listing);
  let given = 0;
  try {
    for await (const bytes of unpack(asGzip(chunksOf(file, start, start + listing.packedSize), listing))) {
      if ((given += bytes.length) > size) throw wrongSize();
      yield bytes;
    }
  } catch (error) {
    if (!(error instanceof XmlArchiveError && error.code === "damaged")) throw error;
    if (given === size) throw fault(listing, "wrong_checksum", "its checksum is wrong", error.cause);
    throw fault(listing, "damaged", `it is damaged, and gives only ${given} of its ${size} bytes`, error.cause);
  }
  if (given < size) throw wrongSize();
}

/** Sizes are taken from the directory alone, since an entry that was written as a stream has none in its header. */
async function dataStart(file: XmlFile, listing: Listing): Promise<number> {
  const { offset, storedName, packedSize } = listing;
  const nameEnd = offset + HEADER_LENGTH + storedName.length;
  const misplaced = () => fault(listing, "damaged", "it is not where the directory says");
  if (nameEnd > file.size) throw misplaced();
  const header = new Fields(await readRange(file, offset, nameEnd));
  const isSame = header.number(0, 4) === SIGNATURE && header.number(26, 2) === storedName.length &&
    header.part(HEADER_LENGTH, storedName.length).storedName === storedName;
  if (!isSame) throw misplaced();
  const start = nameEnd + header.number(28, 2);
  if (start + packedSize > file.size) throw fault(listing, "truncated", "the file ends inside it");
  return start;
}

async function* asGzip(data: AsyncIterable<Uint8Array>, listing: Listing): AsyncGenerator<Uint8Array> {
  yield Uint8Array.of(0x1f, 0x8b, DEFLATE, 0, 0, 0, 0, 0, 0, 0);
  yield* listing.method === STORED || listing.packedSize === 0 ? asStoredBlocks(data) : data;
  yield Uint8Array.from([listing.checksum, listing.size].flatMap((word) => [word, word >> 8, word >> 16, word >> 24]));
}

/** Deflate's blocks for data that is not packed (RFC 1951, section 3.2.4). */
async function* asStoredBlocks(data: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const header = (length: number, isLast: number) => Uint8Array.of(isLast, length, length >> 8, ~length, ~length >> 8);
  for await (const bytes of data) {
    for (let at = 0; at < bytes.length;) {
      const block = bytes.subarray(at, at += LONGEST_STORED_BLOCK);
      yield header(block.length, 0);
      yield block;
    }
  }
  yield header(0, 1);
}
