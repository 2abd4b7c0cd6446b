// Turns one large XML file into JSON lines, with a job for each part of it. README.md says how to run it.
import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdir, rm, stat } from "node:fs/promises";
import { resolve } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { FlowProducer, Queue } from "bullmq";
import { connect, QUEUE, startRedis } from "./redis.mjs";

const USAGE = `Usage: node convert.mjs FILE XPATH OUTPUT [OPTION...]

  --parts N     the number of jobs (default: one for each 64 MiB)
  --workers N   the worker processes to start on this machine (default 2)
  --redis URL   use this Redis, instead of starting one`;

const DAY = { age: 24 * 60 * 60 };
const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: "exponential", delay: 500 },
  removeOnComplete: DAY,
  removeOnFail: DAY,
};

function readArguments() {
  const options = { parts: { type: "string" }, workers: { type: "string", default: "2" }, redis: { type: "string" } };
  if (process.argv.includes("--help")) throw new Error(USAGE);
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const isValid = /^[1-9]\d*$/.test(values.parts ?? "1") && /^\d+$/.test(values.workers);
  if (positionals.length !== 3 || !isValid || (values.workers === "0" && !values.redis)) throw new Error(USAGE);
  return { ...values, file: positionals[0], xpath: positionals[1], output: positionals[2] };
}

/** Gives the data that every job of one run receives. A worker on another machine must see the same paths. */
async function describeRun({ file, xpath, output, parts }) {
  const { size, mtimeMs, dev, ino } = await stat(file);
  const replaced = await stat(output).catch(() => undefined);
  if (replaced?.dev === dev && replaced.ino === ino) throw new Error(`The output would replace the input, ${file}`);
  const id = randomUUID();
  const count = parts ? Number(parts) : Math.max(1, Math.ceil(size / 2 ** 26));
  return {
    id,
    file: resolve(file),
    size,
    mtimeMs,
    xpath,
    count,
    output: resolve(output),
    folder: resolve(`${output}.${id}`),
  };
}

/**
 * The "join" job waits for every part, failed ones too, so that it can report the failure that is earliest in the file.
 * A failure in a later part may be only a consequence of that one.
 */
function flowOf(run) {
  const children = Array.from({ length: run.count }, (_, index) => ({
    name: "part",
    queueName: QUEUE,
    data: { ...run, index },
    opts: { ...JOB_OPTIONS, jobId: `${run.id}-${index}`, ignoreDependencyOnFailure: true },
  }));
  return { name: "join", queueName: QUEUE, data: run, opts: JOB_OPTIONS, children };
}

/**
 * Commands wait for as long as Redis is away, so each is given ten seconds. They are counted one by one, so that a
 * machine that has slept does not give up on waking.
 */
function answered(command) {
  let timer;
  let seconds = 0;
  const silence = new Promise((_, reject) => {
    timer = setInterval(() => ++seconds === 10 && reject(new Error("Redis has stopped answering")), 1000).unref();
  });
  return Promise.race([command, silence]).finally(() => clearInterval(timer));
}

/** Asks for the result again and again, since an event would be missed while the connection is down. */
async function submit(run, connection) {
  const flows = new FlowProducer({ connection }).on("error", () => {});
  const { job } = await answered(flows.add(flowOf(run)));
  for (;; await sleep(200)) {
    const state = await answered(job.getState());
    if (state === "unknown") throw new Error("Redis has lost the jobs of this run");
    if (state !== "completed" && state !== "failed") continue;
    const { returnvalue, failedReason } = await answered(new Queue(QUEUE, { connection }).getJob(job.id));
    if (state === "failed") throw new Error(failedReason);
    return returnvalue;
  }
}

/** Gives a promise that rejects when none of the workers is left. */
function startWorkers(count, url, cleanups) {
  // The URL may hold a password, which an argument would show to every user of the machine.
  const options = { env: { ...process.env, REDIS_URL: url } };
  const workers = Array.from({ length: count }, () => fork(new URL("worker.mjs", import.meta.url), options));
  const ended = Promise.all(workers.map((worker) => once(worker, "exit")));
  cleanups.push(() => {
    for (const worker of workers) worker.kill();
    return ended;
  });
  return count === 0 ? new Promise(() => {}) : ended.then(() => Promise.reject(new Error("Every worker has ended")));
}

/** The listeners stay, so that a second signal does not cut the cleaning up short. */
const interrupted = new Promise((resolve) => {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
});

const cleanups = [];
try {
  const request = readArguments();
  const run = await describeRun(request);
  await mkdir(run.folder);
  cleanups.push(() => rm(run.folder, { recursive: true }));
  const url = request.redis ?? await startRedis(cleanups);
  const connection = await connect(url);
  cleanups.push(() => connection.disconnect());
  const workersEnded = startWorkers(Number(request.workers), url, cleanups);
  const records = await Promise.race([
    submit(run, connection),
    workersEnded,
    interrupted.then(() => Promise.reject(new Error("Interrupted"))),
  ]);
  console.log(`Wrote ${records} records to ${request.output}`);
  if (records === 0) console.error(`Nothing matched ${run.xpath}; "xylem paths FILE" shows the paths that are there`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  for (const cleanup of cleanups.reverse()) await cleanup();
}
