/** A worker's side: it reads its tasks one after another, and waits while too much of its output is untaken. */
import type { MessagePort } from "node:worker_threads";
import { parseArguments } from "../arguments/parse.ts";
import { JobCopy } from "./job_copy.ts";
import { type FromWorker, type Report, type ToWorker, weightOf } from "./task.ts";
import { TaskRun } from "./task_run.ts";

/** This many bytes hold the output of a whole share, so a worker can finish one before its output is due. */
const MOST_UNTAKEN = 12 << 20;
const BUFFER_SIZE = 256 << 10;

/** V8 throws away its optimised code at a thread's first transfer of a buffer, so one is made before there is any. */
function transferNothing(): void {
  const buffer = new ArrayBuffer(0);
  structuredClone(buffer, { transfer: [buffer] });
}

async function copyFor(args: readonly string[]): Promise<JobCopy> {
  const invocation = await parseArguments(args);
  const { command, request } = invocation as Extract<typeof invocation, { kind: "run" }>;
  return new JobCopy(command, request);
}

export function serve(port: MessagePort): void {
  transferNothing();
  const runs = new Map<number, TaskRun>();
  let copy: Promise<JobCopy>;
  let lastTask: Promise<unknown> = Promise.resolve();
  const spareBuffers: ArrayBuffer[] = [];
  let untaken = 0;
  let wake = () => {};

  function send(message: FromWorker, buffer?: ArrayBuffer): void {
    port.postMessage(message, buffer ? [buffer] : []);
  }

  async function post(id: number, report: Report): Promise<void> {
    untaken += weightOf(report);
    send({ type: "report", id, report }, report.output?.buffer);
    while (untaken > MOST_UNTAKEN && !runs.get(id)!.isCancelled) await new Promise<void>((resolve) => wake = resolve);
  }

  async function perform(id: number): Promise<void> {
    await runs.get(id)!.perform(await copy);
    runs.delete(id);
  }

  function takeBuffer(): Uint8Array {
    return new Uint8Array(spareBuffers.pop() ?? new ArrayBuffer(BUFFER_SIZE));
  }

  port.on("message", (message: ToWorker) => {
    if (message.type === "start") (copy = copyFor(message.args)).then(() => send({ type: "ready" }));
    else if (message.type === "read") {
      runs.set(message.id, new TaskRun(message.task, { post: (report) => post(message.id, report), takeBuffer }));
      lastTask = lastTask.then(() => perform(message.id));
    } else if (message.type === "taken") {
      untaken -= message.weight;
      if (message.buffer) spareBuffers.push(message.buffer);
    } else if (runs.has(message.id)) runs.get(message.id)!.isCancelled = true;
    wake();
  });
  port.on("close", () => {
    for (const run of runs.values()) run.isCancelled = true;
    wake();
  });
}
