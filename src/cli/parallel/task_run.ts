/** One task at work: a copy of the job reads it, and all that the job prints, warns of and tells becomes reports. */
import { setImmediate } from "node:timers";
import { firstCutIn } from "../../tokenizer/input/parts/cuts.ts";
import { XmlSplitError } from "../../tokenizer/input/parts/error.ts";
import type { XmlFile } from "../../tokenizer/input/parts/file.ts";
import { FIRST_PLACE, PartReader } from "../../tokenizer/input/parts/reader.ts";
import type { Request } from "../arguments/request.ts";
import type { Command, Job, Listener, Warning } from "../command.ts";
import { WholeInput } from "../io/input.ts";
import { describeFault, GIVEN_ONCE, MOST_WARNINGS } from "../io/messages.ts";
import { type Sink, Terminal } from "../io/terminal.ts";
import { diskFile, ShareInput } from "./share_input.ts";
import { type Outcome, type Report, type ShareTask, type Task, weightOf } from "./task.ts";

/** The way to the main thread. */
export interface Outlet {
  /** Resolves when there is room for another report. */
  post(report: Report): Promise<void>;
  /** An empty buffer for the output of one report. */
  takeBuffer(): Uint8Array;
}

/** A report is made when its buffer is full, or when so many chunks are read. */
const CHUNKS_PER_REPORT = 12;

const NOWHERE: Sink = { write: (_chunk, done) => done(), on() {} };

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
  #chunks = 0;
  #warnings = 0;
  #input: ShareInput | undefined;

  constructor(task: Task, outlet: Outlet) {
    this.#task = task;
    this.#outlet = outlet;
  }

  /** Each task has a job of its own, so that what one has read from a false cut cannot show in the next. */
  async perform(command: Command, request: Request): Promise<void> {
    const stdout: Sink = { write: (chunk, done) => this.#write(chunk as Uint8Array).then(() => done()), on() {} };
    const terminal = new Terminal({ stdout, stderr: NOWHERE });
    let outcome: Outcome;
    try {
      const job = await command.start(request, terminal);
      terminal.heading = "";
      outcome = await this.#read(job, request).catch((error) =>
        error instanceof XmlSplitError
          ? { type: "unsplittable" }
          : { type: "fault", fault: describeFault(this.#task.path, error) }
      );
      await terminal.flush();
    } catch (error) {
      outcome = { type: "error", stack: (error as Error).stack ?? String(error) };
    }
    this.#report.outcome = outcome;
    await this.#send();
  }

  async #read(job: Job, { reading }: Request): Promise<Outcome> {
    const { path, size, share } = this.#task;
    if (this.isCancelled) throw new Cancelled();
    if (share === undefined) {
      await job.read(new WholeInput(path, reading, this));
      return { type: "read", end: size, endPlace: FIRST_PLACE };
    }
    const { survey, from, stretch, origin } = share;
    const file = diskFile(path, size, () => this.progress());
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

  /** Reading is synchronous, so this is the only time at which the thread hears its messages. */
  async progress(): Promise<void> {
    if (++this.#chunks % CHUNKS_PER_REPORT === 0) {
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
