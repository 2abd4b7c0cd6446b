/** Files and standard input as chunks of XML, unpacked where they are gzip. */
import { Buffer } from "node:buffer";
import { open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../errors.ts";

export type Chunks = AsyncIterable<Uint8Array>;
/** Hears how many of the stored bytes are read. `total` is 0 where it is unknown. */
export type ProgressListener = (bytes: number, total: number) => void;

const CHUNK_SIZE = 1 << 16;
const GZIP_MAGIC = [0x1f, 0x8b];

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
};

function unreadable(cause: unknown): InputError {
  const { code = "", message } = cause as Error & { code?: string };
  return new InputError(`Cannot read: ${SYSTEM_FAULTS[code] ?? message}`, { cause });
}

async function* fileChunks(path: string, onSize: (size: number) => void): Chunks {
  const file = await open(path);
  try {
    onSize((await file.stat()).size);
    while (true) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_SIZE), 0, CHUNK_SIZE, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

async function* storedChunks(source: string | Chunks, onProgress: ProgressListener): Chunks {
  let [bytes, total] = [0, 0];
  try {
    for await (const chunk of typeof source === "string" ? fileChunks(source, (size) => total = size) : source) {
      onProgress(bytes += chunk.length, total);
      yield chunk;
    }
  } catch (error) {
    throw unreadable(error);
  }
}

/** The same bytes, with a first chunk long enough to tell gzip by. */
async function* withWholeMagic(chunks: Chunks): Chunks {
  let head: Uint8Array | undefined = new Uint8Array();
  for await (const chunk of chunks) {
    if (!head) yield chunk;
    else if ((head = Buffer.concat([head, chunk])).length >= GZIP_MAGIC.length) {
      yield head;
      head = undefined;
    }
  }
  if (head) yield head;
}

/** Not `DecompressionStream`, which refuses the several members that `cat a.gz b.gz` and bgzip make. */
async function* gunzipped(chunks: Chunks): Chunks {
  const gunzip = createGunzip({ chunkSize: CHUNK_SIZE });
  pipeline(Readable.from(chunks, { highWaterMark: 1 }), gunzip, () => {});
  try {
    yield* gunzip;
  } catch (cause) {
    // A failed stream's iterator skips what was already unpacked.
    for (let rest; (rest = gunzip.read()) !== null;) yield rest;
    if (cause instanceof InputError) throw cause;
    throw new InputError(`Cannot unpack: the gzip data is damaged or cut short (${(cause as Error).message})`, {
      cause,
    });
  }
}

/** Reads the file at a path, or a stream. Throws `InputError` when it cannot. */
export async function* readInput(source: string | Chunks, onProgress: ProgressListener, onGzip: () => void): Chunks {
  const iterator = withWholeMagic(storedChunks(source, onProgress))[Symbol.asyncIterator]();
  const { value: head } = await iterator.next();
  async function* whole(): Chunks {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  try {
    const gzip = GZIP_MAGIC.every((byte, index) => head[index] === byte);
    if (gzip) onGzip();
    yield* gzip ? gunzipped(whole()) : whole();
  } finally {
    // Not awaited: a read of a pipe that is under way may never end.
    iterator.return?.().catch(() => {});
  }
}

/** All of an input in one array. */
export async function bytesOf(chunks: Chunks): Promise<Uint8Array> {
  const copies: Uint8Array[] = [];
  for await (const chunk of chunks) copies.push(new Uint8Array(chunk));
  return Buffer.concat(copies);
}
