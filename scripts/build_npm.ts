/**
 * Builds the npm package in `npm/`, with dnt or, given `--no-jsr`, with the TypeScript compiler.
 *
 *   deno run -A scripts/build_npm.ts [--no-jsr]
 */
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkoutManifest, CLI_ENTRY, folderManifest, manifest, OUT_DIR } from "./packaging/manifest.ts";

function writeJson(path: string, value: unknown): void {
  writeFileSync(path, JSON.stringify(value, null, 2) + "\n");
}

function prepend(path: string, line: string): void {
  writeFileSync(path, `${line}\n${readFileSync(path, "utf8")}`);
}

/** Copies the fields of the manifest into the checkout's package.json and its lock file, where they have changed. */
function refreshCheckout(): void {
  const current = JSON.parse(readFileSync("package.json", "utf8"));
  const wanted = { ...checkoutManifest(), ...current, ...checkoutManifest() };
  if (Object.keys(wanted).every((key) => JSON.stringify(wanted[key]) === JSON.stringify(current[key]))) return;
  writeJson("package.json", wanted);
  const lock = JSON.parse(readFileSync("package-lock.json", "utf8"));
  for (const record of [lock, lock.packages[""]]) Object.assign(record, { name: wanted.name, version: wanted.version });
  writeJson("package-lock.json", lock);
  console.error("Updated package.json and package-lock.json from deno.json: commit them.");
}

/** Lets the types compile in a project whose `lib` does not know `await using`. */
function referenceDisposable(): void {
  for (const name of readdirSync(OUT_DIR, { recursive: true, encoding: "utf8" })) {
    const path = join(OUT_DIR, name);
    if (name.endsWith(".d.ts") && /Symbol\.(asyncD|d)ispose|Disposable\b/.test(readFileSync(path, "utf8"))) {
      prepend(path, `/// <reference lib="esnext.disposable" />`);
    }
  }
}

function finish(): void {
  writeJson(join(OUT_DIR, "package.json"), { ...manifest(), type: "commonjs" });
  writeJson(join(OUT_DIR, "esm", "package.json"), folderManifest("module"));
  writeJson(join(OUT_DIR, "script", "package.json"), folderManifest("commonjs"));
  for (const name of ["README.md", "LICENSE"]) copyFileSync(name, join(OUT_DIR, name));
  const bin = join(OUT_DIR, "esm", CLI_ENTRY.replace(/ts$/, "js"));
  prepend(bin, "#!/usr/bin/env node");
  chmodSync(bin, 0o755);
  referenceDisposable();
}

if (Deno.args.some((argument) => argument !== "--no-jsr")) {
  console.error("Usage: deno run -A scripts/build_npm.ts [--no-jsr]");
  Deno.exit(2);
}
Deno.chdir(new URL("..", import.meta.url));
refreshCheckout();
rmSync(OUT_DIR, { recursive: true, force: true });
// Deno fetches every import that it can see, even one that is never reached. A computed one stays unseen.
const compiler = Deno.args.includes("--no-jsr") ? "with_tsc" : "with_dnt";
const { compile } = await import(new URL(`packaging/${compiler}.ts`, import.meta.url).href);
await compile();
finish();
console.error(`Built the package in ${OUT_DIR}/.`);
