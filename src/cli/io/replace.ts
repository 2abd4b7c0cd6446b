/** Replaces a file for `-i`. At every moment, the path holds either the old file or the complete new one. */
import { randomBytes } from "node:crypto";
import { rmSync, type Stats } from "node:fs";
import { chmod, chown, type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import process from "node:process";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import type { Input } from "../command.ts";
import { InputError } from "../errors.ts";

type Content = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The status that shells give a command that Ctrl-C has ended. */
const INTERRUPTED = 130;

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: "no such file",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would be larger than allowed",
  EACCES: "permission to write in its folder is denied",
  EROFS: "the file system is read-only",
};

export interface Replacing {
  /**
   * Is called once all content has been written. If it gives false, the file is left alone and keeps its modification
   * time.
   */
  isNeeded?(): boolean;
  /**
   * The file's status from before it was read. A caller that has already read the file gives this, so that a change by
   * another program since then is noticed.
   */
  readonly asRead?: Stats | undefined;
}

/** Writes the content beside the file, and renames it over the file once it is on the disk. */
export async function replaceFile(input: Input, content: Content, { isNeeded, asRead }: Replacing): Promise<void> {
  const path = await realpath(input.path!).catch(refuse);
  const old = await stat(path).catch(refuse);
  if (!old.isFile()) throw new InputError("Cannot replace it: it is not a regular file");
  const temporary = join(dirname(path), `.xylem-${randomBytes(6).toString("hex")}.tmp`);
  const file = await open(temporary, "wx", 0o600).catch(refuse);
  const stopWatching = removeOnInterrupt(temporary);
  try {
    for await (const chunk of packed(content, input)) await writeAll(file, chunk).catch(refuse);
    if (isNeeded?.() === false) return;
    if (input.hasGzipJunk) throw new InputError("Cannot replace it: the bytes after its gzip data would be lost");
    await file.sync().catch(refuse);
    await file.close().catch(refuse);
    await adopt(temporary, old).catch(refuse);
    refuseIfChanged(asRead ?? old, await stat(path).catch(refuse));
    await rename(temporary, path).catch(refuse);
  } finally {
    await file.close().catch(() => {});
    await rm(temporary, { force: true }).catch(() => {});
    stopWatching();
  }
}

function refuseIfChanged(before: Stats, now: Stats): void {
  if (before.ino === now.ino && before.size === now.size && before.mtimeMs === now.mtimeMs) return;
  throw new InputError("Cannot replace it: another program has changed it meanwhile");
}

/** Ctrl-C should not leave half of a large file behind. Gives the function that ends the watch. */
function removeOnInterrupt(path: string): () => void {
  function leave(): void {
    rmSync(path, { force: true });
    process.exit(INTERRUPTED);
  }
  process.on("SIGINT", leave);
  return () => void process.off("SIGINT", leave);
}

/**
 * Gzips the content if the input was gzip. That is known only once reading has begun, and producing the content may be
 * what begins it. So the first chunk is fetched before the decision.
 */
async function* packed(content: Content, input: Input): AsyncIterable<Uint8Array> {
  const chunks = (async function* () {
    yield* content;
  })();
  const first = await chunks.next();
  async function* whole(): AsyncIterable<Uint8Array> {
    if (!first.done) yield first.value;
    yield* chunks;
  }
  // The callback can ignore errors: `pipeline` destroys the gzip stream with any error of the content, so the reader of
  // that stream gets it.
  yield* input.gzip ? pipeline(Readable.from(whole()), createGzip(), () => {}) : whole();
}

async function writeAll(file: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length;) at += (await file.write(bytes, at, bytes.length - at)).bytesWritten;
}

/** Gives the new file the old one's mode and, where that is allowed, its owner or at least its group. */
async function adopt(path: string, { mode, uid, gid }: Stats): Promise<void> {
  await chown(path, uid, gid).catch(() => chown(path, -1, gid)).catch(() => {});
  await chmod(path, mode & 0o7777);
}

function refuse(cause: Error & { code?: string }): never {
  throw new InputError(`Cannot replace it: ${SYSTEM_FAULTS[cause.code ?? ""] ?? cause.message}`, { cause });
}
