/** The build for those who can reach JSR. */
import { build, type LibName } from "@deno/dnt";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { ENTRIES, LIBRARIES, OUT_DIR, TARGET } from "./manifest.ts";

export async function compile(): Promise<void> {
  await build({
    entryPoints: Object.entries(ENTRIES).map(([name, path]) => ({ name, path })),
    outDir: OUT_DIR,
    shims: {},
    test: false,
    declarationMap: false,
    skipSourceOutput: true,
    compilerOptions: { target: TARGET, lib: LIBRARIES as LibName[] },
    package: { name: config.name, version: config.version, devDependencies: { "@types/node": "20" } },
  });
  for (const name of ["node_modules", "package-lock.json", ".npmignore"]) {
    rmSync(join(OUT_DIR, name), { recursive: true, force: true });
  }
  removePolyfills();
}

/** Whatever the target, dnt patches globals for `Object.hasOwn`, `Error.cause` and others that Node 20 has. */
function removePolyfills(): void {
  for (const name of readdirSync(OUT_DIR, { recursive: true, encoding: "utf8" })) {
    const path = join(OUT_DIR, name);
    if (name.includes("_dnt.polyfills.")) rmSync(path);
    else if (/\.(js|ts)$/.test(name)) {
      writeFileSync(path, readFileSync(path, "utf8").replace(/^(import |require\()".*_dnt\.polyfills\.js"\)?;\n/m, ""));
    }
  }
}
