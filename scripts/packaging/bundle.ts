/**
 * Joins the compiled modules into a few files, since Node spends about a millisecond on each file that it loads.
 *
 * Each folder of `src/` becomes one chunk, which all entry points share. So a class exists once, a stack trace names
 * the part of the library, and a user's bundler can drop a whole folder. Nothing is minified.
 */
import { dirname, relative, resolve } from "node:path";
import { type OutputOptions, type Plugin, rollup } from "rollup";
import { CLI_ENTRY, COMPILED_DIR, entryFiles, OUT_DIR, WORKER_URL } from "./manifest.ts";

/** The command is split wherever it imports dynamically, so that it loads only what it runs. */
const COMMAND_FOLDER = "cli";

const withoutExtension = (source: string) => source.slice("./".length, -".ts".length);
const compiledFile = (source: string) => resolve(COMPILED_DIR, `${withoutExtension(source)}.js`);

/** The folder of `src/` that a module lies in. */
function folderOf(module: string): string | undefined {
  const [top, folder] = relative(COMPILED_DIR, module).split(/[\\/]/);
  return top === "src" ? folder : undefined;
}

function libraryChunkOf(module: string): string | undefined {
  const folder = folderOf(module);
  return folder === COMMAND_FOLDER ? undefined : folder;
}

/** Points each worker's URL at its bundled file, from whichever chunk the expression ends up in. */
const workerUrls: Plugin = {
  name: "worker-urls",
  transform(code, module) {
    return code.replace(WORKER_URL, (_, path) => {
      const reference = this.emitFile({ type: "chunk", id: resolve(dirname(module), `${path}.js`) });
      return `new URL(import.meta.ROLLUP_FILE_URL_${reference})`;
    });
  },
  resolveFileUrl({ format, relativePath }) {
    const base = format === "es" ? "import.meta.url" : 'require("node:url").pathToFileURL(__filename)';
    return `new URL(${JSON.stringify(relativePath)}, ${base})`;
  },
};

const OUTPUT: OutputOptions = {
  manualChunks: libraryChunkOf,
  chunkFileNames: ({ name, moduleIds }) =>
    moduleIds.some((module) => folderOf(module) === COMMAND_FOLDER) ? `chunks/cli/${name}.js` : `chunks/${name}.js`,
  minifyInternalExports: false,
  generatedCode: { preset: "es2015", symbols: false },
};

/** Writes the ES modules to `esm/` and CommonJS to `script/`. */
export async function bundle(): Promise<void> {
  const build = await rollup({
    input: Object.fromEntries(entryFiles().map((source) => [withoutExtension(source), compiledFile(source)])),
    external: /^node:/,
    plugins: [workerUrls],
    // Within a folder, modules may import each other in a circle. Anything else, such as a circle of chunks, is a fault.
    onwarn(warning) {
      if (warning.code !== "CIRCULAR_DEPENDENCY") throw new Error(`Cannot bundle the package: ${warning.message}`);
    },
  });
  await build.write({
    ...OUTPUT,
    dir: `${OUT_DIR}/esm`,
    format: "es",
    banner: ({ facadeModuleId }) => facadeModuleId === compiledFile(CLI_ENTRY) ? "#!/usr/bin/env node" : "",
  });
  await build.write({ ...OUTPUT, dir: `${OUT_DIR}/script`, format: "cjs", esModule: true, dynamicImportInCjs: false });
  await build.close();
}
