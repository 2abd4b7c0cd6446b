/**
 * Runs one of the project's scripts, or some of its tests, on Node, through tsx:
 *
 *     deno task node SCRIPT ARGUMENTS...
 *     deno task node --test FILES_OR_FOLDERS...
 */
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { install } from "../install.mjs";

function testFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).filter((name) => name.endsWith("_test.ts")).map((name) => join(path, name));
}

const [first, ...rest] = process.argv.slice(2);
if (!first) {
  console.error("Usage: deno task node SCRIPT ARGUMENTS... | --test FILES_OR_FOLDERS...");
  process.exit(2);
}
install("scripts/node");
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const tsx = [here("node_modules/tsx/dist/cli.mjs"), "--tsconfig", here("tsconfig.json")];
const args = first === "--test" ? ["--test", "--test-reporter=spec", ...rest.flatMap(testFiles)] : [first, ...rest];
process.exit(spawnSync("node", [...tsx, ...args], { stdio: "inherit" }).status ?? 1);
