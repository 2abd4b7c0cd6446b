/** Runs a command line to its exit status. Every fault of the user's ends here, as a message. */
import config from "../../deno.json" with { type: "json" };
import { parseArguments } from "./arguments/parse.ts";
import type { Request } from "./arguments/request.ts";
import type { Command, Job } from "./command.ts";
import { OutputError, UsageError } from "./errors.ts";
import { type Chunks, readInput } from "./io/input.ts";
import { describeFault, Warnings } from "./io/messages.ts";
import { type Sink, Terminal } from "./io/terminal.ts";

/** The part of `process` that is used. */
export interface Host {
  readonly stdin: Chunks & { isTTY?: boolean };
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env?: Record<string, string | undefined>;
}

const DONE = 0;
const BAD_INPUT = 1;
const BAD_USAGE = 2;

/** Reading the environment would make Deno ask for a permission, and it has read `NO_COLOR` already. */
function wantsColour(host: Host): boolean {
  if (!host.stdout.isTTY) return false;
  const { Deno, process } = globalThis as { Deno?: { noColor: boolean }; process?: unknown };
  if (Deno && host === process) return !Deno.noColor;
  return !host.env?.NO_COLOR && host.env?.TERM !== "dumb";
}

class Session {
  readonly #host: Host;
  readonly terminal: Terminal;
  status = DONE;

  constructor(host: Host) {
    this.#host = host;
    this.terminal = new Terminal(host.stdout, host.stderr);
  }

  async perform(command: Command, request: Request): Promise<void> {
    const job = await command.start(request, this.terminal);
    if (job.syntax && wantsColour(this.#host)) await this.terminal.colour(job.syntax);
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
    const input = {
      name,
      path: file === "-" ? undefined : file,
      chunks: this.#chunks(file, name, () => void (input.gzip = true)) as Chunks,
      gzip: false,
      options: { ...request.reading, onWarning: warn },
      warn,
      fail: () => void (this.status = BAD_INPUT),
    };
    try {
      await job.read(input);
    } catch (error) {
      const fault = describeFault(name, error);
      if (!fault) throw error;
      this.status = BAD_INPUT;
      await this.terminal.flush();
      if (job.printsFaults && fault.inXml) await this.terminal.write(`${fault.line}\n`);
      else this.terminal.say(fault.line + fault.excerpt);
    } finally {
      warnings.summarise();
    }
  }

  #chunks(file: string, name: string, onGzip: () => void): Chunks {
    const source = file === "-" ? this.#host.stdin : file;
    if (typeof source !== "string" && source.isTTY) this.terminal.hint("no file named; reading from the keyboard");
    return readInput(source, (bytes, total) => this.terminal.progress(name, bytes, total), onGzip);
  }

  /** Reports a fault that ends the run. Any other error is a bug, and keeps its stack trace. */
  fail(error: unknown): void {
    if (error instanceof OutputError) {
      if (error.closed) return;
      this.terminal.say(`xylem: ${error.message}`);
      this.status = BAD_INPUT;
    } else if (error instanceof UsageError || (error as Error)?.name === "XPathError") {
      // Told by its name, so that a command with no XPath need not load any.
      this.terminal.say(`xylem: ${(error as Error).message}\nSee xylem --help.`);
      this.status = BAD_USAGE;
    } else throw error;
  }
}

export async function run(args: readonly string[], host: Host): Promise<number> {
  const session = new Session(host);
  const { terminal } = session;
  try {
    const invocation = args.length > 0 ? await parseArguments(args) : undefined;
    if (invocation?.kind === "run") await session.perform(invocation.command, invocation.request);
    else if (invocation?.kind === "version") await terminal.write(`${config.version}\n`);
    else {
      const { helpFor, overview } = await import("./arguments/help.ts");
      if (invocation) await terminal.write(invocation.command ? helpFor(invocation.command) : overview());
      else {
        terminal.say(overview().trimEnd());
        session.status = BAD_USAGE;
      }
    }
  } catch (error) {
    session.fail(error);
  }
  await terminal.close();
  return session.status;
}
