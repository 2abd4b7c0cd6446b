// Runs examples/bullmq on a real Redis, which must be installed: node tests/bullmq/check.mjs
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const EXAMPLE = join(ROOT, "examples", "bullmq");
const RECORDS = 40_000;

execSync(
  "node scripts/deno.mjs run -A scripts/build_npm.ts --no-jsr --no-types",
  { cwd: ROOT, stdio: "inherit" },
);
execSync("npm ci --ignore-scripts --no-audit --no-fund", {
  cwd: EXAMPLE,
  stdio: "inherit",
});
const { streamObjectsSync } = createRequire(join(EXAMPLE, "package.json"))(
  "@xylem/xml/objects",
);

function catalog(count) {
  const item = (id) => `<item id="${id}"><name>Café &amp; thé ${id}</name><tag>a</tag><tag>b</tag></item>\n`;
  return `<catalog>\n${Array.from({ length: count }, (_, id) => item(id)).join("")}</catalog>\n`;
}

/** Starts the example with two workers, on its own Redis. `disturb` is for disturb.mjs. */
function convert(
  folder,
  xml,
  { output = "out.jsonl", example = EXAMPLE, disturb } = {},
) {
  writeFileSync(join(folder, "in.xml"), xml);
  const args = [
    join(example, "convert.mjs"),
    "in.xml",
    "/catalog/item",
    output,
    "--parts",
    "4",
    "--workers",
    "2",
  ];
  const disturbing = {
    DISTURB: disturb,
    NODE_OPTIONS: `--import=${new URL("disturb.mjs", import.meta.url)}`,
  };
  const env = { ...process.env, ...disturb && disturbing };
  const child = spawn(process.execPath, args, {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 300_000,
  });
  const run = { child, log: "", status: undefined };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (data) => run.log += data);
  }
  run.ended = once(child, "close").then(([status]) => run.status = status);
  return run;
}

async function survivesKilledWorker(folder) {
  const xml = catalog(RECORDS);
  const run = convert(folder, xml, { disturb: join(folder, "killed") });
  await run.ended;
  assert.equal(run.status, 0, run.log);
  // On a busy machine, a living worker may lose its lock too.
  assert.ok(
    run.log.match(/takes part/g).length >= 5,
    `No part was taken again:\n${run.log}`,
  );
  const expected = Array.from(
    streamObjectsSync(xml, "/catalog/item"),
    (item) => `${JSON.stringify(item)}\n`,
  );
  assert.equal(expected.length, RECORDS);
  assert.ok(
    readFileSync(join(folder, "out.jsonl"), "utf8") === expected.join(""),
    "It differs from a plain read",
  );
  assert.deepEqual(readdirSync(folder).sort(), [
    "in.xml",
    "killed",
    "out.jsonl",
  ]);
}

async function failsWithoutOutput(folder, xml, message, output) {
  const run = convert(folder, xml, { output });
  await run.ended;
  assert.equal(run.status, 1, run.log);
  assert.match(run.log, message);
  assert.deepEqual(readdirSync(folder), ["in.xml"]);
}

/** Calls `disturb` once a part is under way. The run must fail, and leave neither a file nor its server. */
async function failsWhen(folder, disturb, message) {
  const run = convert(folder, catalog(RECORDS), { disturb: "stall" });
  while (!run.log.includes("takes part") && run.status === undefined) {
    await sleep(2);
  }
  const server = Number(execSync(`pgrep -P ${run.child.pid} redis-server`));
  disturb(run.child, server);
  await run.ended;
  assert.equal(run.status, 1, run.log);
  assert.match(run.log, message);
  assert.deepEqual(readdirSync(folder), ["in.xml"]);
  assert.throws(() => process.kill(server, 0), /ESRCH/);
}

/** A copy of the example removes each part's job as it ends, as happens in a run of more than a day. */
async function outlastsItsJobs(folder) {
  for (const name of ["redis.mjs", "worker.mjs"]) {
    cpSync(join(EXAMPLE, name), join(folder, name));
  }
  symlinkSync(join(EXAMPLE, "node_modules"), join(folder, "node_modules"));
  const source = readFileSync(join(EXAMPLE, "convert.mjs"), "utf8");
  const changed = source.replace(
    "ignoreDependencyOnFailure:",
    "removeOnComplete: true, $&",
  );
  assert.notEqual(changed, source);
  writeFileSync(join(folder, "convert.mjs"), changed);
  const run = convert(folder, catalog(1000), { example: folder });
  await run.ended;
  assert.match(run.log, /Wrote 1000 records/);
}

const CHECKS = {
  "Redis dies": (folder) =>
    failsWhen(
      folder,
      (_, server) => process.kill(server, "SIGKILL"),
      /stopped answering/,
    ),
  "the terminal hangs up": (folder) => failsWhen(folder, (child) => child.kill("SIGHUP"), /Interrupted/),
  "the parts' jobs are removed": outlastsItsJobs,
  "a worker is killed midway": survivesKilledWorker,
  "a record is broken": (folder) =>
    failsWithoutOutput(
      folder,
      catalog(1000).replace("600</name>", "600</nam>"),
      /Part 3 failed: The end tag.*byte \d+/,
    ),
  "a cut falls in a comment": (folder) =>
    failsWithoutOutput(
      folder,
      catalog(1000).replace(
        /<item id="200"[^]*(?=<item id="300")/,
        "<!--$&-->",
      ),
      /Part 1 failed.*--parts 1/,
    ),
  "the output is the input": (folder) => failsWithoutOutput(folder, catalog(1), /replace the input/, "./in.xml"),
};

let failed = 0;
for (const [name, check] of Object.entries(CHECKS)) {
  const folder = mkdtempSync(join(tmpdir(), "xylem-bullmq-"));
  try {
    await check(folder);
  } catch (error) {
    failed++;
    console.log(`FAILED ${name}: ${error.message}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
console.log(`${Object.keys(CHECKS).length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
