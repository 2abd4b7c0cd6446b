/** The main thread's side of the workers: it deals out tasks in order, and keeps each one's reports until its turn. */
import { MessageChannel, Worker } from "node:worker_threads";
import { serve } from "./serve.ts";
import { type FromWorker, type Report, type Task, type ToWorker, weightOf } from "./task.ts";

/** Up to this many jobs, the main thread is one of them. With more, it has enough to do with writing their output. */
const MOST_JOBS_WITH_MAIN = 4;

/** The part of a `Worker` that the pool uses. */
export interface Port {
  postMessage(message: ToWorker, transfer: ArrayBuffer[]): void;
  on(event: string, listener: (message: FromWorker) => void): unknown;
  terminate(): unknown;
}

/** Serves tasks on this thread, so that reading begins while the workers are still starting. */
export function localPort(): Port {
  const { port1, port2 } = new MessageChannel();
  serve(port2);
  return Object.assign(port1, { terminate: () => port1.close() });
}

export function portFor(index: number, jobs: number): Port {
  if (index === 0 && jobs <= MOST_JOBS_WITH_MAIN) return localPort();
  const entry = new URL("./worker.ts", import.meta.url);
  if (entry.protocol === "file:") return new Worker(entry);
  // Deno may run the command from a registry, but a thread's entry must be a file or data. Nothing imports
  // worker.ts, so Deno's cache lacks it, and its lines are repeated here.
  const source = `import { parentPort } from "node:worker_threads";
    import { serve } from ${JSON.stringify(new URL("serve.ts", entry).href)};
    serve(parentPort);`;
  return new Worker(new URL(`data:text/javascript,${encodeURIComponent(source)}`));
}

interface Lane {
  readonly port: Port;
  isReady: boolean;
  /** The cost of its unfinished tasks. */
  load: number;
}

/** A task in the pool. */
export interface Ticket {
  readonly id: number;
  readonly task: Task;
  /** 1 for a share or a large file, and less for a small file. */
  readonly cost: number;
  readonly reports: Report[];
  lane?: Lane;
  isCancelled?: boolean;
}

/** A worker is dealt two tasks, so that it has the next at hand when it ends one. */
const MOST_LOAD = 2;

export class Pool {
  readonly #lanes: Lane[];
  readonly #undealt: Ticket[] = [];
  readonly #dealt = new Map<number, Ticket>();
  #lastId = 0;
  #failure: { error: unknown } | undefined;
  #wake = () => {};

  constructor(ports: readonly Port[], args: readonly string[]) {
    this.#lanes = ports.map((port) => ({ port, isReady: false, load: 0 }));
    for (const lane of this.#lanes) {
      lane.port.on("message", (message: FromWorker) => this.#receive(lane, message));
      lane.port.on("error", (error: unknown) => {
        this.#failure ??= { error };
        this.#wake();
      });
      send(lane, { type: "start", args });
    }
  }

  /**
   * Tickets must be redeemed or cancelled in the order in which they were added. A worker pauses while its earlier
   * reports are untaken, so waiting for a later ticket first could wait for ever.
   */
  add(task: Task, cost: number): Ticket {
    const ticket = { id: ++this.#lastId, task, cost, reports: [] };
    this.#undealt.push(ticket);
    this.#deal();
    return ticket;
  }

  /** The reports of a task, up to the one with its outcome. */
  async *redeem(ticket: Ticket): AsyncGenerator<Report> {
    while (true) {
      if (this.#failure) throw this.#failure.error;
      const report = ticket.reports.shift();
      if (report === undefined) await new Promise<void>((resolve) => this.#wake = resolve);
      else {
        yield report;
        release(ticket.lane!, report);
        if (report.outcome) return;
      }
    }
  }

  cancel(ticket: Ticket): void {
    const { lane, id, reports } = ticket;
    ticket.isCancelled = true;
    if (lane === undefined) return;
    send(lane, { type: "cancel", id });
    for (const report of reports.splice(0)) release(lane, report);
  }

  /** Does not wait for the workers to stop, so that the process can end at once even if one is busy. */
  close(): void {
    for (const { port } of this.#lanes) port.terminate();
  }

  #receive(lane: Lane, message: FromWorker): void {
    if (message.type === "ready") lane.isReady = true;
    else {
      const { id, report } = message;
      const ticket = this.#dealt.get(id)!;
      if (ticket.isCancelled) release(lane, report);
      else ticket.reports.push(report);
      this.#wake();
      if (report.outcome === undefined) return;
      this.#dealt.delete(id);
      lane.load -= ticket.cost;
    }
    this.#deal();
  }

  #deal(): void {
    while (this.#undealt.length > 0) {
      const [lane] = this.#lanes.filter(({ isReady }) => isReady).sort((a, b) => a.load - b.load);
      if (lane === undefined || lane.load >= MOST_LOAD) return;
      const ticket = this.#undealt.shift()!;
      if (ticket.isCancelled) continue;
      ticket.lane = lane;
      lane.load += ticket.cost;
      this.#dealt.set(ticket.id, ticket);
      send(lane, { type: "read", id: ticket.id, task: ticket.task });
    }
  }
}

function send({ port }: Lane, message: ToWorker, buffer?: ArrayBuffer): void {
  port.postMessage(message, buffer ? [buffer] : []);
}

/** Tells a worker that a report is dealt with, which lets it go on if it has paused. */
function release(lane: Lane, report: Report): void {
  const weight = weightOf(report);
  const buffer = report.output?.buffer;
  if (weight > 0) send(lane, { type: "taken", weight, buffer }, buffer);
}
