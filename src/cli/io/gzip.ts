/**
 * Unpacks gzip (RFC 1952). This file reads the header and trailer of each member, and zlib only inflates the data. The
 * ready-made decoders do not fit: a `Gunzip` stream drops the last of its output when junk follows, and
 * `DecompressionStream` refuses a file of several members, such as `cat a.gz b.gz` makes.
 */
import zlib from "node:zlib";
import { isGzip } from "../../tokenizer/input/packing.ts";
import { InputError } from "../errors.ts";
import type { ByteQueue } from "./byte_queue.ts";
import type { Chunks } from "./files.ts";

const OUTPUT_SIZE = 384 << 10;
const DEFLATE = 8;
const FLAG = { headerSum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

export class DamagedGzip extends InputError {
  constructor(detail: string, cause?: unknown) {
    super(`Cannot unpack: the gzip data is damaged or cut short (${detail})`, { cause });
  }
}

const cutShort = (): InputError => new DamagedGzip("unexpected end of file");

export async function* gunzipped(bytes: ByteQueue, onJunk: () => void): Chunks {
  do {
    await skipHeader(bytes);
    let [sum, length] = [0, 0];
    for await (const piece of inflated(bytes)) {
      sum = crc32(piece, sum);
      length = (length + piece.length) >>> 0;
      yield piece;
    }
    const trailer = await takeExactly(bytes, 8);
    if (trailer.getUint32(0, true) !== sum) throw new DamagedGzip("incorrect data check");
    if (trailer.getUint32(4, true) !== length) throw new DamagedGzip("incorrect length check");
    await skipPadding(bytes);
  } while (isGzip(await bytes.peek(2)));
  if ((await bytes.peek()).length > 0) onJunk();
}

async function takeExactly(bytes: ByteQueue, length: number): Promise<DataView> {
  const held = await bytes.peek(length);
  if (held.length < length) throw cutShort();
  bytes.drop(length);
  return new DataView(held.buffer, held.byteOffset, length);
}

async function skipHeader(bytes: ByteQueue): Promise<void> {
  const header = await takeExactly(bytes, 10);
  const flags = header.getUint8(3);
  if (header.getUint8(2) !== DEFLATE || flags & FLAG.reserved) throw new DamagedGzip("unknown method or flags");
  if (flags & FLAG.extra) await takeExactly(bytes, (await takeExactly(bytes, 2)).getUint16(0, true));
  for (const text of [FLAG.name, FLAG.comment]) {
    if (flags & text) {
      while ((await takeExactly(bytes, 1)).getUint8(0) !== 0);
    }
  }
  if (flags & FLAG.headerSum) await takeExactly(bytes, 2);
}

/** Magnetic tapes and some archivers fill their last block with zeros. */
async function skipPadding(bytes: ByteQueue): Promise<void> {
  for (let held; (held = await bytes.peek())[0] === 0;) {
    const end = held.findIndex((byte) => byte !== 0);
    bytes.drop(end < 0 ? held.length : end);
  }
}

/** Takes the data of one member, and no byte more. zlib works on another thread while the last piece is parsed. */
async function* inflated(bytes: ByteQueue): Chunks {
  const inflate = zlib.createInflateRaw({ chunkSize: OUTPUT_SIZE });
  let failure: Error | undefined;
  let wake = () => {};
  inflate.on("readable", () => wake()).on("error", (error) => {
    failure = error;
    wake();
  });
  try {
    while (true) {
      const chunk = await bytes.peek();
      if (chunk.length === 0) throw cutShort();
      const usedBefore = inflate.bytesWritten;
      let isBusy = true;
      inflate.write(chunk, () => {
        isBusy = false;
        wake();
      });
      for (let piece; (piece = inflate.read()) !== null || (isBusy && !failure);) {
        if (piece !== null) yield piece;
        else await new Promise<void>((resolve) => wake = resolve);
      }
      if (failure) throw new DamagedGzip(failure.message, failure);
      const used = inflate.bytesWritten - usedBefore;
      bytes.drop(used);
      if (used < chunk.length) return;
    }
  } finally {
    inflate.destroy();
  }
}

let crcTable: Int32Array | undefined;

function crcOfByte(byte: number): number {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
}

export function crc32InScript(bytes: Uint8Array, sumSoFar: number): number {
  const table = crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => crcOfByte(byte));
  let sum = ~sumSoFar;
  for (let index = 0; index < bytes.length; index++) sum = table[(sum ^ bytes[index]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}

/** Node has `zlib.crc32` from version 20.15 on. */
const crc32: typeof crc32InScript = zlib.crc32 ?? crc32InScript;
