/**
 * Builds the npm package in `npm/`: dnt or, given `--no-jsr`, the TypeScript compiler makes JavaScript of each module,
 * and Rollup joins the modules. `--no-types` leaves out the type check and the declarations, which take most of the time.
 *
 *   deno run -A scripts/build_npm.ts [--no-jsr] [--no-types]
 */
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { install } from "./install.mjs";
import {
  checkoutManifest,
  CLI_ENTRY,
  COMPILED_DIR,
  folderManifest,
  manifest,
  MANUAL,
  OUT_DIR,
} from "./packaging/manifest.ts";

const FLAGS = ["--no-jsr", "--no-types"];

function writeJson(path: string, value: unknown): void {
  writeFileSync(path, JSON.stringify(value, null, 2) + "\n");
}

/** Copies the fields of the manifest into the checkout's package.json and its lock file, where they have changed. */
function refreshCheckout(): void {
  const current = JSON.parse(readFileSync("package.json", "utf8"));
  const wanted = { ...checkoutManifest(), ...current, ...checkoutManifest() };
  if (Object.keys(wanted).every((key) => JSON.stringify(wanted[key]) === JSON.stringify(current[key]))) return;
  writeJson("package.json", wanted);
  const lock = JSON.parse(readFileSync("package-lock.json", "utf8"));
  for (const record of [lock, lock.packages[""]]) Object.assign(record, { name: wanted.name, version: wanted.version });
  lock.packages[""].bin = wanted.bin;
  writeJson("package-lock.json", lock);
  console.error("Updated package.json and package-lock.json from deno.json: commit them.");
}

function finish(): void {
  rmSync(COMPILED_DIR, { recursive: true });
  writeJson(join(OUT_DIR, "package.json"), { ...manifest(), type: "commonjs" });
  writeJson(join(OUT_DIR, "esm", "package.json"), folderManifest("module"));
  writeJson(join(OUT_DIR, "script", "package.json"), folderManifest("commonjs"));
  const filter = (path: string) => basename(path) !== "node_modules";
  for (const name of MANUAL) cpSync(name, join(OUT_DIR, name), { recursive: true, filter });
  for (const folder of ["esm", "script"]) chmodSync(join(OUT_DIR, folder, CLI_ENTRY.replace(/ts$/, "js")), 0o755);
}

/**
 * Deno resolves every literal import before it runs anything, which would need JSR even with `--no-jsr`. An import of a
 * computed URL is resolved only when it is reached.
 */
function importStep(name: string) {
  return import(new URL(`packaging/${name}.ts`, import.meta.url).href);
}

if (Deno.args.some((argument) => !FLAGS.includes(argument))) {
  console.error("Usage: deno run -A scripts/build_npm.ts [--no-jsr] [--no-types]");
  Deno.exit(2);
}
Deno.chdir(new URL("..", import.meta.url));
install("scripts/packaging");
refreshCheckout();
rmSync(OUT_DIR, { recursive: true, force: true });
const { compile } = await importStep(Deno.args.includes("--no-jsr") ? "with_tsc" : "with_dnt");
const withTypes = !Deno.args.includes("--no-types");
await compile(withTypes);
const { bundleCode, bundleTypes } = await importStep("bundle");
await bundleCode();
if (withTypes) await bundleTypes();
finish();
console.error(`Built the package in ${OUT_DIR}/.`);
