/**
 * Files as chunks of bytes. They are read synchronously into one buffer, which is several times as fast as a stream.
 * Nothing else has to happen meanwhile: all output is flushed before the next chunk is asked for.
 */
import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync, statSync, writeSync } from "node:fs";
import type { XmlFile } from "../../reading/parts/file.ts";
import { InputError } from "../errors.ts";
import { watchHeap } from "./heap.ts";
import type { Sink } from "./terminal.ts";

/** A chunk is valid until the next one is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

/** What is used of `process.stdin`. */
export type StandardInput = Chunks & { readonly isTTY?: boolean };

/** With chunks this large, the async code that passes them on runs too seldom for V8 to spend time on optimising it. */
const CHUNK_SIZE = 768 << 10;
const STDIN = 0;
const STDOUT = 1;

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
};

export function unreadable(cause: unknown): InputError {
  const { code = "", message } = cause as Error & { code?: string };
  return new InputError(`Cannot read: ${SYSTEM_FAULTS[code] ?? message}`, { cause });
}

/** The files that this thread holds open, by path. */
const held = new Map<string, { readonly descriptor: number; holders: number }>();

export interface HeldFile {
  /** Is the same only for the same file. */
  readonly identity: string;
  release(): void;
}

/**
 * Until it is released, every read of `path` on this thread is of the file that is there now, even if that is deleted
 * or another is renamed over it. Gives undefined if it cannot be opened, which the next read then reports.
 */
export function holdFile(path: string): HeldFile | undefined {
  try {
    const file = held.get(path) ?? { descriptor: openSync(path, "r"), holders: 0 };
    const { dev, ino } = fstatSync(file.descriptor, { bigint: true });
    held.set(path, file);
    file.holders++;
    return {
      identity: `${dev} ${ino}`,
      release() {
        if (--file.holders > 0) return;
        held.delete(path);
        closeSync(file.descriptor);
      },
    };
  } catch {
    return undefined;
  }
}

/** The size of a file that can be read from any byte; undefined for a pipe, a device or a folder. */
export function sizeOf(path: string): number | undefined {
  try {
    const descriptor = held.get(path)?.descriptor;
    const stats = descriptor === undefined ? statSync(path) : fstatSync(descriptor);
    return stats.isFile() ? stats.size : undefined;
  } catch (error) {
    throw unreadable(error);
  }
}

/** Whether a file of the command line can be read from any byte, and more than once. */
export function isOrdinaryFile(file: string): boolean {
  try {
    return file !== "-" && sizeOf(file) !== undefined;
  } catch {
    return false;
  }
}

/**
 * The buffer is kept for the next file, since with a thousand small files, allocating buffers would take most of the
 * time.
 */
let spare: Uint8Array | undefined;

/** With a `start` of null, it reads on from where the descriptor stands, as a pipe must be read. */
function* descriptorChunks(descriptor: number, start: number | null = null, end = Infinity): Generator<Uint8Array> {
  const buffer = spare ?? new Uint8Array(CHUNK_SIZE);
  spare = undefined;
  try {
    for (let at = start ?? 0; at < end;) {
      const length = readSync(descriptor, buffer, 0, Math.min(CHUNK_SIZE, end - at), start === null ? null : at);
      if (length === 0) return;
      at += length;
      yield buffer.subarray(0, length);
    }
  } finally {
    spare = buffer;
  }
}

/** The bytes of a file, or of a range of it. Throws `InputError`. */
export function* fileChunks(path: string, start?: number, end?: number): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    const file = held.get(path);
    if (file) yield* descriptorChunks(file.descriptor, start ?? 0, end);
    else yield* descriptorChunks(descriptor = openSync(path, "r"), start, end);
  } catch (error) {
    throw unreadable(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The standard input of the process. `stream` is asked for only where the descriptor cannot be read directly. */
export function standardInput(stream: () => StandardInput): StandardInput {
  if (fstatSync(STDIN).isCharacterDevice()) return stream();
  return {
    async *[Symbol.asyncIterator]() {
      try {
        yield* descriptorChunks(STDIN);
      } catch (error) {
        const { code } = error as { code?: string };
        // EAGAIN means that another process has made the pipe non-blocking, so it has to be read as a stream. EOF is
        // how Windows reports the end of a pipe.
        if (code === "EAGAIN") yield* stream();
        else if (code !== "EOF") throw error;
      }
    },
  };
}

/** The standard output of the process. A file is written here, as Node's stream does not notice a partial write. */
export function standardOutput(stream: () => Sink): Sink {
  return fstatSync(STDOUT).isFile() ? wholeWrites((bytes) => writeSync(STDOUT, bytes)) : stream();
}

/** `write` gives the number of bytes that it took, or throws. */
export function wholeWrites(write: (bytes: Uint8Array) => number): Sink {
  return {
    write(chunk, done) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      for (let at = 0; at < bytes.length;) at += write(bytes.subarray(at));
      done();
    },
    on() {},
  };
}

/** The first four bytes of an ordinary file. There are none for a pipe, or for a file that cannot be read. */
export function headOf(file: string): Uint8Array {
  try {
    if (isOrdinaryFile(file)) { for (const head of fileChunks(file, 0, 4)) return head.slice(); }
  } catch { /* The reading of the file reports it. */ }
  return new Uint8Array();
}

/** A file on disk that can be read from any byte. The reading waits for `onChunk`, which gets each chunk's range. */
export function diskFile(
  path: string,
  size: number,
  onChunk?: (start: number, end: number) => void | Promise<void>,
): XmlFile {
  return {
    size,
    async *slice(start, end) {
      for (const chunk of fileChunks(path, start, end)) {
        watchHeap(chunk.length);
        await onChunk?.(start, start + chunk.length);
        start += chunk.length;
        yield chunk;
      }
      if (start < end) throw new InputError("Cannot read: the file has become shorter");
    },
  };
}
