/** Replaces a file for `-i`. At every moment, the path holds either the old file or the complete new one. */
import { randomBytes } from "node:crypto";
import { rmSync, type Stats } from "node:fs";
import { type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import type { Input } from "../command.ts";
import { InputError } from "../errors.ts";
import { copyAccess } from "./access.ts";

type Content = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export const WRITE_FAULTS: Record<string, string> = {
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
  const stopWatching = removeOnSignal(temporary);
  try {
    for await (const chunk of packed(content, input)) await writeAll(file, chunk).catch(refuse);
    if (isNeeded?.() === false) return;
    if (input.hasGzipJunk) throw new InputError("Cannot replace it: the bytes after its gzip data would be lost");
    await file.sync().catch(refuse);
    await file.close().catch(refuse);
    await copyAccess(path, temporary, old).catch(refuse);
    refuseIfChanged(asRead ?? old, await stat(path).catch(refuse));
    await rename(temporary, path).catch(refuse);
    if ((old.mode & 0o222) === 0) input.warn({ message: "The file is read-only, but has been replaced" });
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

/** A signal should not leave half of a large file behind. Gives the function that ends the watch. */
function removeOnSignal(path: string): () => void {
  function stopWatching(): void {
    for (const signal of SIGNALS) process.off(signal, leave);
  }
  function leave(signal: typeof SIGNALS[number]): void {
    rmSync(path, { force: true });
    stopWatching();
    // A shell ends its loop only if the command died of the signal. Deno may not permit sending one.
    try {
      process.kill(process.pid, signal);
    } finally {
      process.exit(128 + constants.signals[signal]);
    }
  }
  for (const signal of SIGNALS) process.on(signal, leave);
  return stopWatching;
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

function refuse(cause: Error & { code?: string }): never {
  throw new InputError(`Cannot replace it: ${WRITE_FAULTS[cause.code ?? ""] ?? cause.message}`, { cause });
}
