/** One job at work on the inputs of a command line. It reports their warnings and faults, and keeps the exit status. */
import { printable, quote } from "../syntax/fault.ts";
import { isZip } from "../tokenizer/input/packing.ts";
import type { Request } from "./arguments/request.ts";
import type { Job, Listener } from "./command.ts";
import { headOf, isOrdinaryFile, type StandardInput } from "./io/files.ts";
import { WholeInput } from "./io/input.ts";
import { describeFault, type FaultReport, Warnings } from "./io/messages.ts";
import { nameOf, type Source } from "./io/sources.ts";
import type { Terminal } from "./io/terminal.ts";

/** Reads one input in some way, and gives its fault if it has one. */
export type Reading = (listener: Listener, warnings: Warnings) => Promise<FaultReport | undefined>;

const NO_ENTRIES = "--entry is ignored, since this is not a zip file";

/** Messages call an entry `book.xlsx!xl/workbook.xml`, so that name gets pasted where a file's belongs. */
function entryAsFile(file: string): string | undefined {
  const [, zip, entry] = /^(.+?)!(.+)$/s.exec(file) ?? [];
  if (!zip || isOrdinaryFile(file) || !isZip(headOf(zip))) return undefined;
  return `Cannot read: no such file; name the zip file alone, and add --entry ${quote(entry)}`;
}

export class Session {
  readonly job: Job;
  readonly request: Request;
  readonly terminal: Terminal;
  readonly #stdin: () => StandardInput;
  readonly #fail: () => void;

  constructor(job: Job, request: Request, terminal: Terminal, stdin: () => StandardInput, fail: () => void) {
    this.job = job;
    this.request = request;
    this.terminal = terminal;
    this.#stdin = stdin;
    this.#fail = fail;
  }

  /** The inputs in order, with each zip file replaced by its entries. */
  async *sources(): AsyncGenerator<Source> {
    const { files, entries } = this.request;
    for (const file of files) {
      if (entries && isZip(headOf(file))) yield* await (await import("./io/zip.ts")).entriesOf(file, entries);
      else yield { file, fault: entries && entryAsFile(file) };
    }
  }

  /** Reads every input on this thread. */
  async readAll(): Promise<void> {
    if (this.job.firstPass) await this.#readFirst(this.job.firstPass);
    for await (const source of this.sources()) {
      if (this.job.satisfied?.()) return;
      await this.readWhole(source);
    }
  }

  async #readFirst(pass: NonNullable<Job["firstPass"]>): Promise<void> {
    for await (const source of this.sources()) {
      if (pass.satisfied?.()) return;
      if (!isOrdinaryFile(source.file)) continue;
      const name = `${nameOf(source)} (first pass)`;
      const progress = (bytes: number, total: number) => this.terminal.progress(name, bytes, total);
      const input = new WholeInput(source, this.request.reading, { warn() {}, fail() {}, hear() {}, progress });
      await pass.read(input).catch((error) => describeFault(name, error));
    }
  }

  readWhole(source: Source): Promise<void> {
    const stdin = source.file === "-" ? this.#stdin() : undefined;
    if (stdin?.isTTY) this.terminal.hint("no file named; reading from the keyboard");
    return this.report(
      source,
      (listener) =>
        this.job.read(new WholeInput(source, this.request.reading, listener, stdin))
          .then(() => undefined, (error) => describeFault(nameOf(source), error)),
    );
  }

  /** Prints the warnings and the fault of one input, so that the next one still gets its turn. */
  async report(source: Source, reading: Reading): Promise<void> {
    const { job, terminal } = this;
    const name = nameOf(source);
    const warnings = new Warnings(name, terminal, this.request.has("dtd"));
    const listener: Listener = {
      warn: (warning) => warnings.add(warning),
      fail: this.#fail,
      hear: (finding) => job.hear?.(finding),
      progress: (bytes, total) => terminal.progress(name, bytes, total),
    };
    try {
      const fault = await reading(listener, warnings);
      if (this.request.entries?.length && !source.entry && !fault) listener.warn({ message: NO_ENTRIES });
      warnings.printGivenOnce();
      job.endInput?.(fault === undefined, listener.warn);
      if (fault) this.#fail();
      await terminal.flush();
      if (fault?.inXml && job.printsFaults) await terminal.write(`${printable(fault.line)}\n`);
      else if (fault) terminal.say(fault.line, fault.excerpt);
    } finally {
      warnings.summarise();
    }
  }
}
