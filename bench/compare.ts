/** Runs the benchmark suites of this folder. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { launcher, RUNTIMES } from "./harness/launch.ts";
import { Report } from "./harness/report.ts";
import type { Suite } from "./harness/suite.ts";
import { type Context, runWork } from "./harness/works.ts";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const SUITES = readdirSync(HERE).sort().flatMap((file) => /^(.+)_suite\.ts$/.exec(file)?.[1] ?? []);
const USAGE = `Usage: deno task compare [SUITE...] [OPTION...]

Suites: ${SUITES.join(", ")} (default: all)

  --work PATTERN      only the works whose name matches this regular expression
  --document PATTERN  only these documents
  --only PATTERN      only these contenders or cases
  --folder FOLDER     add the XML files of at least 100 KiB in a folder
  --no-generated      leave the generated documents out
  --runtime LIST      any of deno (default), node, node-current, bun or a path to one, with commas; or all
  --quick             shorter, rougher measurements and smaller streams
  --rounds N          let the contenders take N turns, and keep the best of each
  --save FILE         add the figures to a JSON file, which can serve as a baseline
  --baseline FILE     show speed as a ratio to a saved baseline
  --check             exit with status 1 also when a target is missed`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    work: { type: "string", default: "" },
    document: { type: "string", default: "" },
    only: { type: "string", default: "" },
    folder: { type: "string" },
    "no-generated": { type: "boolean", default: false },
    runtime: { type: "string", default: "deno" },
    quick: { type: "boolean", default: false },
    rounds: { type: "string", default: "1" },
    save: { type: "string" },
    baseline: { type: "string" },
    check: { type: "boolean", default: false },
    help: { type: "boolean", default: false },
  },
});

// Node reads these certificates as it starts, which would add some 40 ms to each process that is timed.
delete process.env.NODE_EXTRA_CA_CERTS;

function readFigures(path: string): Record<string, number> {
  return JSON.parse(readFileSync(path, "utf8"));
}

async function runSuite(name: string, runtime: string, report: Report): Promise<void> {
  const path = resolve(HERE, `${name}_suite.ts`);
  const suite: Suite = (await import(pathToFileURL(path).href)).default;
  const works = suite.filter((work) => new RegExp(options.work, "i").test(work.name));
  if (works.length === 0) return;
  const context: Context = {
    prefix: `${basename(runtime)}/${name}`,
    measure: await launcher(runtime, path),
    report,
    quick: options.quick,
    rounds: Number(options.rounds),
    folder: options.folder && resolve(options.folder),
    generated: !options["no-generated"],
    documents: new RegExp(options.document, "i"),
    subjects: new RegExp(options.only, "i"),
  };
  for (const work of works) runWork(work, context);
}

if (
  options.help || !/^[1-9]\d*$/.test(options.rounds) ||
  positionals.some((name) => !SUITES.includes(name))
) {
  console.log(USAGE);
  process.exit(options.help ? 0 : 2);
}

const report = new Report(options.baseline ? readFigures(options.baseline) : {});
console.log(`${cpus()[0]?.model}, ${cpus().length} cores${options.quick ? "; quick mode" : ""}`);
for (const runtime of options.runtime === "all" ? RUNTIMES : options.runtime.split(",")) {
  for (const name of positionals.length ? positionals : SUITES) {
    await runSuite(name, runtime, report);
  }
}
if (options.save) {
  const earlier = existsSync(options.save) ? readFigures(options.save) : {};
  const speeds = Object.fromEntries(Object.entries(report.speeds).map(([key, speed]) => [`${key} (MB/s)`, speed]));
  writeFileSync(options.save, `${JSON.stringify({ ...earlier, ...report.seconds, ...speeds }, null, 2)}\n`);
}
const { faults, missedTargets } = report;
const measured = Object.keys(report.seconds).length;
console.log(["", ...faults.map((fault) => `FAILED ${fault}`)].join("\n"));
console.log(`${measured} measured, ${missedTargets.length} targets missed, ${faults.length} failed`);
process.exit(
  measured === 0 || faults.length > 0 ||
    (options.check && missedTargets.length > 0)
    ? 1
    : 0,
);
