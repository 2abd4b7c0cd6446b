// Damages gzip data and zip files. Each must give its right bytes or an XmlArchiveError, and must not hang.
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { gunzip, openZip, XmlArchiveError } from "../../src/archive/mod.ts";
import { bytesOf, rows, zipOf } from "../archive/support.ts";

const CONTENTS = { "a.xml": rows(3), "folder/é.xml": rows(400), "empty.xml": "" };
const MEMBERS = [rows(300), "", rows(2)];
const PATIENCE_MS = 20_000;

async function readZip(bytes: Uint8Array): Promise<void> {
  const { entries } = await openZip(bytes);
  const read = await Promise.allSettled(entries.map(bytesOf));
  for (const [index, result] of read.entries()) {
    if (result.status === "rejected" && !(result.reason instanceof XmlArchiveError)) throw result.reason;
    if (result.status === "fulfilled" && String(result.value) !== CONTENTS[entries[index].name]) {
      throw new Error(`Wrong bytes in ${entries[index].name}`);
    }
  }
  for (const result of read) if (result.status === "rejected") throw result.reason;
  if (entries.length !== Object.keys(CONTENTS).length) throw new Error("An entry is lost");
}

/** Input without its first bytes is no gzip, and input that is cut between two members is whole. */
async function readGzip(bytes: Uint8Array, size: number): Promise<void> {
  const chunks = Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, i) => bytes.subarray(i * size, (i + 1) * size),
  );
  const read = await bytesOf(gunzip(chunks));
  const isRight = bytes[0] === 0x1f && bytes[1] === 0x8b
    ? [MEMBERS[0], MEMBERS.join("")].includes(String(read))
    : read.equals(bytes);
  if (!isRight) throw new Error("Wrong bytes");
}

/** Most of the fields are near the ends, so damage goes there more often. */
function damage(whole: Uint8Array, below: (limit: number) => number): Uint8Array {
  const bytes = Buffer.from(whole);
  const at = [below(bytes.length), below(80), bytes.length - 1 - below(200)][below(3)];
  const end = Math.min(bytes.length, at + 1 + below(8));
  return [
    () => bytes.fill(bytes[at] ^ 1 << below(8), at, at + 1),
    () => bytes.fill([0, 255, below(256)][below(3)], at, end),
    () => bytes.subarray(0, at),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]),
    () => Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]),
  ][below(5)]();
}

/** Yields the outcome of each of `count` cases, with a `difference` if it is a failure. */
export async function* damagedArchives(seed: number, count: number) {
  let state = seed;
  const below = (limit: number) => ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) % limit;
  const samples = [
    Buffer.concat(MEMBERS.map((text) => gzipSync(text))),
    zipOf(CONTENTS),
    zipOf(CONTENTS, { method: 0 }),
  ];
  for (let index = 0; index < count; index++) {
    const kind = index % samples.length;
    const bytes = damage(samples[kind], below);
    let timer;
    const hang = new Promise((_, reject) => timer = setTimeout(reject, PATIENCE_MS, new Error("It hangs")));
    const reading = kind === 0 ? readGzip(bytes, 20 + below(2000)) : readZip(bytes);
    yield await Promise.race([reading, hang]).then(
      () => ({ outcome: "archive read", difference: undefined }),
      (error) =>
        error instanceof XmlArchiveError
          ? { outcome: `archive ${error.code}`, difference: undefined }
          : { outcome: "archive misread", difference: `${error.stack}\n${Buffer.from(bytes).toString("base64")}` },
    ).finally(() => clearTimeout(timer));
  }
}
