/**
 * A worker's own copy of the job. It is kept from task to task, as a single job is kept from file to file. Starting it
 * anew for each task would make V8 throw away its optimised code again and again.
 */
import type { Request } from "../arguments/request.ts";
import type { Command, Job } from "../command.ts";
import { type Sink, Terminal } from "../io/terminal.ts";

type Write = (bytes: Uint8Array) => Promise<void>;

const NOWHERE: Sink = { write: (_chunk, done) => done(), on() {} };

export class JobCopy {
  readonly request: Request;
  readonly #command: Command;
  readonly #terminal: Terminal;
  #job: Job | undefined;
  #write: Write | undefined;

  constructor(command: Command, request: Request) {
    this.#command = command;
    this.request = request;
    const stdout: Sink = { write: (chunk, done) => this.#write!(chunk as Uint8Array).then(() => done()), on() {} };
    this.#terminal = new Terminal({ stdout, stderr: NOWHERE });
  }

  /** Lends the job to `task`. However that ends, all that it printed goes to `write`, and none to the next task. */
  async lend<T>(task: (job: Job) => Promise<T>, write: Write): Promise<T> {
    this.#write = write;
    this.#job ??= await this.#command.start(this.request, this.#terminal);
    this.#terminal.heading = "";
    try {
      return await task(this.#job);
    } finally {
      await this.#terminal.flush();
    }
  }
}
