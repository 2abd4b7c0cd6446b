/** Peak RSS while 1 GiB streams through the scanner and the pull parsers. */
import { xmlScanner, xmlScannerAsync } from "../mod.ts";
import { generateChunks, SHAPES, streamOf } from "./harness/documents.ts";
import type { Probe, Suite } from "./harness/suite.ts";
import type { See } from "./reader/values.ts";
import { everything, pullBatches, pullEach, pullSync } from "./reader/xylem.ts";

type Read = (chunks: Iterable<Uint8Array>, see: See) => unknown;

/** V8 copies shorter substrings, so only a value of at least this length can keep its chunk alive. */
const SHORTEST_SLICE = 13;

const READERS: Record<string, Read> = {
  "scanner": (chunks, see) => xmlScannerAsync(streamOf(chunks), everything(see)),
  "scanner no-simd": (chunks, see) => xmlScannerAsync(streamOf(chunks), everything(see), { simd: false }),
  "scanner, iterable": (chunks, see) => xmlScanner(chunks, everything(see)),
  "sync": (chunks, see) => pullSync(chunks, see),
  "async": (chunks, see) => pullEach(streamOf(chunks), see),
  "batches": (chunks, see) => pullBatches(streamOf(chunks), see),
};

function streaming(read: Read, keep: boolean): Probe["cases"][string] {
  return async (scale) => {
    const kept: string[] = [];
    let chunks = 0;
    let values = 0;
    function* counted() {
      for (const chunk of generateChunks(SHAPES.records, scale * 2 ** 30)) {
        chunks++;
        yield chunk;
      }
    }
    await read(counted(), (value) => {
      values++;
      if (keep && kept.length < chunks && value.length >= SHORTEST_SLICE) {
        kept.push(value);
      }
    });
    return `${values} values, ${kept.length} kept`;
  };
}

function cases(keep: boolean): Probe["cases"] {
  return Object.fromEntries(Object.entries(READERS).map(([name, read]) => [name, streaming(read, keep)]));
}

export default [
  {
    kind: "probe",
    name: "1 GiB stream",
    maxRssMiB: 160,
    cases: cases(false),
  },
  { kind: "probe", name: "1 GiB stream, keeping a value from every chunk", maxRssMiB: 160, cases: cases(true) },
] satisfies Suite;
