/** The process that makes one measurement. It takes a `Job` as its argument and prints an `Outcome`. */
import { existsSync, readFileSync, statSync } from "node:fs";
import process from "node:process";
import { measure } from "mitata";
import { folderDocuments } from "./documents.ts";
import { checksumOf, NotInstalled, partsOf } from "./prepared.ts";
import { liveBytes } from "./live_bytes.ts";
import type { Comparison, FileComparison, Footprint, Growth, Probe, Run, Suite, Work } from "./suite.ts";

export interface Job {
  /** The URL of the suite's module. */
  suite: string;
  work: string;
  /** A contender or a case. */
  subject: string;
  document?: string;
  /** Where the document is, if it is a file. */
  path?: string;
  folder?: string;
  scale?: number;
  quick: boolean;
}

export interface Outcome {
  /** The median time of a run. */
  seconds: number;
  bytes?: number;
  checksum?: string;
  rssMiB?: number;
  keptBytes?: number;
  note?: string;
  /** Nothing was measured, since this is not installed. */
  missing?: string;
}

/** Calls `run` again and again for `milliseconds`, and gives the time of the fastest call. */
async function bestIn(milliseconds: number, run: Run): Promise<number> {
  let best = Infinity;
  const end = performance.now() + milliseconds;
  for (let start = performance.now(); start < end;) {
    await run();
    const now = performance.now();
    best = Math.min(best, now - start);
    start = now;
  }
  return best;
}

/**
 * Calls `run` until it stops getting faster. mitata's own warm-up is a few calls at most, which is too few for the
 * optimising compilers, and for the heap to reach its full size. Until then, a contender that allocates much runs
 * several times slower.
 */
async function warmUp(run: Run): Promise<void> {
  let best = await bestIn(450, run);
  for (let round = 0; round < 10; round++) {
    const time = await bestIn(250, run);
    if (time > 0.93 * best) return;
    best = time;
  }
}

async function medianSeconds(run: Run, quick: boolean): Promise<number> {
  await (quick ? bestIn(120, run) : warmUp(run));
  const { p50 } = await measure(() => run(), {
    min_cpu_time: quick ? 120e6 : 400e6,
    min_samples: quick ? 3 : 5,
    batch_samples: 256,
    gc: false,
  });
  return p50 / 1e9;
}

function peakRssMiB(): number {
  // On Linux, `maxRSS` also counts the memory that the parent process held when it forked, so VmHWM is preferred.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(
    /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS,
  ) / 1024;
}

function bytesOf(work: Comparison | Footprint, job: Job): Uint8Array {
  const isWanted = ({ name }: { name: string }) => name === job.document;
  return (work.documents.find(isWanted) ??
    folderDocuments(job.folder!).find(isWanted)!).bytes();
}

async function compare(work: Comparison, job: Job): Promise<Outcome> {
  const bytes = bytesOf(work, job);
  const { run, verify } = partsOf(await work.contenders[job.subject](bytes));
  const seconds = await medianSeconds(run, job.quick);
  return { seconds, bytes: bytes.length, checksum: checksumOf(await verify()) };
}

async function readOnce(work: FileComparison, job: Job): Promise<Outcome> {
  const prepared = await work.contenders[job.subject](job.path!, job.document!);
  const { run, verify } = typeof prepared === "function" ? { run: prepared, verify: undefined } : prepared;
  const start = performance.now();
  const result = await run();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, bytes: statSync(job.path!).size, checksum: checksumOf(verify ? await verify() : result) };
}

async function probe(work: Probe, job: Job): Promise<Outcome> {
  const start = performance.now();
  const note = await work.cases[job.subject](job.quick ? 1 / 8 : 1);
  return { seconds: (performance.now() - start) / 1000, rssMiB: peakRssMiB(), note: String(note ?? "") };
}

async function grow(work: Growth, job: Job): Promise<Outcome> {
  return { seconds: await medianSeconds(await work.cases[job.subject](job.scale!), job.quick) };
}

async function weigh(work: Footprint, job: Job): Promise<Outcome> {
  const bytes = bytesOf(work, job);
  // A first, unmeasured run compiles the code and fills the caches. Its result is kept, because freeing it during the
  // measurement would lower the figure.
  const kept = [await work.cases[job.subject](bytes)];
  const before = await liveBytes();
  const start = performance.now();
  kept.push(await work.cases[job.subject](bytes));
  const seconds = (performance.now() - start) / 1000;
  const keptBytes = await liveBytes() - before;
  if (kept.includes(undefined)) {
    throw new Error("The case gave no result to weigh");
  }
  return { seconds, bytes: bytes.length, keptBytes };
}

function perform(work: Work, job: Job): Promise<Outcome> {
  switch (work.kind) {
    case "comparison":
      return compare(work, job);
    case "file":
      return readOnce(work, job);
    case "probe":
      return probe(work, job);
    case "growth":
      return grow(work, job);
    case "footprint":
      return weigh(work, job);
    case "standalone":
      throw new Error(`${work.name} needs no worker`);
  }
}

const job: Job = JSON.parse(process.argv[2]);
const suite: Suite = (await import(job.suite)).default;
const outcome = await perform(suite.find(({ name }) => name === job.work)!, job).catch((error): Outcome => {
  if (error instanceof NotInstalled) return { seconds: NaN, missing: error.message };
  throw error;
});
// A peer's worker threads would keep the process alive.
process.stdout.write(`\n${JSON.stringify(outcome)}\n`, () => process.exit(0));
