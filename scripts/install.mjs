// Installs the npm packages of a folder, unless they are there already. Runs on Node and on Deno:
//
//   deno run -A scripts/install.mjs FOLDER...
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

// The last three flags undo settings that an outer `npm install --global` or `npm pack --dry-run` passes down in the
// environment.
const CI = "ci --ignore-scripts --include=dev --no-audit --no-fund --global=false --prefix=. --dry-run=false";

function readJson(...path) {
  return existsSync(join(...path)) ? JSON.parse(readFileSync(join(...path), "utf8")) : undefined;
}

function isCurrent(folder) {
  const locked = readJson(folder, "package-lock.json").packages;
  return Object.keys(readJson(folder, "package.json").devDependencies).every((name) =>
    readJson(folder, "node_modules", name, "package.json")?.version === locked[`node_modules/${name}`]?.version
  );
}

/** Someone who has only Deno gets npm itself from the registry, so that the same lock file holds. */
function npmCommand() {
  if (!process.versions.deno || spawnSync("npm --version", { shell: true }).status === 0) return "npm";
  return `"${process.execPath}" run -A --no-config --node-modules-dir=none npm:npm@11`;
}

export function install(name) {
  const cwd = resolve(root, name);
  if (isCurrent(cwd)) return;
  // npm's output goes to standard error, so that `npm start` can be piped from its first run.
  const { status } = spawnSync(`${npmCommand()} ${CI}`, { cwd, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (import.meta.main) process.argv.slice(2).forEach(install);
