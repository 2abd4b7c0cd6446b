/** The scanner and the pull parsers beside other parsers, from bytes. */
import { type XmlReadOptions, xmlScanner } from "../mod.ts";
import { cut, MESSAGE, shapeDocuments, streamOf } from "./harness/documents.ts";
import type { Contender, Suite } from "./harness/suite.ts";
import { sax, sax2, saxen, saxes, xmlscannerOnePath } from "./reader/peers.ts";
import { commonestValue, consume } from "./reader/values.ts";
import { pullBatches, pullEach, pullSync, scanAll, selecting } from "./reader/xylem.ts";

const PLAIN = { simd: false };

function onePath(options?: XmlReadOptions): Contender {
  return (bytes) => {
    const selection = commonestValue(bytes);
    return consume((see) => xmlScanner(bytes, selecting(selection, see), options));
  };
}

function reading(read: typeof scanAll, options?: XmlReadOptions): Contender {
  return (bytes) => consume((see) => read(bytes, see, options));
}

export default [
  {
    kind: "comparison",
    name: "one path",
    documents: shapeDocuments(),
    takesFolder: true,
    contenders: { "scanner": onePath(), "scanner no-simd": onePath(PLAIN), "xmlscanner": xmlscannerOnePath },
    ratios: [
      { contender: "scanner", peer: "xmlscanner", atLeast: 2 },
      { contender: "scanner no-simd", peer: "xmlscanner", atLeast: 0.9 },
      { contender: "scanner", peer: "scanner no-simd" },
    ],
  },
  {
    kind: "comparison",
    name: "every name and value",
    documents: shapeDocuments(),
    takesFolder: true,
    contenders: {
      "scanner": reading(scanAll),
      "scanner no-simd": reading(scanAll, PLAIN),
      saxen,
      "sync": reading(pullSync),
      "sync no-simd": reading(pullSync, PLAIN),
      saxes,
      "async": reading(pullEach),
      "async no-simd": reading(pullEach, PLAIN),
      "batches": reading(pullBatches),
      // Streamed input pays for the stream, and for copying each value out of its chunk.
      "batches stream": (bytes) => consume((see) => pullBatches(streamOf(cut(bytes, 64 << 10)), see)),
      sax,
      "sax 2": sax2,
    },
    ratios: [
      { contender: "scanner", peer: "saxen", atLeast: 4 },
      { contender: "scanner no-simd", peer: "saxen", atLeast: 2 },
      { contender: "sync", peer: "saxes", atLeast: 3.5 },
      { contender: "sync no-simd", peer: "saxes", atLeast: 2 },
      { contender: "async", peer: "saxes", atLeast: 1 },
      { contender: "async no-simd", peer: "saxes", atLeast: 1 },
      { contender: "batches", peer: "sync", atLeast: 0.8 },
      { contender: "batches stream", peer: "sync" },
      { contender: "sync", peer: "sax" },
      { contender: "sync", peer: "sax 2" },
    ],
  },
  {
    kind: "comparison",
    name: "2 KiB message, with its path set up each time",
    documents: [MESSAGE],
    contenders: { "scanner": onePath(), "xmlscanner": xmlscannerOnePath },
    ratios: [{ contender: "scanner", peer: "xmlscanner" }],
  },
  {
    kind: "comparison",
    name: "2 KiB message",
    documents: [MESSAGE],
    contenders: {
      "scanner": reading(scanAll),
      "scanner no-simd": reading(scanAll, PLAIN),
      "sync": reading(pullSync),
      "sync no-simd": reading(pullSync, PLAIN),
      saxes,
      saxen,
      sax,
    },
    ratios: [
      { contender: "scanner", peer: "saxes", atLeast: 2 },
      { contender: "sync", peer: "saxes", atLeast: 2 },
      { contender: "scanner", peer: "scanner no-simd" },
      { contender: "sync", peer: "sync no-simd" },
    ],
  },
] satisfies Suite;
