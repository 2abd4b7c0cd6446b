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

export async function run(args: readonly string[], host: Host): Promise<number> {
  const terminal = new Terminal(host, host.now);
  let status = DONE;
  try {
    const invocation = args.length > 0 ? await parseArguments(args) : undefined;
    if (invocation?.kind === "run") await perform(invocation.command, invocation.request);
    else if (invocation?.kind === "version") await terminal.write(`${config.version}\n`);
    else {
      const { helpFor, overview } = await import("./arguments/help.ts");
      if (invocation) await terminal.write(invocation.command ? helpFor(invocation.command) : overview());
      else fail(BAD_USAGE, "", overview().trimEnd());
    }
  } catch (error) {
    // `describeUsageFault` rethrows any other error, which is a bug and so keeps its stack trace.
    if (!(error instanceof OutputError)) {
      const { line, excerpt } = describeUsageFault(error);
      fail(BAD_USAGE, `xylem: ${line}`, `${excerpt}\nSee xylem --help.`);
    } else if (!error.closed) fail(BAD_INPUT, `xylem: ${error.message}`);
  }
  await terminal.close();
  return status;

  function fail(newStatus: number, line: string, below?: string): void {
    terminal.say(line, below);
    status = newStatus;
  }

  async function perform(command: Command, request: Request): Promise<void> {
    const job = await command.start(request, terminal);
    if (job.syntax && wantsColour(host)) await terminal.colour(job.syntax);
    const session = new Session(job, request, terminal, () => host.stdin, () => status = BAD_INPUT);
    if (request.part) await (await import("./parallel/one_part.ts")).readOnePart(session, request.part);
    else if (request.jobs === 1) await session.readAll();
    else await (await import("./parallel/jobs.ts")).readInJobs(session, args, host.jobSettings);
    await job.finish?.();
    await terminal.flush();
  }
}
