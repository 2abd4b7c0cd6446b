/** The ways in which a program can hand a file to a reader. */
import { createReadStream, openAsBlob, openSync, readFileSync, readSync } from "node:fs";
import { Readable } from "node:stream";

export type Source =
  | AsyncIterable<Uint8Array>
  | Iterable<Uint8Array>
  | Uint8Array
  | Blob
  | Response;
export type Open = (path: string) => Source | Promise<Source>;

type Stream = ReadableStream<Uint8Array> & AsyncIterable<Uint8Array>;
const { Deno, Bun } = globalThis as unknown as {
  Deno?: { openSync(path: string): { readable: Stream } };
  Bun?: { file(path: string): Blob & { stream(): Stream } };
};

/** Opens a file as a stream in the way that the current runtime's manual teaches. */
export function fileStream(path: string): AsyncIterable<Uint8Array> {
  return Deno?.openSync(path).readable ?? Bun?.file(path).stream() ??
    createReadStream(path);
}

function webStream(path: string): Stream {
  const stream = fileStream(path);
  return (stream instanceof Readable ? Readable.toWeb(stream) : stream) as Stream;
}

/** Reuses one buffer for every chunk, so that reading the file adds almost nothing to the XML reader's time. */
export function* chunksOf(path: string, size: number): Generator<Uint8Array> {
  const file = openSync(path, "r");
  const buffer = new Uint8Array(size);
  for (let length; (length = readSync(file, buffer, 0, size, null)) > 0;) {
    yield buffer.subarray(0, length);
  }
}

export const WAYS: Record<string, Open> = {
  "file stream": fileStream,
  "node:fs stream": (path) => createReadStream(path),
  "web stream": webStream,
  "Response": (path) => new Response(webStream(path)),
  "Blob": async (path) =>
    Bun?.file(path) ??
      (Deno ? new Blob([readFileSync(path)]) : await openAsBlob(path) as Blob),
  "whole file": (path) => readFileSync(path),
};
