/** The entries of a zip file on disk. The library reads the format, and zlib inflates. */
import { type Listing, readDirectory } from "../../archive/directory.ts";
import { entryBytes } from "../../archive/entry.ts";
import { XmlArchiveError } from "../../archive/error.ts";
import { listOfNames } from "../../archive/zip.ts";
import { quote } from "../../syntax/fault.ts";
import type { Listener } from "../command.ts";
import { InputError } from "../errors.ts";
import { ByteQueue } from "./byte_queue.ts";
import { type Chunks, diskFile, sizeOf } from "./files.ts";
import { DamagedGzip, gunzipped } from "./gzip.ts";
import type { Source } from "./sources.ts";

/** macOS adds a file here for each real one, with the same ending and no XML in it. */
const OF_MACOS = "__MACOSX/";

/** The entries that the globs name, in the order of the archive, and then a fault if a glob names none. */
export async function entriesOf(file: string, globs: readonly string[]): Promise<Source[]> {
  let listings: Listing[];
  try {
    listings = await readDirectory(diskFile(file, sizeOf(file) ?? 0));
  } catch (error) {
    if (error instanceof XmlArchiveError || error instanceof InputError) return [{ file, fault: error.message }];
    throw error;
  }
  const tests = globs.length > 0
    ? globs.map(testOf)
    : [(name: string) => /\.xml$/i.test(name) && !name.startsWith(OF_MACOS)];
  const sources: Source[] = listings.filter(({ name }) => tests.some((test) => test(name))).map((entry) => ({
    file,
    entry,
  }));
  const names = listings.map(({ name }) => name);
  const idle = tests.findIndex((test) => !names.some(test));
  if (idle < 0) return sources;
  const wanted = globs.length > 0 ? `entry like ${quote(globs[idle])}` : ".xml entry, so name one with --entry";
  return [...sources, { file, fault: `The zip file has no ${wanted}; it has ${listOfNames(names, 50)}` }];
}

const WILDCARDS: Readonly<Record<string, string>> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

/** Brackets stand for themselves, as in `[Content_Types].xml`. A wildcard with no folder looks in all of them. */
function testOf(glob: string): (name: string) => boolean {
  const whole = /[*?]/.test(glob) && !glob.includes("/") ? `**/${glob}` : glob;
  const pattern = whole.replace(/\*\*\/?|[*?$()+.[\\\]^{|}]/g, (sign) => WILDCARDS[sign] ?? `\\${sign}`);
  const expression = new RegExp(`^${pattern}$`, "su");
  return (name) => expression.test(name) && name.startsWith(OF_MACOS) === glob.startsWith(OF_MACOS);
}

export async function* entryChunks(path: string, entry: Listing, listener: Listener): Chunks {
  const progress = (_start: number, end: number) =>
    listener.progress(Math.min(end - entry.offset, entry.packedSize), entry.packedSize);
  try {
    yield* entryBytes(diskFile(path, sizeOf(path) ?? 0, progress), entry, inflated);
  } catch (cause) {
    throw cause instanceof XmlArchiveError ? new InputError(cause.message, { cause }) : cause;
  }
}

async function* inflated(gzip: Chunks): Chunks {
  const bytes = new ByteQueue(gzip);
  try {
    yield* gunzipped(bytes, () => {
      throw new DamagedGzip("other bytes follow");
    });
  } catch (cause) {
    throw cause instanceof DamagedGzip ? new XmlArchiveError("damaged", cause.message, { cause }) : cause;
  } finally {
    bytes.close();
  }
}
