/**
 * Makes JavaScript of a benchmark and of the library, joined by Rollup as the npm package is. tsx would be measured
 * along with the library, since it renames every closure as it is made.
 */
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { type Plugin, rollup } from "rollup";
import { workerUrls } from "../../scripts/packaging/worker_urls.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** As a generated module imports it. */
const CONVERTER = "@xylem/xml/converter";

const withoutTypes: Plugin = {
  name: "without-types",
  async transform(code, module) {
    if (module.endsWith(".json")) return `export default ${code}`;
    return (await transform(code, { loader: "ts", target: "es2022" })).code;
  },
};

/** Takes the library from `checkout`, and the benchmarks and their helpers from this one. */
const libraryOf = (checkout: string): Plugin => ({
  name: "library-of",
  resolveId(specifier, importer) {
    if (specifier === CONVERTER) return join(checkout, "converter.ts");
    if (!importer || !specifier.startsWith(".")) return null;
    const path = relative(ROOT, resolve(dirname(importer), specifier));
    return /^(src[\\/]|\w+\.ts$)/.test(path) ? join(checkout, path) : null;
  },
});

/** Writes each entry as `NAME.js`, in a folder that is removed when this process exits. Gives that folder. */
export async function bundle(entries: Record<string, string>, checkout: string = ROOT): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "xylem-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  symlinkSync(join(ROOT, "bench", "node_modules"), join(folder, "node_modules"), "junction");
  const build = await rollup({
    input: entries,
    external: (specifier, importer, isResolved) =>
      !!importer && !isResolved && specifier !== CONVERTER && !/^\.|\.ts$/.test(specifier),
    plugins: [libraryOf(checkout), withoutTypes, workerUrls],
    treeshake: false,
    logLevel: "silent",
  });
  await build.write({ dir: folder, hoistTransitiveImports: false });
  return folder;
}
