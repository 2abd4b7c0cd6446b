/** Whole commands, timed from their start to their exit. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import type { FileContender } from "../harness/suite.ts";

/** Pins the command to one core with Linux's `taskset`. Where that is missing, the command is left unchanged. */
function onOneCore(command: string[]): string[] {
  return spawnSync("taskset", ["-c", "0", "true"]).status === 0 ? ["taskset", "-c", "0", ...command] : command;
}

export function succeeding(command: string[]): () => string {
  const [program, ...args] = onOneCore(command);
  return () => {
    const { status, error, stderr } = spawnSync(program, args, {
      encoding: "utf8",
      stdio: ["ignore", "ignore", "pipe"],
    });
    if (status !== 0) throw error ?? new Error(stderr);
    return "well-formed";
  };
}

const builds = new Set<boolean>();

export function buildPackage(withTypes = false): void {
  if (builds.has(true) || builds.has(withTypes)) return;
  const args = ["run", "-A", "scripts/build_npm.ts", "--no-jsr", ...withTypes ? [] : ["--no-types"]];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`Cannot build the package: ${stderr}`);
  builds.add(withTypes);
}

/** The program and the flags that run a script on the runtime that is being measured. */
export function thisRuntime(): string[] {
  return [process.execPath, ..."Deno" in globalThis ? ["run", "-A"] : []];
}

/** The built command, on the runtime that is being measured. */
export function xylemCommand(): string[] {
  const main = join(process.cwd(), JSON.parse(readFileSync("package.json", "utf8")).bin.xylem);
  return [...thisRuntime(), main];
}

export const xylemCheck: FileContender = (path) => succeeding([...xylemCommand(), "check", path]);

export const xmllint: FileContender = (path) => succeeding(["xmllint", "--stream", "--noout", path]);
