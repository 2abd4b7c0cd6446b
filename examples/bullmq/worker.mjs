// One worker process. convert.mjs starts some; start more on any machine with: REDIS_URL=... node worker.mjs
import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { open, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import process from "node:process";
import { streamObjects, XmlLimitError, XmlSplitError, XmlSyntaxError } from "@xylem/xml/objects";
import { UnrecoverableError, Worker } from "bullmq";
import { connect, QUEUE } from "./redis.mjs";

/**
 * Writes a temporary file and renames it to `path`. Two workers may run the same job at once, if BullMQ wrongly took
 * one for dead. Each then writes its own temporary file, and it does not matter which is renamed last.
 */
async function publish(chunks, folder, path) {
  const temporary = join(folder, `${process.pid}-${randomUUID()}.tmp`);
  const file = await open(temporary, "wx");
  try {
    for await (const chunk of chunks) await file.appendFile(chunk);
    await file.sync();
    await rename(temporary, path);
  } finally {
    await file.close();
    await rm(temporary, { force: true });
  }
}

function partPath({ folder }, index) {
  return join(folder, `${index}.jsonl`);
}

async function checkUnchanged({ file, size, mtimeMs }) {
  const now = await stat(file);
  if (now.size !== size || now.mtimeMs !== mtimeMs) throw new UnrecoverableError(`${file} has changed during the run`);
}

/** Gives the number of the part's records. */
async function convertPart(run) {
  const { file, size, xpath, index, count } = run;
  const source = { size, slice: (start, end) => createReadStream(file, { start, end: end - 1 }) };
  let records = 0;

  async function* lines() {
    let batch = "";
    for await (const record of streamObjects(source, xpath, { part: { index, count } })) {
      records++;
      batch += `${JSON.stringify(record)}\n`;
      if (batch.length < 1 << 16) continue;
      yield batch;
      batch = "";
    }
    yield batch;
  }

  console.error(`Worker ${process.pid} takes part ${index + 1} of ${count}`);
  await publish(lines(), run.folder, partPath(run, index)).catch((error) => {
    // A disk or network error may go away, so the job is retried. An error in the XML would only happen again.
    const isFinal = [XmlSyntaxError, XmlLimitError, XmlSplitError].some((type) => error instanceof type);
    if (!isFinal) throw error;
    const detail = error instanceof XmlSplitError ? "; --parts 1 reads the file whole" : ` (byte ${error.byteOffset})`;
    throw new UnrecoverableError(error.reason + detail);
  });
  return records;
}

/**
 * Succeeds only if every part did, and gives the number of all records. Their results are kept with this job, since
 * the parts' own jobs may have been removed by the end of a long run.
 */
async function joinParts(job) {
  const run = job.data;
  const [counts, failures] = await Promise.all([job.getChildrenValues(), job.getIgnoredChildrenFailures()]);
  let records = 0;
  for (let index = 0; index < run.count; index++) {
    const key = `${job.queueQualifiedName}:${run.id}-${index}`;
    if (!(key in counts)) throw new UnrecoverableError(`Part ${index + 1} failed: ${failures[key]}`);
    records += counts[key];
  }
  await checkUnchanged(run);

  async function* parts() {
    for (let index = 0; index < run.count; index++) yield* createReadStream(partPath(run, index));
  }

  await publish(parts(), run.folder, run.output);
  return records;
}

if (!process.env.REDIS_URL) throw new Error("Set REDIS_URL to the Redis that convert.mjs uses");
// If convert.mjs started this worker, the worker exits when convert.mjs does.
process.on("disconnect", () => process.exit());

const connection = await connect(process.env.REDIS_URL).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
// If a worker does not renew its lock on a job for five seconds, the job goes to another worker.
const options = { connection, lockDuration: 5000, stalledInterval: 1000, maxStalledCount: 3 };
new Worker(QUEUE, (job) => job.name === "part" ? convertPart(job.data) : joinParts(job), options)
  .on("error", (error) => console.error(`Worker ${process.pid}: ${error.message}`));
