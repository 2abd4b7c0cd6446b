/** Runs a command line to its exit status. Every fault of the user's ends here, as a message. */
import config from "../../deno.json" with { type: "json" };
import { XPathError } from "../xpath/error.ts";
import { parseArguments, type Request, UsageError } from "./args.ts";
import { checkJob } from "./check.ts";
import { formatJob } from "./format.ts";
import { HELP } from "./help.ts";
import { type Chunks, readInput } from "./input.ts";
import type { Job } from "./job.ts";
import { describeFault, Warnings } from "./messages.ts";
import { pathsJob } from "./paths.ts";
import { selectJob } from "./select.ts";
import { OutputError, type Sink, Terminal } from "./terminal.ts";

/** The part of `process` that is used. */
export interface Host {
  readonly stdin: Chunks & { isTTY?: boolean };
  readonly stdout: Sink;
  readonly stderr: Sink;
}

const DONE = 0;
const BAD_INPUT = 1;
const BAD_USAGE = 2;

const JOBS: Record<Request["command"], (request: Request, terminal: Terminal) => Job> = {
  paths: pathsJob,
  select: selectJob,
  check: checkJob,
  format: formatJob,
};

class Session {
  readonly #host: Host;
  readonly terminal: Terminal;
  status = DONE;

  constructor(host: Host) {
    this.#host = host;
    this.terminal = new Terminal(host.stdout, host.stderr);
  }

  async perform(request: Request): Promise<void> {
    const job = JOBS[request.command](request, this.terminal);
    for (const file of request.files) {
      if (job.satisfied?.()) break;
      await this.#read(job, request, file);
    }
    await job.finish?.();
    await this.terminal.flush();
  }

  /** Reports a fault of this input, so that the next one still gets its turn. */
  async #read(job: Job, request: Request, file: string): Promise<void> {
    const name = file === "-" ? "(stdin)" : file;
    const warnings = new Warnings(name, this.terminal);
    const warn = warnings.add.bind(warnings);
    try {
      await job.read({ chunks: this.#chunks(file, name), options: { ...request.reading, onWarning: warn }, warn });
    } catch (error) {
      const fault = describeFault(name, error);
      if (!fault) throw error;
      this.status = BAD_INPUT;
      await this.terminal.flush();
      if (request.command === "check" && fault.inXml) await this.terminal.write(`${fault.line}\n`);
      else this.terminal.say(fault.line + fault.excerpt);
    } finally {
      warnings.summarise();
    }
  }

  #chunks(file: string, name: string): Chunks {
    const source = file === "-" ? this.#host.stdin : file;
    if (typeof source !== "string" && source.isTTY) this.terminal.hint("no file named; reading from the keyboard");
    return readInput(source, (bytes, total) => this.terminal.progress(name, bytes, total));
  }

  /** Reports a fault that ends the run. Any other error is a bug, and keeps its stack trace. */
  fail(error: unknown): void {
    if (error instanceof OutputError) {
      if (error.closed) return;
      this.terminal.say(`xylem: ${error.message}`);
      this.status = BAD_INPUT;
    } else if (error instanceof UsageError || error instanceof XPathError) {
      this.terminal.say(`xylem: ${error.message}\nSee xylem --help.`);
      this.status = BAD_USAGE;
    } else throw error;
  }
}

export async function run(args: readonly string[], host: Host): Promise<number> {
  const session = new Session(host);
  const { terminal } = session;
  try {
    const request = args.length > 0 ? parseArguments(args) : undefined;
    if (request === "--help") await terminal.write(HELP);
    else if (request === "--version") await terminal.write(`${config.version}\n`);
    else if (request) await session.perform(request);
    else {
      terminal.say(HELP.trimEnd());
      session.status = BAD_USAGE;
    }
  } catch (error) {
    session.fail(error);
  }
  await terminal.close();
  return session.status;
}
