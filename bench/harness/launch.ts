/** Starts a worker for each measurement, on the chosen runtime. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Job, Outcome } from "./worker.ts";

export type Measure = (job: Omit<Job, "suite">, heapMiB?: number) => Outcome | Error;

const WORKER = fileURLToPath(new URL("worker.ts", import.meta.url));
const TIMEOUT = 300_000;

export const RUNTIMES = ["node", "node-current", "deno", "bun"];
/** The paths in `tests/smoke/node_modules` of the two runtimes that the smoke tests install. */
const INSTALLED: Record<string, string> = { "node-current": "node-current/bin/node", "bun": ".bin/bun" };

function commandOf(runtime: string): string {
  if (runtime === "deno") return process.execPath;
  const path = fileURLToPath(new URL(`../../tests/smoke/node_modules/${INSTALLED[runtime]}`, import.meta.url));
  return runtime in INSTALLED && existsSync(path) ? path : runtime;
}

/** `runtime` is one of `RUNTIMES`, or the path of one. */
export async function launcher(runtime: string, suitePath: string): Promise<Measure> {
  const kind = /(deno|node|bun)[^/\\]*$/.exec(runtime)?.[1];
  if (!kind) {
    throw new Error(`Cannot use the runtime "${runtime}": it must be deno, node or bun, or a path to one`);
  }
  const [worker, suite] = kind === "node"
    ? (await import("../../scripts/transpile.ts")).transpile([WORKER, suitePath])
    : [WORKER, suitePath];
  const command = commandOf(runtime);
  return (job, heapMiB) => {
    const argument = JSON.stringify({ ...job, suite: pathToFileURL(suite).href });
    const { status, signal, stdout, stderr, error } = spawnSync(command, [...flags(kind, heapMiB), worker, argument], {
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
    return ["run", "-A", "--no-check", `--v8-flags=${["--expose-gc", ...heap]}`];
  }
  return kind === "node" ? ["--expose-gc", ...heap] : [];
}
