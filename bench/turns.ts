/** Lets this checkout and another take turns at the same works, to show whether a change has cost speed. */
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { bundle } from "./harness/bundle.ts";
import { commandLine } from "./harness/launch.ts";
import { table } from "./harness/report.ts";
import type { Side } from "./turns/round.ts";
import { WORKS } from "./turns/works.ts";

const MOST_LOST = 0.05;
const USAGE = `Usage: deno task turns CHECKOUT [OPTION...]

  --work PATTERN  only the works whose name matches this regular expression
  --runtime LIST  any of node (default), deno, node-current, bun or a path to one, with commas
  --rounds N      the number of processes for each work (default: 4)

Works:
  ${Object.keys(WORKS).join("\n  ")}`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    work: { type: "string", default: "" },
    runtime: { type: "string", default: "node" },
    rounds: { type: "string", default: "4" },
    help: { type: "boolean", default: false },
  },
});
const works = Object.keys(WORKS).filter((name) => new RegExp(options.work, "i").test(name));
if (options.help || positionals.length !== 1 || works.length === 0 || !/^[1-9]\d*$/.test(options.rounds)) {
  console.log(USAGE);
  process.exit(options.help ? 0 : 2);
}

// Node reads these certificates as it starts, which would add some 40 ms to each run of the command.
delete process.env.NODE_EXTRA_CA_CERTS;

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** The command is bundled apart, or its imports on demand would cut the library into far more modules than it ships in. */
async function worksOf(checkout: string): Promise<string> {
  const folder = await bundle({ works: here("turns/works.ts") }, checkout);
  if (works.some((name) => name.startsWith("command"))) {
    symlinkSync(
      await bundle({ main: join(checkout, "src/cli/main.ts") }, checkout),
      join(folder, "command"),
      "junction",
    );
  }
  return pathToFileURL(join(folder, "works.js")).href;
}

const bundles = [await worksOf(here("..")), await worksOf(resolve(positionals[0]))];
const script = join(await bundle({ round: here("turns/round.ts") }), "round.js");

/** Gives this checkout's side first. In every other round, it is the second to load and to run. */
function playRound(runtime: string, work: string, round: number): Side[] {
  const inOrder = <T>(pair: T[]) => round % 2 === 0 ? pair : pair.toReversed();
  const [program, ...flags] = commandLine(runtime);
  return inOrder(
    JSON.parse(execFileSync(program, [...flags, script, work, ...inOrder(bundles)], { encoding: "utf8" })),
  );
}

for (const runtime of options.runtime.split(",")) {
  console.log(`\n## ${runtime}: the fastest run (ms), here and in ${positionals[0]}\n`);
  const row = table(["work", "here", "there", "x speed", "verdict".padEnd(14)], works);
  for (const work of works) {
    const rounds = Array.from({ length: Number(options.rounds) }, (_, round) => playRound(runtime, work, round));
    const [ours, theirs] = [0, 1].map((side) => Math.min(...rounds.map((sides) => sides[side].milliseconds)));
    const agree = rounds.every(([first, second]) => first.checksum === second.checksum);
    const verdict = !agree ? "RESULTS DIFFER" : theirs / ours < 1 - MOST_LOST ? "SLOWER" : "met";
    if (verdict !== "met") process.exitCode = 1;
    row([work, ours.toFixed(2), theirs.toFixed(2), (theirs / ours).toFixed(2), verdict]);
  }
}
