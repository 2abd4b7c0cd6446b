import { Buffer } from "node:buffer";
import { deflateRawSync, gzipSync } from "node:zlib";

/** Little-endian fields, each given as its width and its value. */
const fields = (...pairs: number[][]) =>
  Buffer.concat(pairs.map(([width, value]) => Buffer.from(Array.from({ length: width }, (_, i) => value / 256 ** i))));

/** A zip file of these contents by name. `change` may replace what is stated of each entry. */
export function zipOf(contents: Record<string, string | Uint8Array>, change = {}): Buffer {
  const entries = [];
  const directory = [];
  let offset = 0;
  for (const [path, content] of Object.entries(contents)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const checksum = gzipSync(bytes, { level: 1 }).subarray(-8).readUInt32LE(0);
    const stated = { flags: 0, method: 8, checksum, size: bytes.length, ...change };
    const data = stated.method === 8 ? deflateRawSync(bytes) : bytes;
    const common = Buffer.concat([
      fields([2, 20], [2, stated.flags], [2, stated.method], [4, 0], [4, stated.checksum]),
      fields([4, data.length], [4, stated.size], [2, name.length], [2, 0]),
    ]);
    entries.push(Buffer.concat([fields([4, 0x04034b50]), common, name, data]));
    directory.push(Buffer.concat([fields([4, 0x02014b50], [2, 20]), common, fields([10, 0], [4, offset]), name]));
    offset += entries.at(-1).length;
  }
  const [listings, count] = [Buffer.concat(directory), entries.length];
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, listings.length], [4, offset], [2, 0]);
  return Buffer.concat([...entries, listings, end]);
}

export async function bytesOf(source: AsyncIterable<string | Uint8Array>): Promise<Buffer> {
  const chunks = [];
  for await (const chunk of source) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

/** XML that packs about as well as real data does. */
export function rows(count: number): string {
  return `<rows>${Array.from({ length: count }, (_, i) => `<r id="${i}">${i * 7919 % 10007}é</r>`).join("")}</rows>`;
}
