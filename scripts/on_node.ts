/**
 * Runs one of the project's scripts, or some of its tests, on Node:
 *
 *     deno task node SCRIPT ARGUMENTS...
 *     deno task node --test FILES_OR_FOLDERS...
 */
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { transpile } from "./transpile.ts";

function testFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).filter((name) => name.endsWith("_test.ts")).map((name) => join(path, name));
}

const [first, ...rest] = process.argv.slice(2);
if (!first) {
  console.error("Usage: deno task node SCRIPT ARGUMENTS... | --test FILES_OR_FOLDERS...");
  process.exit(2);
}
const args = first === "--test"
  ? ["--test", "--test-reporter=spec", ...transpile(rest.flatMap(testFiles))]
  : [...transpile([first]), ...rest];
process.exit(spawnSync("node", args, { stdio: "inherit" }).status ?? 1);
