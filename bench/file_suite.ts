/** A user's job: a file of 300 MB, read once in a new process, with default options. */
import { buildPackage, xmllint, xylemCheck } from "./file/commands.ts";
import { objects, onePath, reading, records, sax, sax2, saxes } from "./file/peers.ts";
import { OTHER_COMMANDS, xmllintReading, xylemPrinting } from "./file/printing.ts";
import { FILE_SHAPES } from "./file/shapes.ts";
import { chunksOf, WAYS } from "./file/sources.ts";
import { scanner, stream, streamObjects } from "./file/xylem.ts";
import { shapeFiles } from "./harness/files.ts";
import type { Suite, Work } from "./harness/suite.ts";

const documents = shapeFiles(FILE_SHAPES);
const notAscii = documents.filter(({ name }) => name !== "catalog");
const CHUNK_KIB = [4, 16, 64, 256, 1024];

/** The other commands hold all of a document. They would spell the quotes and references of `articles` otherwise. */
const small = shapeFiles(FILE_SHAPES, 30e6).filter(({ name }) => name !== "articles");

function printing(name: string, output: keyof typeof OTHER_COMMANDS, atLeast: number): Work[] {
  const [xylem, others] = [xylemPrinting(output), OTHER_COMMANDS[output]];
  return [{
    kind: "file",
    name: `${name} beside reading alone`,
    documents,
    prepare: buildPackage,
    contenders: { xylem, xmllint: xmllintReading(output) },
    ratios: [{ contender: "xylem", peer: "xmllint", atLeast }],
  }, {
    kind: "file",
    name: `${name} beside other commands, on 30 MB`,
    documents: small,
    prepare: buildPackage,
    contenders: { xylem, ...others },
    ratios: Object.keys(others).map((peer) => ({ contender: "xylem", peer })),
  }];
}

export default [
  {
    kind: "file",
    name: "one path",
    documents,
    contenders: {
      scanner: scanner(),
      saxes: reading(saxes, onePath),
      sax: reading(sax, onePath),
      "sax 2": reading(sax2, onePath),
    },
    ratios: [{ contender: "scanner", peer: "saxes", atLeast: 5 }, { contender: "scanner", peer: "sax" }, {
      contender: "scanner",
      peer: "sax 2",
    }],
  },
  {
    kind: "file",
    name: "records",
    documents,
    contenders: { "stream()": stream, saxes: reading(saxes, records) },
    ratios: [{ contender: "stream()", peer: "saxes", atLeast: 5.5 }],
  },
  {
    kind: "file",
    name: "objects",
    documents,
    contenders: { streamObjects, saxes: reading(saxes, objects) },
    ratios: [{ contender: "streamObjects", peer: "saxes", atLeast: 4 }],
  },
  ...printing("json --each", "json", 1.6),
  ...printing("select --csv", "csv", 1.8),
  ...printing("select --xml", "xml", 1.2),
  ...printing("format", "format", 1.6),
  {
    kind: "file",
    name: "check on one core",
    documents,
    prepare: buildPackage,
    contenders: { "xylem check": xylemCheck, xmllint },
    ratios: [{ contender: "xylem check", peer: "xmllint", atLeast: 2.5 }],
  },
  {
    kind: "file",
    name: "chunk sizes",
    documents: notAscii,
    contenders: Object.fromEntries(
      CHUNK_KIB.map((kib) => [`${kib} KiB`, scanner((path) => chunksOf(path, kib << 10))]),
    ),
    ratios: [{ contender: "4 KiB", peer: "64 KiB" }, { contender: "1024 KiB", peer: "64 KiB" }],
  },
  {
    kind: "file",
    name: "ways of passing a file",
    documents: notAscii,
    contenders: Object.fromEntries(Object.entries(WAYS).map(([way, open]) => [way, scanner(open)])),
    ratios: [],
  },
] satisfies Suite;
