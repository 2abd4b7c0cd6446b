/** The command on a large file with one job and with two, from its start to its exit. Its output goes to a file. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildPackage, xylemCommand } from "./file/commands.ts";
import { FILE_SHAPES } from "./file/shapes.ts";
import { FILE_SIZE, shapeFiles } from "./harness/files.ts";
import type { FileComparison, FileContender, Suite } from "./harness/suite.ts";

const RECORDS: Record<string, string> = { map: "/map/node", articles: "/wiki/page", catalog: "/catalog/product" };
const FIELDS: Record<string, string[]> = {
  map: ["@id", "@lat", "@lon", "tags[]=tag/@v"],
  articles: ["id", "title", "text=revision/text"],
  catalog: ["@id", "name", "price", "summary"],
};

async function runInto(output: string, args: string[]): Promise<void> {
  const [program, ...start] = xylemCommand();
  const descriptor = openSync(output, "w");
  const [status] = await once(
    spawn(program, [...start, ...args], { stdio: ["ignore", descriptor, "inherit"] }),
    "exit",
  );
  closeSync(descriptor);
  if (status !== 0) throw new Error(`The command ended with status ${status}`);
}

/** Starts one process for each list of flags, all at once. */
function processes(argsFor: (name: string) => string[], ...flags: string[][]): FileContender {
  return (path, name) => {
    const folder = mkdtempSync(join(tmpdir(), "xylem-jobs-"));
    const outputs = flags.map((_, index) => join(folder, String(index)));
    return {
      run: () => Promise.all(flags.map((own, index) => runInto(outputs[index], [...argsFor(name), ...own, path]))),
      async verify() {
        const hash = createHash("sha256");
        for (const output of outputs) for await (const chunk of createReadStream(output)) hash.update(chunk);
        rmSync(folder, { recursive: true });
        return hash.digest("hex");
      },
    };
  };
}

/** "two parts" runs two independent processes, to show how much the machine's second core can add at best. */
function work(name: string, argsFor: (name: string) => string[]): FileComparison {
  return {
    kind: "file",
    name,
    documents: shapeFiles(FILE_SHAPES),
    prepare: buildPackage,
    contenders: {
      "one job": processes(argsFor, []),
      "--jobs 2": processes(argsFor, ["--jobs", "2"]),
      "two parts": processes(argsFor, ["--part", "1/2"], ["--part", "2/2"]),
    },
    ratios: [{ contender: "--jobs 2", peer: "one job", atLeast: 1.5 }, { contender: "two parts", peer: "one job" }],
  };
}

const WORKS = [
  work("select with fields", (name) => ["select", RECORDS[name], ...FIELDS[name].flatMap((field) => ["-f", field])]),
  work("json --each", (name) => ["json", "--each", RECORDS[name]]),
  work("check", () => ["check"]),
];

/** The same work on a file five times as long, where starting a thread and compiling its code weigh less. */
function onLongerFile(comparison: FileComparison): FileComparison {
  const documents = shapeFiles({ catalog: FILE_SHAPES.catalog }, 5 * FILE_SIZE);
  return { ...comparison, name: `${comparison.name}, 1.5 GB`, documents };
}

export default [...WORKS, ...WORKS.map(onLongerFile)] satisfies Suite;
