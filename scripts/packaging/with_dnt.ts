/** The build for those who can reach JSR. */
import { build, type LibName } from "@deno/dnt";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { COMPILED_DIR, entryFiles, LIBRARIES, OUT_DIR, TARGET } from "./manifest.ts";

const HELPER_IMPORT = /^import .*_dnt\.(polyfills|shims)\.js";\n/gm;
const WRAPPED_IMPORT_META = /globalThis\[Symbol\.for\("import-meta-ponyfill-esmodule"\)\]\(import\.meta\)/g;

export async function compile(withTypes: boolean): Promise<void> {
  const outDir = join(OUT_DIR, "dnt");
  await build({
    entryPoints: entryFiles(),
    outDir,
    shims: {},
    test: false,
    scriptModule: false,
    typeCheck: withTypes && "single",
    declaration: withTypes && "inline",
    declarationMap: false,
    skipSourceOutput: true,
    compilerOptions: { target: TARGET, lib: LIBRARIES as LibName[] },
    package: { name: config.name, version: config.version, devDependencies: { "@types/node": "20" } },
  });
  renameSync(join(outDir, "esm"), COMPILED_DIR);
  rmSync(outDir, { recursive: true });
  removePolyfills();
}

/**
 * Whatever the target, dnt patches globals for `Object.hasOwn`, `import.meta` and others that Node 20 has. Even with no
 * shims, it puts a proxy in the place of `globalThis`.
 */
function removePolyfills(): void {
  for (const name of readdirSync(COMPILED_DIR, { recursive: true, encoding: "utf8" })) {
    const path = join(COMPILED_DIR, name);
    if (name.startsWith("_dnt.")) rmSync(path);
    else if (/\.(js|ts)$/.test(name)) {
      const code = readFileSync(path, "utf8").replace(HELPER_IMPORT, "").replace(WRAPPED_IMPORT_META, "import.meta");
      writeFileSync(path, code.replaceAll("dntShim.dntGlobalThis", "globalThis"));
    }
  }
}
