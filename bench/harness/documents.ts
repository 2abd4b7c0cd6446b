/** Seeded documents of the shapes that real XML has, and the large files of a folder. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { BenchDocument } from "./suite.ts";

/** Gives a whole number from 0 up to, but not including, `below`. */
export type Random = (below: number) => number;

/** A document is `head`, then items until it is large enough, then `tail`. */
export interface Shape {
  head: string;
  item(random: Random, index: number): string;
  tail: string;
}

const DOCUMENT_SIZE = 2 << 20;
const SMALLEST_FILE = 100 << 10;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const LATIN = ("amber birch cedar delta ember fjord grove heron inlet juniper kelp larch meadow north orchard pine " +
  "quarry reed spruce thicket upland valley willow yarrow of the and in")
  .split(" ");
const WORLD = "берёза река долина 森林 河流 山谷 さくら かわ 소나무 계곡 δάσος ποτάμι forêt Bäume żółć 🌲"
  .split(" ");

/** A xorshift generator: the same seed gives the same documents on every runtime. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % below;
  };
}

export function words(random: Random, count: number, list: string[] = LATIN): string {
  return Array.from({ length: count }, () => list[random(list.length)]).join(" ");
}

function decimal(random: Random, below: number): string {
  return (random(below * 100) / 100).toFixed(2);
}

function cell(random: Random, column: string, row: number): string {
  return random(3) === 0
    ? `<c r="${column}${row}" t="s"><v>${random(5000)}</v></c>`
    : `<c r="${column}${row}" s="${random(9)}"><v>${decimal(random, 10_000)}</v></c>`;
}

export const SHAPES = {
  records: {
    head: `${DECLARATION}<catalog>\n`,
    item: (random, index) =>
      `  <product id="${index}">\n    <name>${words(random, 2)}${random(20) ? "" : " &amp; sons"}</name>\n` +
      `    <category>${words(random, 1)}</category>\n    <price>${decimal(random, 500)}</price>\n` +
      `    <stock>${random(1000)}</stock>\n    <summary>${words(random, 4 + random(8))}</summary>\n  </product>\n`,
    tail: "</catalog>\n",
  },
  cells: {
    head: `${DECLARATION}<worksheet xmlns="urn:example:sheet"><sheetData>`,
    item: (random, index) =>
      `<row r="${index + 1}" spans="1:8">${[..."ABCDEFGH"].map((c) => cell(random, c, index + 1)).join("")}</row>`,
    tail: "</sheetData></worksheet>",
  },
  attributes: {
    head: `${DECLARATION}<map>\n`,
    item: (random, index) =>
      ` <node id="${1e6 + index}" lat="${decimal(random, 90)}" lon="${decimal(random, 180)}" version="${random(9)}"` +
      ` changeset="${random(1e8)}" user="${words(random, 1)}" uid="${random(1e6)}" visible="true"` +
      ` timestamp="2024-0${1 + random(9)}-1${random(10)}T08:30:00Z" label="${words(random, 3)}"/>\n`,
    tail: "</map>\n",
  },
  "long-text": {
    head: `${DECLARATION}<library>\n`,
    item: (random, index) =>
      `<page id="${index}"><title>${words(random, 3)}</title><body>` +
      Array.from({ length: 5 + random(30) }, () => words(random, 40) + (random(8) ? ".\n" : " &lt;sic&gt;.\n"))
        .join("") +
      "</body></page>\n",
    tail: "</library>\n",
  },
  "non-ascii": {
    head: `${DECLARATION}<glossary>\n`,
    item: (random, index) =>
      `  <entry id="${index}" topic="${words(random, 1, WORLD)}">\n    <term>${words(random, 2, WORLD)}</term>\n` +
      `    <meaning>${words(random, 5 + random(15), WORLD)}</meaning>\n  </entry>\n`,
    tail: "</glossary>\n",
  },
  namespaced: {
    head: `${DECLARATION}<feed xmlns="urn:example:feed" xmlns:dc="urn:example:terms" xmlns:geo="urn:example:geo">\n`,
    item: (random, index) =>
      `  <entry xml:lang="en">\n    <dc:title>${words(random, 4)}</dc:title>\n` +
      `    <dc:creator dc:role="author">${words(random, 2)}</dc:creator>\n` +
      `    <geo:point geo:lat="${decimal(random, 90)}" geo:lon="${decimal(random, 180)}"/>\n` +
      `    <m:clip xmlns:m="urn:example:media" m:id="${index}"><m:length>${random(600)}</m:length></m:clip>\n` +
      "  </entry>\n",
    tail: "</feed>\n",
  },
} satisfies Record<string, Shape>;

/** The text of a document of about `size` bytes. */
export function generate(shape: Shape, size: number = DOCUMENT_SIZE): string {
  return shape.head +
    items(shape, size - shape.head.length - shape.tail.length) + shape.tail;
}

/** Whole items, of at least `size` bytes together. */
export function items(shape: Shape, size: number): string {
  const random = seeded(1);
  const encoder = new TextEncoder();
  const parts: string[] = [];
  for (let length = 0; length < size;) {
    parts.push(shape.item(random, parts.length));
    length += encoder.encode(parts.at(-1)).length;
  }
  return parts.join("");
}

export function textDocument(name: string, text: () => string): BenchDocument {
  return { name, bytes: () => new TextEncoder().encode(text()) };
}

/** One document of about 2 MiB for each shape. */
export function shapeDocuments(shapes: Record<string, Shape> = SHAPES): BenchDocument[] {
  return Object.entries(shapes).map(([name, shape]) => textDocument(name, () => generate(shape)));
}

/** A message of about 2 KiB. */
export const MESSAGE: BenchDocument = textDocument("message", () => generate(SHAPES.records, 1950));

/** The XML files of at least 100 KiB in a folder. */
export function folderDocuments(folder: string): BenchDocument[] {
  return readdirSync(folder).sort()
    .map((name) => ({ name, path: join(folder, name) }))
    .filter(({ path }) => statSync(path).isFile() && statSync(path).size >= SMALLEST_FILE)
    .map(({ name, path }) => ({ name, bytes: () => new Uint8Array(readFileSync(path)) }))
    .filter(({ bytes }) => /^\s*</.test(new TextDecoder().decode(bytes().subarray(0, 256))));
}

/** A document of about `size` bytes that is never whole in memory. Each chunk of about 64 KiB is a fresh array. */
export function* generateChunks(shape: Shape, size: number): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  const block = encoder.encode(items(shape, 64 << 10));
  yield encoder.encode(shape.head);
  for (let length = 0; length < size; length += block.length) {
    yield block.slice();
  }
  yield encoder.encode(shape.tail);
}

export function* cut(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) {
    yield bytes.subarray(at, at + size);
  }
}

/** A stream that takes each chunk only when it is asked for one. */
export function streamOf<T>(chunks: Iterable<T>): ReadableStream<T> {
  const iterator = chunks[Symbol.iterator]();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
}
