/** A file, an entry of a zip file, or standard input, as the `Input` that a job reads. */
import { Buffer } from "node:buffer";
import { openReader } from "../../reading/open.ts";
import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { isGzip, isZip } from "../../tokenizer/input/packing.ts";
import { heap } from "../../reading/heap.ts";
import type { ReaderTraits, XmlReadOptions } from "../../tokenizer/options.ts";
import { inFlags } from "../arguments/flag_names.ts";
import type { Input, Listener, Warning } from "../command.ts";
import { InputError } from "../errors.ts";
import { ByteQueue } from "./byte_queue.ts";
import { type Chunks, fileChunks, sizeOf, unreadable } from "./files.ts";
import { needHeap, watchHeap } from "./heap.ts";
import { nameOf, type Source } from "./sources.ts";

const JUNK = "Other bytes follow the end of the gzip data, and are ignored";
const ZIP = "The input is a zip file, which cannot be edited, or read from a pipe or from another archive; " +
  'save it and name the file to read it, or unpack it first, as with the pipe "unzip -p FILE NAME |"';
const TAR = 'The input is a tar archive, not XML; unpack it first, as with the pipe "tar -xOf FILE NAME |"';

/** Some jobs make a string of each chunk, and V8 is slow to make one over 128 KiB. */
const PIECE_SIZE = 96 << 10;

/**
 * The reader recognises other packed formats by their first bytes. A tar archive needs this test of its own, because it
 * starts with a file's name, padded with zeros.
 */
function isTar(head: Uint8Array): boolean {
  return head[99] === 0 && String.fromCharCode(...head.subarray(257, 262)) === "ustar";
}

export class WholeInput implements Input {
  readonly name: string;
  readonly path: string | undefined;
  readonly chunks: Chunks;
  readonly options: XmlReadOptions;
  gzip = false;
  hasGzipJunk = false;
  readonly warn: (warning: Warning) => void;
  readonly fail: () => void;
  readonly tell: (finding: unknown) => void;
  readonly #largeChunks: Chunks;

  /** `stdin` is given for the file `-`. */
  constructor(source: Source, reading: XmlReadOptions, listener: Listener, stdin?: Chunks) {
    this.path = stdin ? undefined : source.file;
    this.name = nameOf(source);
    this.warn = (warning) => listener.warn({ ...warning, message: inFlags(warning) });
    this.fail = () => listener.fail();
    this.tell = (finding) => listener.hear(finding);
    heap.watch = watchHeap;
    this.options = { ...reading, onWarning: this.warn };
    this.#largeChunks = this.#unpacked(new ByteQueue(storedChunks(source, listener, stdin)));
    this.chunks = inPieces(this.#largeChunks);
  }

  get inHead(): boolean {
    return false;
  }

  open(options?: XmlReadOptions, traits?: ReaderTraits): AsyncTapeReader {
    return openReader(this.#largeChunks, { ...this.options, ...options }, traits);
  }

  async *#unpacked(bytes: ByteQueue): Chunks {
    let plain = bytes;
    try {
      this.gzip = isGzip(await bytes.peek(2));
      if (this.gzip) {
        const { gunzipped } = await import("./gzip.ts");
        plain = new ByteQueue(gunzipped(bytes, () => {
          this.hasGzipJunk = true;
          this.warn({ message: JUNK });
        }));
      }
      const head = await plain.peek(4);
      if (isZip(head) || isTar(head)) throw new InputError(isZip(head) ? ZIP : TAR);
      for (let chunk; (chunk = await plain.take()).length > 0;) {
        watchHeap(chunk.length);
        yield chunk;
      }
    } finally {
      plain.close();
      bytes.close();
    }
  }
}

async function* storedChunks({ file, entry, fault }: Source, listener: Listener, stdin?: Chunks): Chunks {
  if (fault !== undefined) throw new InputError(fault);
  if (entry) return yield* (await import("./zip.ts")).entryChunks(file, entry, listener);
  try {
    const total = stdin ? 0 : sizeOf(file) ?? 0;
    let bytes = 0;
    for await (const chunk of stdin ?? fileChunks(file)) {
      await listener.progress(bytes += chunk.length, total);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(error);
  }
}

async function* inPieces(chunks: Chunks): Chunks {
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += PIECE_SIZE) yield chunk.subarray(start, start + PIECE_SIZE);
  }
}

/** All of an input in one array, for a job that makes a string of it. */
export async function bytesOf(chunks: Chunks): Promise<Uint8Array> {
  const copies: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    copies.push(new Uint8Array(chunk));
    length += chunk.length;
    if (copies.length % 64 === 0) needHeap(2 * length);
  }
  return Buffer.concat(copies);
}
