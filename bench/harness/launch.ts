/** Starts a worker for each measurement, on the chosen runtime. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundle } from "./bundle.ts";
import type { Job, Outcome } from "./worker.ts";

export type Measure = (job: Omit<Job, "suite">, heapMiB?: number) => Outcome | Error;

const WORKER = fileURLToPath(new URL("worker.ts", import.meta.url));
/** A generated module imports the converter by name, which would give the npm build and not the source. */
const IMPORT_MAP = fileURLToPath(new URL("import_map.json", import.meta.url));
const TIMEOUT = 300_000;

export const RUNTIMES = ["node", "node-current", "deno", "bun"];
/** The paths in `tests/smoke/node_modules` of the two runtimes that the smoke tests install. */
const INSTALLED: Record<string, string> = { "node-current": "node-current/bin/node", "bun": ".bin/bun" };

function commandOf(runtime: string): string {
  if (runtime === "deno") return process.execPath;
  const path = fileURLToPath(new URL(`../../tests/smoke/node_modules/${INSTALLED[runtime]}`, import.meta.url));
  return runtime in INSTALLED && existsSync(path) ? path : runtime;
}

function kindOf(runtime: string): string {
  const kind = /(deno|node|bun)[^/\\]*$/.exec(runtime)?.[1];
  if (!kind) throw new Error(`Cannot use the runtime "${runtime}": it must be deno, node or bun, or a path to one`);
  return kind;
}

/** The program and the flags that run a script. `runtime` is one of `RUNTIMES`, or the path of one. */
export function commandLine(runtime: string, heapMiB?: number): string[] {
  return [commandOf(runtime), ...flags(kindOf(runtime), heapMiB)];
}

async function bundledForNode(suite: string): Promise<string[]> {
  const folder = await bundle({ worker: WORKER, suite });
  return [join(folder, "worker.js"), join(folder, "suite.js")];
}

export async function launcher(runtime: string, suitePath: string): Promise<Measure> {
  const [worker, suite] = kindOf(runtime) === "node" ? await bundledForNode(suitePath) : [WORKER, suitePath];
  return (job, heapMiB) => {
    const argument = JSON.stringify({ ...job, suite: pathToFileURL(suite).href });
    const [program, ...args] = commandLine(runtime, heapMiB);
    const { status, signal, stdout, stderr, error } = spawnSync(program, [...args, worker, argument], {
      encoding: "utf8",
      timeout: TIMEOUT,
      env: { ...process.env, NO_COLOR: "1" },
    });
    if (error) return error;
    if (status === 0) return JSON.parse(stdout.trimEnd().split("\n").at(-1)!);
    return new Error(
      /^(?:error: .*|\w*Error\b.*|.*out of memory.*)/m.exec(stderr)?.[0] ??
        `exit ${status ?? signal}`,
    );
  };
}

function flags(kind: string, heapMiB?: number): string[] {
  const heap = heapMiB ? [`--max-old-space-size=${heapMiB}`] : [];
  if (kind === "deno") {
    return ["run", "-A", "--no-check", `--import-map=${IMPORT_MAP}`, `--v8-flags=${["--expose-gc", ...heap]}`];
  }
  return kind === "node" ? ["--expose-gc", ...heap] : [];
}
