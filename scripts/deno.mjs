// Runs Deno for someone who has only Node and npm, after installing whatever is missing:
//
//   node scripts/deno.mjs [--with FOLDER]... DENO_ARGUMENTS...
//
// `--with` names a folder (tests, bench) whose own package.json the command needs too.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function readJson(...path) {
  return existsSync(join(...path)) ? JSON.parse(readFileSync(join(...path), "utf8")) : undefined;
}

function install(folder) {
  const locked = readJson(folder, "package-lock.json").packages;
  const current = Object.keys(readJson(folder, "package.json").devDependencies).every((name) =>
    readJson(folder, "node_modules", name, "package.json")?.version === locked[`node_modules/${name}`]?.version
  );
  if (current) return;
  // npm's output goes to standard error, so that `npm start` can be piped from its first run.
  const { status } = spawnSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", {
    cwd: folder,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

const args = process.argv.slice(2);
install(root);
while (args[0] === "--with") install(join(root, args.splice(0, 2)[1]));

const { status } = spawnSync(process.execPath, [join(root, "node_modules", "deno", "bin.cjs"), ...args], {
  stdio: "inherit",
  env: {
    ...process.env,
    PATH: join(root, "node_modules", ".bin") + delimiter + process.env.PATH,
    DENO_NO_UPDATE_CHECK: "1",
  },
});
process.exit(status ?? 1);
