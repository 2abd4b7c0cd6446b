/** A user's job: a file of 300 MB, read once in a new process, with default options. */
import { buildPackage, xmllint, xylemCheck } from "./file/commands.ts";
import { onePath, reading, records, sax, saxes } from "./file/peers.ts";
import { FILE_SHAPES } from "./file/shapes.ts";
import { chunksOf, WAYS } from "./file/sources.ts";
import { scanner, stream } from "./file/xylem.ts";
import { shapeFiles } from "./harness/files.ts";
import type { Suite } from "./harness/suite.ts";

const documents = shapeFiles(FILE_SHAPES);
const notAscii = documents.filter(({ name }) => name !== "catalog");
const CHUNK_KIB = [4, 16, 64, 256, 1024];

export default [
  {
    kind: "file",
    name: "one path",
    documents,
    contenders: { scanner: scanner(), saxes: reading(saxes, onePath), sax: reading(sax, onePath) },
    ratios: [{ contender: "scanner", peer: "saxes", atLeast: 5 }, { contender: "scanner", peer: "sax" }],
  },
  {
    kind: "file",
    name: "records",
    documents,
    contenders: { "stream()": stream, saxes: reading(saxes, records) },
    ratios: [{ contender: "stream()", peer: "saxes", atLeast: 2.5 }],
  },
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
