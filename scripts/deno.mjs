// Runs Deno for someone who has only Node and npm, after installing whatever is missing:
//
//   node scripts/deno.mjs [--with FOLDER]... DENO_ARGUMENTS...
//
// `--with` names a folder (tests, bench) whose own package.json the command needs too.
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import process from "node:process";
import { install, root } from "./install.mjs";

const args = process.argv.slice(2);
install(".");
while (args[0] === "--with") install(args.splice(0, 2)[1]);

const { status } = spawnSync(process.execPath, [join(root, "node_modules", "deno", "bin.cjs"), ...args], {
  stdio: "inherit",
  env: {
    ...process.env,
    PATH: join(root, "node_modules", ".bin") + delimiter + process.env.PATH,
    DENO_NO_UPDATE_CHECK: "1",
  },
});
process.exit(status ?? 1);
