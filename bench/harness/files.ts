/** Large generated files. They are kept in the system's temporary folder, so that only the first run writes them. */
import { createHash } from "node:crypto";
import { closeSync, existsSync, mkdirSync, openSync, readSync, renameSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { generate, items, type Shape } from "./documents.ts";
import type { BenchFile } from "./suite.ts";

export const FILE_SIZE = 300e6;
/** The items repeat after this many bytes, which is too long a pattern for a processor's branch predictor to learn. */
const BLOCK_SIZE = 4 << 20;

/** The path of a document of exactly `size` bytes. White space after its last item makes up the size. */
export function largeFile(name: string, shape: Shape, size: number = FILE_SIZE): string {
  const folder = join(tmpdir(), "xylem-bench");
  const version = createHash("sha256").update(generate(shape, 64 << 10)).digest("hex").slice(0, 8);
  const path = join(folder, `${name}-${size}-${version}.xml`);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  const draft = `${path}.${process.pid}`;
  const file = openSync(draft, "w");
  for (const piece of piecesOf(shape, size)) writeFileSync(file, piece);
  closeSync(file);
  renameSync(draft, path);
  return path;
}

/** Reads a file into the system's cache, or the first contender alone would wait for the disk. */
export function cacheFile(path: string): void {
  const [file, buffer] = [openSync(path, "r"), new Uint8Array(1 << 20)];
  while (readSync(file, buffer) > 0);
  closeSync(file);
}

/** A file for each shape. In quick mode it has an eighth of the size. */
export function shapeFiles(shapes: Record<string, Shape>, size: number = FILE_SIZE): BenchFile[] {
  return Object.entries(shapes).map(([name, shape]) => ({
    name,
    path: (quick) => largeFile(name, shape, quick ? size / 8 : size),
  }));
}

function* piecesOf(shape: Shape, size: number): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  const [head, tail] = [encoder.encode(shape.head), encoder.encode(shape.tail)];
  let left = size - head.length - tail.length;
  yield head;
  for (let blockSize = BLOCK_SIZE; blockSize >= 1; blockSize /= 16) {
    const block = encoder.encode(items(shape, blockSize));
    for (; left >= block.length; left -= block.length) yield block;
  }
  yield new Uint8Array(left).fill(0x20);
  yield tail;
}
