/** Runs one task on a copy of the job, and turns the job's output, warnings and findings into reports. */
import { setImmediate } from "node:timers";
import { firstCutIn } from "../../reading/parts/cuts.ts";
import { XmlSplitError } from "../../reading/parts/error.ts";
import type { XmlFile } from "../../reading/parts/file.ts";
import { FIRST_PLACE, PartReader } from "../../reading/parts/reader.ts";
import type { Request } from "../arguments/request.ts";
import type { Job, Listener, Warning } from "../command.ts";
import { diskFile, holdFile } from "../io/files.ts";
import { WholeInput } from "../io/input.ts";
import { describeFault, GIVEN_ONCE, MOST_WARNINGS } from "../io/messages.ts";
import { nameOf } from "../io/sources.ts";
import type { JobCopy } from "./job_copy.ts";
import { ShareInput } from "./share_input.ts";
import { type Outcome, type Report, type ShareTask, type Task, weightOf } from "./task.ts";

/** How a task sends its reports to the main thread. */
export interface Outlet {
  /** Resolves when there is room for another report. */
  post(report: Report): Promise<void>;
  /** An empty buffer for the output of one report. */
  takeBuffer(): Uint8Array;
}

/** A report is made when its buffer is full, or when so many bytes have been read. */
const BYTES_PER_REPORT = 512 << 10;

const newReport = (): Report => ({ warnings: [], unprinted: 0, findings: [] });

class Cancelled extends Error {}

export class TaskRun implements Listener {
  /** Makes the reading end at its next chunk. */
  isCancelled = false;
  readonly #task: Task;
  readonly #outlet: Outlet;
  #report = newReport();
  #buffer: Uint8Array | undefined;
  #outputLength = 0;
  #nextReport = BYTES_PER_REPORT;
  #warnings = 0;
  #input: ShareInput | undefined;

  constructor(task: Task, outlet: Outlet) {
    this.#task = task;
    this.#outlet = outlet;
  }

  async perform(copy: JobCopy): Promise<void> {
    const { path, share } = this.#task;
    const file = share && holdFile(path);
    const read = async (job: Job): Promise<Outcome> =>
      file?.identity !== share?.identity
        ? { type: "replaced" }
        : await this.#read(job, copy.request).catch((error) => this.#outcomeOf(error));
    const outcome = await copy.lend(read, (bytes) => this.#write(bytes))
      .catch((error): Outcome => ({ type: "error", stack: error.stack ?? String(error) }));
    file?.release();
    this.#report.outcome = outcome;
    await this.#send();
  }

  /** Rethrows an error that was not caused by the input. */
  #outcomeOf(error: unknown): Outcome {
    if (error instanceof XmlSplitError) return { type: "unsplittable" };
    const { path: file, entry } = this.#task;
    return { type: "fault", fault: describeFault(nameOf({ file, entry }), error) };
  }

  async #read(job: Job, { reading }: Request): Promise<Outcome> {
    const { path, size, share, entry } = this.#task;
    if (this.isCancelled) throw new Cancelled();
    if (share === undefined) {
      await job.read(new WholeInput({ file: path, entry }, reading, this));
      return { type: "read", end: size, endPlace: FIRST_PLACE };
    }
    const { survey, from, stretch, origin } = share;
    let bytesRead = 0;
    const file = diskFile(path, size, (start, end) => this.progress(bytesRead += end - start));
    const start = from === 0 ? 0 : await firstCutIn(file, survey, from, from + stretch);
    // The task before this one reads on through a stretch with no cut, so nobody will ask for this outcome.
    if (start === undefined) throw new Cancelled();
    const cutAfter = (byte: number) => nextCut(file, share, byte);
    const bounds = { survey, start, end: await cutAfter(start), cutAfter, origin };
    const input = this.#input = new ShareInput(
      path,
      reading,
      this,
      (options, traits) => new PartReader(file, bounds, options, traits),
    );
    await job.read(input);
    return { type: "read", end: input.reader!.end, endPlace: input.reader!.endPlace };
  }

  warn(warning: Warning): void {
    if (this.#input?.inHead) return;
    if (GIVEN_ONCE.has(warning.code) || ++this.#warnings <= MOST_WARNINGS) this.#report.warnings.push(warning);
    else this.#report.unprinted++;
  }

  hear(finding: unknown): void {
    if (!this.#input?.inHead) this.#report.findings.push(finding);
  }

  fail(): never {
    throw new TypeError("A job with records must throw its faults");
  }

  /** Yields to the event loop now and then. Reading is synchronous, so the thread gets its messages only here. */
  async progress(bytes: number): Promise<void> {
    if (bytes >= this.#nextReport) {
      this.#nextReport = bytes + BYTES_PER_REPORT;
      await this.#send();
      await new Promise((resolve) => setImmediate(resolve));
    }
    if (this.isCancelled) throw new Cancelled();
  }

  async #write(bytes: Uint8Array): Promise<void> {
    if (this.#input?.inHead) return;
    // What was written at once stays in one piece if it can, so that a message does not land inside a line.
    if (this.#buffer && this.#outputLength + bytes.length > this.#buffer.length) await this.#send();
    this.#buffer ??= this.#outlet.takeBuffer();
    if (bytes.length > this.#buffer.length) this.#buffer = new Uint8Array(bytes.length);
    this.#buffer.set(bytes, this.#outputLength);
    this.#outputLength += bytes.length;
  }

  #send(): Promise<void> | undefined {
    const report = this.#report;
    report.output = this.#buffer && { buffer: this.#buffer.buffer as ArrayBuffer, length: this.#outputLength };
    if (weightOf(report) === 0 && report.outcome === undefined) return undefined;
    this.#report = newReport();
    this.#buffer = undefined;
    this.#outputLength = 0;
    return this.#outlet.post(report);
  }
}

/** The cut of the first stretch after that of `byte` that has one, or else the end of the file. */
async function nextCut(file: XmlFile, { survey, stretch }: ShareTask, byte: number): Promise<number> {
  return await firstCutIn(file, survey, byte - byte % stretch + stretch, file.size) ?? file.size;
}
