/** A zip file as a list of sources. */
import type { XmlFile } from "../reading/parts/file.ts";
import { quote } from "../syntax/fault.ts";
import { nearestTo } from "../syntax/spelling.ts";
import { contentOf, hasMethod, kindOf } from "../tokenizer/input/kinds.ts";
import { readDirectory } from "./directory.ts";
import { entryBytes } from "./entry.ts";
import { XmlArchiveError } from "./error.ts";
import { Inflater } from "./inflater.ts";
import { type ArchiveOptions, type SizeCheck, sizeCheck } from "./limit.ts";

/** A file in an archive. It is a source for the asynchronous readers, and may be read many times, also side by side. */
export interface ZipEntry extends AsyncIterable<Uint8Array> {
  /** Its path in the archive, with `/` between folders. It is the archive's own claim, and may hold `..`. */
  readonly name: string;
  /** The number of its bytes, unpacked. */
  readonly size: number;
}

/** What `openZip` gives. It holds nothing that must be closed. */
export interface ZipArchive {
  /** The files, in the order of the directory. Folders are left out. */
  readonly entries: readonly ZipEntry[];
  /** The entry with this name, or the last if several have it. Throws `XmlArchiveError` if there is none. */
  entry(name: string): ZipEntry;
}

const BLOB_PIECE = 1 << 20;

/**
 * Reads the directory of a zip file, such as an .xlsx or a .docx. `file` is its bytes, a `Blob`, or any object with its
 * `size` and a `slice` of a range. An entry is unpacked only as it is read. Rejects with `XmlArchiveError`.
 */
export async function openZip(
  file: XmlFile | ArrayBufferLike | ArrayBufferView,
  options: ArchiveOptions = {},
): Promise<ZipArchive> {
  const check = sizeCheck(options);
  const ranges = rangesOf(file);
  const entries = (await readDirectory(ranges)).map((listing): ZipEntry => ({
    name: listing.name,
    size: listing.size,
    [Symbol.asyncIterator]: () => entryBytes(ranges, listing, (gzip) => inflated(gzip, check)),
  }));
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  return { entries, entry: (name) => byName.get(name) ?? refuseName(String(name), [...byName.keys()]) };
}

function rangesOf(file: unknown): XmlFile {
  const bytes = contentOf(file);
  if (typeof bytes === "object") return { size: bytes.length, slice: (start, end) => bytes.subarray(start, end) };
  if (hasMethod(file, "then")) throw new TypeError("Cannot open a promise as a zip file: await it first");
  if (hasMethod(file, "blob") && !hasMethod(file, "slice")) {
    throw new TypeError("Cannot open a response or a request as a zip file: await its blob() and give that");
  }
  const { size } = (file ?? {}) as XmlFile;
  if (!hasMethod(file, "slice") || !Number.isSafeInteger(size) || size < 0) {
    throw new TypeError(
      "Cannot open this as a zip file: give bytes, a Blob such as await openAsBlob(path), or an object with size and slice",
    );
  }
  return kindOf(file) === "blob"
    ? { size, slice: (start, end) => inPieces(file as Blob, start, end) }
    : file as XmlFile;
}

/**
 * Reads one piece ahead, so that the inflater does not wait for the disk. The stream of a `Blob` would not do: on Node,
 * it reads on whether or not its chunks are taken.
 */
async function* inPieces(blob: Blob, start: number, end: number): AsyncGenerator<ArrayBuffer> {
  const read = (at: number) => blob.slice(at, Math.min(end, at + BLOB_PIECE)).arrayBuffer();
  for (let at = start, ahead; at < end;) {
    const piece = await (ahead ?? read(at));
    if ((at += BLOB_PIECE) < end) (ahead = read(at)).catch(() => {});
    yield piece;
  }
}

async function* inflated(gzip: AsyncGenerator<Uint8Array>, check: SizeCheck): AsyncGenerator<Uint8Array> {
  const inflater = new Inflater({ packed: 0, unpacked: 0, check });
  try {
    for (let next; !(next = yield* inflater.during(gzip.next())).done;) yield* inflater.write(next.value);
    yield* inflater.end();
  } finally {
    inflater.cancel();
    // This is not awaited, since a read of the file may be pending.
    gzip.return(undefined).catch(() => {});
  }
}

function refuseName(name: string, names: readonly string[]): never {
  const baseOf = (path: string) => path.slice(path.lastIndexOf("/") + 1).toLowerCase();
  const meant = nearestTo(name, names, String) ?? names.find((other) => baseOf(other) === baseOf(name));
  const hint = meant === undefined ? `it has ${listOfNames(names)}` : `did you mean ${quote(meant)}?`;
  throw new XmlArchiveError("no_entry", `The zip file has no entry ${quote(name)}; ${hint}`);
}

/** For a message that says what an archive holds. */
export function listOfNames(names: readonly string[], most = 20): string {
  const shown = names.slice(0, most).map((name) => quote(name)).join(", ") || "no files";
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}
