/** What a benchmark suite is made of. A suite is a file `bench/NAME_suite.ts` whose default export is a `Suite`. */
import type { Report } from "./report.ts";

/** An input. It is made only in the process that measures it. */
export interface BenchDocument {
  name: string;
  /** The document. Throughput is counted in these bytes, also for work that writes them. */
  bytes(): Uint8Array;
}

/** The work that is timed. It may return a promise. */
export type Run = () => unknown;

/**
 * One library or method in a comparison. The function sets up, untimed, and returns what to time. The result of `run`,
 * or of `verify` where there is one, is hashed after the timing and must be the same for every contender. A string has
 * the same hash as its UTF-8 bytes.
 */
export type Contender = (bytes: Uint8Array) => Prepared | Promise<Prepared>;
export type Prepared = Run | { run: Run; verify: Run };

/** The speed of `contender` divided by that of `peer` (the fastest, if several), as a geometric mean over documents. */
export interface Ratio {
  contender: string;
  peer: string | string[];
  atLeast?: number;
  /** The target holds for each document, not only for the mean. */
  each?: boolean;
}

/** Several contenders do the same work on the same documents. */
export interface Comparison {
  kind: "comparison";
  name: string;
  documents: BenchDocument[];
  /** The large files of `--folder` are added to the documents. */
  takesFolder?: boolean;
  contenders: Record<string, Contender>;
  ratios: Ratio[];
}

/** An input on disk. `path` writes it if it is not there yet. */
export interface BenchFile {
  name: string;
  path(quick: boolean): string;
}

/** A `Contender` that reads a file. What it returns is timed, and must give the same result for every contender. */
export type FileContender = (path: string, name: string) => Prepared | Promise<Prepared>;

/** Like a `Comparison`, but each contender reads each file once, with no warming up. */
export interface FileComparison {
  kind: "file";
  name: string;
  documents: BenchFile[];
  /** Runs once before the first measurement, in the main process and not in a worker. */
  prepare?(): void;
  contenders: Record<string, FileContender>;
  ratios: Ratio[];
}

/** Each case runs once in a fresh process, which reports its time and peak RSS. A case that throws has failed. */
export interface Probe {
  kind: "probe";
  name: string;
  /** `scale` is 1, or 1/8 in quick mode. What a case returns is shown beside its figures. */
  cases: Record<string, (scale: number) => unknown>;
  maxRssMiB?: number;
  maxSeconds?: number;
  /** Caps V8's heap. */
  heapMiB?: number;
}

/** Each case is timed at `scale` 1 and 10. It sets up, untimed, and returns what to time. */
export interface Growth {
  kind: "growth";
  name: string;
  cases: Record<string, (scale: number) => Run | Promise<Run>>;
  /** The most that ten times the input may multiply the time by. */
  atMost: number;
}

/** The memory that each case's result keeps alive, as a multiple of the document's size. */
export interface Footprint {
  kind: "footprint";
  name: string;
  documents: BenchDocument[];
  takesFolder?: boolean;
  cases: Record<string, (bytes: Uint8Array) => unknown>;
  atMost?: number;
}

/** A benchmark that does its own measuring and printing, because the harness's worker process would disturb it. */
export interface Standalone {
  kind: "standalone";
  name: string;
  run(report: Report, quick: boolean): void;
}

export type Work = Comparison | FileComparison | Probe | Growth | Footprint | Standalone;
export type Suite = Work[];
