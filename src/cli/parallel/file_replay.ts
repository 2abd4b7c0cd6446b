/** Turns the reports of one file's tasks into the output and the messages that one job would have given. */
import { FIRST_PLACE, lineAndColumnAfter, placeAfter } from "../../reading/parts/reader.ts";
import type { Listener, Warning } from "../command.ts";
import { InputError } from "../errors.ts";
import { describeFault, type FaultReport, type Warnings } from "../io/messages.ts";
import type { Terminal } from "../io/terminal.ts";
import type { Outcome, Report, Task } from "./task.ts";

type Reports = AsyncIterable<Report>;

interface Amount {
  bytes: number;
  warnings: number;
}

export interface Destination {
  readonly terminal: Terminal;
  readonly listener: Listener;
  readonly warnings: Warnings;
}

export class FileReplay {
  fault: FaultReport | undefined;
  /** The byte up to which the file has been replayed, or Infinity when there is no more to read. */
  reached = 0;
  /** The line and column at `reached`. A worker counts from the start of its share, so this is added to its places. */
  #origin = FIRST_PLACE;
  readonly #to: Destination;
  readonly #readHere: (task: Task) => Reports;
  /** How much has been replayed so far. */
  readonly #reported: Amount = { bytes: 0, warnings: 0 };
  /** How much is still to be skipped after the file was started again, because it has been replayed before. */
  #repeated: Amount = { bytes: 0, warnings: 0 };

  constructor(to: Destination, readHere: (task: Task) => Reports) {
    this.#to = to;
    this.#readHere = readHere;
  }

  /** Replays the reports of the task that begins at `reached`. */
  async add(task: Task, reports: Reports): Promise<void> {
    const outcome = await lastOutcome(reports, (report) => this.#replay(report));
    if (outcome.type === "replaced") return this.add(task, this.#readHere(task));
    if (outcome.type === "unsplittable") return this.#startAgain(task);
    if (outcome.type === "fault") {
      this.fault = this.reached === 0 ? outcome.fault : await this.#faultInFile(task);
      this.reached = Infinity;
    } else {
      this.reached = outcome.end < task.size ? outcome.end : Infinity;
      this.#origin = placeAfter(this.#origin, outcome.endPlace);
      this.#to.listener.progress(outcome.end, task.size);
    }
  }

  /** The worker could not know the line at which its share began, so the share is read again for the message. */
  async #faultInFile(task: Task): Promise<FaultReport> {
    const outcome = await lastOutcome(this.#readHere({ ...task, share: { ...task.share!, origin: this.#origin } }));
    if (outcome.type === "fault") return outcome.fault;
    return describeFault(task.path, new InputError("Cannot read: the file has changed"));
  }

  /** Reads the whole file in one piece, and skips what has been printed already. */
  #startAgain({ path, size }: Task): Promise<void> {
    this.#repeated = { ...this.#reported };
    this.reached = 0;
    this.#origin = FIRST_PLACE;
    return this.add({ path, size }, this.#readHere({ path, size }));
  }

  async #replay({ output, warnings, unprinted, findings }: Report): Promise<void> {
    const to = this.#to;
    for (const warning of warnings.slice(this.#count("warnings", warnings.length))) {
      to.warnings.add(this.#placed(warning));
    }
    to.warnings.addUnprinted(unprinted - this.#count("warnings", unprinted));
    for (const finding of findings) to.listener.hear(finding);
    if (output) {
      await to.terminal.write(
        new Uint8Array(output.buffer, 0, output.length).subarray(this.#count("bytes", output.length)),
      );
    }
  }

  /** Adds `amount` to the count, and gives how much at its beginning must be skipped as printed already. */
  #count(what: keyof Amount, amount: number): number {
    const repeated = Math.min(amount, this.#repeated[what]);
    this.#repeated[what] -= repeated;
    this.#reported[what] += amount;
    return repeated;
  }

  #placed(warning: Warning): Warning {
    const { line, column } = warning;
    if (line === undefined || column === undefined) return warning;
    return { ...warning, ...lineAndColumnAfter(this.#origin, { line, column }) };
  }
}

async function lastOutcome(
  reports: Reports,
  onReport?: (report: Report) => Promise<void>,
): Promise<Exclude<Outcome, { type: "error" }>> {
  let outcome!: Outcome;
  for await (const report of reports) {
    await onReport?.(report);
    outcome = report.outcome!;
  }
  if (outcome.type === "error") throw Object.assign(new Error("A job has failed"), { stack: outcome.stack });
  return outcome;
}
