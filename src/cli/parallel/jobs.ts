/**
 * `--jobs`: workers read whole files, or shares of a large one, and this thread replays their reports in order. A
 * share's reports are used only if the share before it ended exactly where this one began. A wrongly guessed cut, such
 * as one in a comment, is therefore never used, and the result is always that of one job.
 */
import { availableParallelism } from "node:os";
import type { HeldFile } from "../io/files.ts";
import type { FaultReport } from "../io/messages.ts";
import type { Source } from "../io/sources.ts";
import type { Session } from "../session.ts";
import { type Destination, FileReplay } from "./file_replay.ts";
import { localPort, Pool, type Port, portFor, type Ticket } from "./pool.ts";
import { SIZES, type Sizes, type Step, stepsOf, usefulJobs } from "./steps.ts";
import type { Report, Task } from "./task.ts";

/** For tests, which cut small files and save the time of starting threads. */
export interface JobSettings extends Sizes {
  portFor(index: number, jobs: number): Port;
}

/** How many full-sized tasks, for each job, may be started before their output is due. */
const LOOKAHEAD = 4;
/** Beyond this many, more threads only use memory. */
const MOST_JOBS = 256;

export async function readInJobs(
  session: Session,
  args: readonly string[],
  settings: JobSettings = { ...SIZES, portFor },
): Promise<void> {
  const { job, request } = session;
  const wanted = Math.min(MOST_JOBS, request.jobs === "auto" ? availableParallelism() : request.jobs);
  const sources: Source[] = [];
  if (job.records) { for await (const source of session.sources()) sources.push(source); }
  const jobs = job.records ? Math.min(wanted, usefulJobs(sources, job.records, settings)) : 1;
  if (jobs < 2) return session.readAll();
  const pool = new Pool(Array.from({ length: jobs }, (_, index) => settings.portFor(index, jobs)), args);
  const held = new Map<number, HeldFile>();
  function release(index: number): void {
    held.get(index)?.release();
    held.delete(index);
  }
  try {
    const steps = stepsOf(sources, request.reading, job.records!, settings, held);
    await new Schedule(session, args, pool, steps, LOOKAHEAD * jobs).all(sources, release);
  } finally {
    pool.close();
    for (const index of held.keys()) release(index);
  }
}

class Schedule {
  readonly #session: Session;
  readonly #args: readonly string[];
  readonly #pool: Pool;
  readonly #steps: AsyncIterator<Step>;
  /** The steps that are under way, in order. One with no ticket is for this thread to read. */
  readonly #ahead: { step: Step; ticket?: Ticket }[] = [];
  /** What is left of the lookahead. A further step is started only while this is positive. */
  #room: number;

  constructor(session: Session, args: readonly string[], pool: Pool, steps: AsyncIterator<Step>, room: number) {
    this.#session = session;
    this.#args = args;
    this.#pool = pool;
    this.#steps = steps;
    this.#room = room;
  }

  async all(sources: readonly Source[], afterFile: (index: number) => void): Promise<void> {
    const session = this.#session;
    for (const [index, source] of sources.entries()) {
      const ticket = await this.#next();
      const { terminal } = session;
      if (ticket === undefined) await session.readWhole(source);
      else await session.report(source, (listener, warnings) => this.#file(ticket, { terminal, listener, warnings }));
      afterFile(index);
    }
  }

  async #next(): Promise<Ticket | undefined> {
    for (let next; this.#room > 0 && !(next = await this.#steps.next()).done;) {
      const step: Step = next.value;
      this.#ahead.push({ step, ticket: step.task && this.#pool.add(step.task, step.cost) });
      this.#room -= step.cost;
    }
    const { step, ticket } = this.#ahead.shift()!;
    this.#room += step.cost;
    return ticket;
  }

  /** Replays the tasks of one file, and cancels those whose stretch an earlier task has already read through. */
  async #file(first: Ticket, to: Destination): Promise<FaultReport | undefined> {
    const replay = new FileReplay(to, (task) => this.#readHere(task));
    for (let ticket = first;; ticket = (await this.#next())!) {
      const { share, size } = ticket.task;
      const stretchEnd = share ? share.from + share.stretch : size + 1;
      if (replay.reached < stretchEnd) await replay.add(ticket.task, this.#pool.redeem(ticket));
      else this.#pool.cancel(ticket);
      if (stretchEnd >= size) return replay.fault;
    }
  }

  /** Reads on this thread. A worker could deadlock here: it may be paused until its later reports are taken. */
  async *#readHere(task: Task): AsyncGenerator<Report> {
    const pool = new Pool([localPort()], this.#args);
    try {
      yield* pool.redeem(pool.add(task, 1));
    } finally {
      pool.close();
    }
  }
}
