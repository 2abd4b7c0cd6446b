/** The command's peak memory on a file of 1 GiB. */
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { host } from "../src/cli/host.ts";
import { run } from "../src/cli/run.ts";
import { FILE_SHAPES } from "./file/shapes.ts";
import { largeFile } from "./harness/files.ts";
import type { Probe, Suite } from "./harness/suite.ts";

const SELECT = ["select", "/map/node", "-f", "@id", "-f", "@lat", "-f", "@lon", "-f", "tags[]=tag/@v"];
const SELECT_2 = [
  "select",
  "/map/node[matches(@id, '[0-4]$')]",
  "-f",
  "lat=abs(xs:decimal(@lat))",
  "-f",
  "tags[]=tag/upper-case(@v)",
];
const JSON_EACH = ["json", "--each", "/map/node"];

/** Runs the command on the large file. `pause` imitates a slow reader, which waits that many ms after every 100 MB. */
function command(args: string[], pause = 0): Probe["cases"][string] {
  return async (scale) => {
    let [length, nextPause] = [0, 0];
    async function take(chunk: string | Uint8Array): Promise<void> {
      length += chunk.length;
      if (pause === 0 || length < nextPause) return;
      nextPause += 100e6;
      await setTimeout(pause);
    }
    const stdout = { write: (chunk: string | Uint8Array, done: () => void) => take(chunk).then(done), on() {} };
    const path = largeFile("map", FILE_SHAPES.map, scale * 2 ** 30);
    const status = await run([...args, path], Object.create(host, { stdout: { value: stdout } }));
    if (status !== 0) throw new Error(`The command ended with status ${status}`);
    return `${(length / 2 ** 20).toFixed(0)} MiB printed`;
  };
}

export default [
  {
    kind: "probe",
    name: "1 GiB, one job",
    maxRssMiB: 160,
    cases: {
      check: command(["check"]),
      paths: command(["paths"]),
      select: command(SELECT),
      "select, XPath 2.0": command(SELECT_2),
      format: command(["format"]),
    },
  },
  {
    kind: "probe",
    name: "1 GiB, edited",
    maxRssMiB: 160,
    cases: {
      "set": command(["set", "/map/node/@user", "anonymous"]),
      "set, slow reader": command(["set", "/map/node/@user", "anonymous"], 1000),
      "remove": command(["remove", "/map/node[tag]"]),
      "insert": command(["insert", "/map/node", "<seen/>"]),
      "replace": command(["replace", "/map/node/tag", "<tag/>"]),
      "rename": command(["rename", "/map/node", "point"]),
      async split(scale) {
        const folder = mkdtempSync(join(tmpdir(), "xylem-split-"));
        try {
          await command(["split", "/map/node", "--records", "100000", "--out", join(folder, "%d.xml")])(scale);
          return `${readdirSync(folder).length} parts`;
        } finally {
          rmSync(folder, { recursive: true });
        }
      },
    },
  },
  {
    kind: "probe",
    name: "1 GiB, two jobs",
    maxRssMiB: 2 * 160,
    cases: {
      "select, XPath 2.0": command([...SELECT_2, "--jobs", "2"]),
      "json --each": command([...JSON_EACH, "--jobs", "2"]),
      "json --each, slow reader": command([...JSON_EACH, "--jobs", "2"], 1000),
    },
  },
] satisfies Suite;
