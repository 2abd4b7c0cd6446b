/**
 * Runs a command line and gives its exit status. Every mistake of the user's is caught here and printed as a message.
 */
import config from "../../deno.json" with { type: "json" };
import { parseArguments } from "./arguments/parse.ts";
import type { Request } from "./arguments/request.ts";
import type { Command } from "./command.ts";
import { OutputError } from "./errors.ts";
import type { StandardInput } from "./io/files.ts";
import { describeUsageFault } from "./io/messages.ts";
import { type Outputs, Terminal } from "./io/terminal.ts";
import type { JobSettings } from "./parallel/jobs.ts";
import { Session } from "./session.ts";

/** What the command uses of its process. Each stream is asked for only when it is needed, as making one takes time. */
export interface Host extends Outputs {
  readonly stdin: StandardInput;
  /** The environment's `NO_COLOR` and `TERM`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The clock that decides when progress is shown. Default `Date.now`. */
  readonly now?: () => number;
  readonly jobSettings?: JobSettings;
}

const DONE = 0;
const BAD_INPUT = 1;
const BAD_USAGE = 2;

function wantsColour(host: Host): boolean {
  return host.stdout.isTTY === true && !host.env?.NO_COLOR && host.env?.TERM !== "dumb";
}

class Run {
  status = DONE;
  readonly #host: Host;
  readonly #args: readonly string[];
  readonly #terminal: Terminal;

  constructor(args: readonly string[], host: Host) {
    this.#args = args;
    this.#host = host;
    this.#terminal = new Terminal(host, host.now);
  }

  async toEnd(): Promise<number> {
    await this.#start().catch((error) => this.#fail(error));
    await this.#terminal.close();
    return this.status;
  }

  async #start(): Promise<void> {
    const terminal = this.#terminal;
    const invocation = this.#args.length > 0 ? await parseArguments(this.#args) : undefined;
    if (invocation?.kind === "run") return this.#perform(invocation.command, invocation.request);
    if (invocation?.kind === "version") return terminal.write(`${config.version}\n`);
    const { helpFor, overview } = await import("./arguments/help.ts");
    if (invocation) return terminal.write(invocation.command ? helpFor(invocation.command) : overview());
    terminal.say(overview().trimEnd());
    this.status = BAD_USAGE;
  }

  async #perform(command: Command, request: Request): Promise<void> {
    const terminal = this.#terminal;
    const job = await command.start(request, terminal);
    if (job.syntax && wantsColour(this.#host)) await terminal.colour(job.syntax);
    const session = new Session(job, request, terminal, () => this.#host.stdin, () => this.status = BAD_INPUT);
    if (request.part) await (await import("./parallel/one_part.ts")).readOnePart(session, request.part);
    else if (request.jobs === 1) await session.readAll();
    else await (await import("./parallel/jobs.ts")).readInJobs(session, this.#args, this.#host.jobSettings);
    await job.finish?.();
    await terminal.flush();
  }

  /** Reports a fault that ends the run. Any other error is a bug, and keeps its stack trace. */
  #fail(error: unknown): void {
    if (!(error instanceof OutputError)) {
      this.#terminal.say(`xylem: ${describeUsageFault(error)}\nSee xylem --help.`);
      this.status = BAD_USAGE;
    } else if (!error.closed) {
      this.#terminal.say(`xylem: ${error.message}`);
      this.status = BAD_INPUT;
    }
  }
}

export function run(args: readonly string[], host: Host): Promise<number> {
  return new Run(args, host).toEnd();
}
