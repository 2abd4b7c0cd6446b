/**
 * Builds the npm package in `npm/`: dnt or, given `--no-jsr`, the TypeScript compiler makes JavaScript of each module,
 * and Rollup joins the modules. `--no-types` leaves out the type check and the declarations, which take most of the time.
 *
 *   deno run -A scripts/build_npm.ts [--no-jsr] [--no-types]
 */
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { install } from "./install.mjs";
import {
  checkoutManifest,
  CLI_ENTRY,
  COMPILED_DIR,
  ENTRIES,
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

/** Lets the types compile in a project whose `lib` does not know `await using`. */
function withDisposable(types: string): string {
  const needed = /Symbol\.(asyncD|d)ispose|Disposable\b/.test(types);
  return needed ? `/// <reference lib="esnext.disposable" />\n${types}` : types;
}

/**
 * Captures the relative path that a declaration file imports, without the extension. The examples in doc comments never
 * import a relative path, so they do not match.
 */
const IMPORTED = /(?:from |import\()"(\.[^"]*)\.js"/g;

/**
 * Copies the declaration files that the exports reach into both `esm/` and `script/`. They are not bundled, since no
 * runtime loads them.
 */
function copyTypes(): void {
  // The command exports nothing. dnt and tsc declare that differently, so the file is rewritten to make them agree.
  writeFileSync(join(COMPILED_DIR, CLI_ENTRY.replace(/ts$/, "d.ts")), "export {};\n");
  const names = new Set(Object.values(ENTRIES).map((source) => join(source.replace(/ts$/, "d.ts"))));
  for (const name of names) {
    const types = withDisposable(readFileSync(join(COMPILED_DIR, name), "utf8"));
    for (const [, path] of types.matchAll(IMPORTED)) names.add(join(dirname(name), `${path}.d.ts`));
    for (const path of [join(OUT_DIR, "esm", name), join(OUT_DIR, "script", name)]) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, types);
    }
  }
}

function finish(withTypes: boolean): void {
  if (withTypes) copyTypes();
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
const { bundle } = await importStep("bundle");
await bundle();
finish(withTypes);
console.error(`Built the package in ${OUT_DIR}/.`);
