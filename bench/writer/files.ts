/** Large outputs, to a temporary file. */
import { closeSync, createWriteStream, mkdtempSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writer, WriterSyncSink } from "../../writer.ts";
import { DATA, escaped, type Product, template } from "./records.ts";
import { writeAwaited, writeSync } from "./xylem.ts";

type ToFile = (records: Iterable<Product>, path: string) => void | Promise<void>;

export const TO_FILE: Record<string, ToFile> = {
  "WriterSyncSink": (records, path) => {
    const file = openSync(path, "w");
    const writer = new WriterSyncSink({ write: (chunk) => writeFileSync(file, chunk), close: () => closeSync(file) });
    writeSync(records, writer);
    writer.close();
  },
  "Writer, WritableStream": async (records, path) => {
    const file = await open(path, "w");
    const stream = new WritableStream({ write: (chunk) => file.writeFile(chunk), close: () => file.close() });
    await writeAwaited(records, new Writer(stream));
  },
  "Writer, Node stream": (records, path) => writeAwaited(records, new Writer(createWriteStream(path))),
};

/** Enough records for at least `size` bytes of XML. */
function* recordsFor(size: number): Generator<Product> {
  const records = DATA.records();
  let round = 0;
  template(escaped(records), (text) => round += text.startsWith("<product") ? text.length : 0);
  for (let length = 0; length < size; length += round) yield* records;
}

export async function writeFileOf(size: number, write: ToFile): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "xylem-"));
  try {
    const path = join(folder, "catalog.xml");
    await write(recordsFor(size), path);
    const written = statSync(path).size;
    if (written < size) throw new Error(`Only ${written} bytes were written`);
    return `${written} bytes`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
