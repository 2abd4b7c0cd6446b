/** How long the npm package takes to load, in new processes of the `node` on the PATH. */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildPackage } from "./file/commands.ts";
import { median, type Report, table } from "./harness/report.ts";
import type { Suite } from "./harness/suite.ts";

const MESSAGE = '<order id="7"><customer>Ada</customer><total>12.5</total></order>';
const RECORD = JSON.stringify({ id: 7, customer: "Ada", total: 12.5 });

/** Two scripts that load a library and read `message` into `record`. `LOAD` becomes `await import` or `require`. */
const READ_WITH_XYLEM = `
  const { x } = LOAD("@xylem/xml/converter");
  const order = x.document("order", { id: x.number(), customer: x.string(), total: x.number() });
  const record = order.parseSync(message);`;
const READ_WITH_PEER = `
  const { XMLParser } = LOAD("fast-xml-parser");
  const { order } = new XMLParser({ ignoreAttributes: false }).parse(message);
  const record = { id: Number(order["@_id"]), customer: order.customer, total: order.total };`;

/** Gives the seconds of one run. */
type Trial = () => number;

interface Race {
  readonly name: string;
  readonly xylem: Trial;
  readonly peerName: string;
  readonly peer: Trial;
  readonly atMost: number;
}

function node(project: string, args: string[]): string {
  return execFileSync("node", args, { cwd: project, encoding: "utf8" });
}

/** The script times itself, from before the load to the record, so Node's own start is left out. */
function reading(project: string, file: string, code: string): Trial {
  const script = `const message = ${JSON.stringify(MESSAGE)}, start = performance.now();
    ${code.replace("LOAD", file.endsWith(".mjs") ? "await import" : "require")}
    const time = performance.now() - start;
    console.log(time, JSON.stringify(record));`;
  writeFileSync(join(project, file), script);
  return () => {
    const [time, record] = node(project, [file]).trim().split(" ");
    if (record !== RECORD) throw new Error(`${file} read ${record}`);
    return Number(time) / 1000;
  };
}

function wholeProcess(project: string, args: string[]): Trial {
  return () => {
    const start = performance.now();
    node(project, args);
    return (performance.now() - start) / 1000;
  };
}

function racesIn(project: string): Race[] {
  mkdirSync(join(project, "node_modules", "@xylem"), { recursive: true });
  symlinkSync(resolve("npm"), join(project, "node_modules", "@xylem", "xml"), "junction");
  symlinkSync(
    resolve("bench/node_modules/fast-xml-parser"),
    join(project, "node_modules", "fast-xml-parser"),
    "junction",
  );
  writeFileSync(join(project, "order.xml"), MESSAGE);
  const firstMessage = (way: string, extension: string, atMost: number): Race => ({
    name: `a first message, by ${way}`,
    xylem: reading(project, `xylem.${extension}`, READ_WITH_XYLEM),
    peerName: "fast-xml-parser",
    peer: reading(project, `peer.${extension}`, READ_WITH_PEER),
    atMost,
  });
  const command = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.xylem);
  return [firstMessage("import", "mjs", 1), firstMessage("require", "cjs", 3), {
    name: "xylem check, a tiny file",
    xylem: wholeProcess(project, [command, "check", "order.xml"]),
    peerName: "node -e 0",
    peer: wholeProcess(project, ["-e", "0"]),
    atMost: 1.5,
  }];
}

function runRaces(races: Race[], report: Report, turns: number): void {
  const row = table([
    "work",
    "Xylem",
    "peer",
    "peer's name".padEnd(15),
    "ratio",
    "at most",
    "verdict",
  ], races.map(({ name }) => name));
  for (const { name, xylem, peerName, peer, atMost } of races) {
    const times = Array.from({ length: turns }, () => [xylem(), peer()]);
    const [ours, theirs] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
    report.record(`node/startup/${name}/xylem`, ours);
    report.record(`node/startup/${name}/${peerName}`, theirs);
    const verdict = report.verdict(`startup: ${name}`, ours / theirs <= atMost);
    const [ourTime, theirTime] = [ours, theirs].map((seconds) => (seconds * 1000).toFixed(1));
    row([name, ourTime, theirTime, peerName, (ours / theirs).toFixed(2), String(atMost), verdict]);
  }
}

export default [{
  kind: "standalone",
  name: "loading",
  run(report, quick) {
    buildPackage();
    const project = mkdtempSync(join(tmpdir(), "xylem-startup-"));
    const turns = quick ? 11 : 41;
    try {
      console.log(`\n## startup: Node ${node(project, ["--version"]).trim()}, the median of ${turns} turns (ms)\n`);
      runRaces(racesIn(project), report, turns);
    } finally {
      rmSync(project, { recursive: true });
    }
  },
}] satisfies Suite;
