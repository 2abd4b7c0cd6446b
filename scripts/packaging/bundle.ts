/**
 * Joins the compiled modules into a few files, since Node spends about a millisecond on each file that it loads.
 *
 * Each folder of `src/` becomes one chunk, which all entry points share. So a class exists once, a stack trace names
 * the part of the library, and a user's bundler can drop a whole folder. Nothing is minified.
 */
import { basename, dirname, relative, resolve } from "node:path";
import { type OutputOptions, type PreRenderedChunk, rollup } from "rollup";
import { CLI_ENTRY, COMPILED_DIR, entryFiles, OUT_DIR } from "./manifest.ts";
import { droppableClasses, loadedOnFirstUse, quickToParse, workerUrls } from "./plugins.ts";

/** The command is split wherever it imports dynamically, so that it loads only what it runs. */
const COMMAND_FOLDER = "cli";

/**
 * Some programs need these small modules and nothing else of their folders. So they go in the `syntax` chunk, which
 * every program loads anyway.
 */
const SHARED = { "tree/layout.js": "syntax", "pull/open_element.js": "syntax" };

/** For each format, the paths in `src/` that go to another chunk than their folder's. */
const MOVED: Record<"es" | "cjs", Record<string, string>> = {
  // An ES module cannot be loaded lazily on first use, so a small folder is better merged into another's chunk.
  es: { ...SHARED, "paths/": "tokenizer" },
  cjs: { ...SHARED, "tokenizer/input/parts/": "parts" },
};

/** The CommonJS chunks that are loaded on first use, because a program that only reads records never runs them. */
const SELDOM_USED = ["writer", "tree", "parts"];

const withoutExtension = (source: string) => source.slice("./".length, -".ts".length);
const compiledFile = (source: string) => resolve(COMPILED_DIR, `${withoutExtension(source)}.js`);

/** A module's path inside `src/`. */
function pathOf(module: string): string | undefined {
  return /^src\/(.*)/.exec(relative(COMPILED_DIR, module).replaceAll("\\", "/"))?.[1];
}

const folderOf = (module: string) => pathOf(module)?.split("/")[0];

function libraryChunkOf(module: string, moved: Record<string, string>): string | undefined {
  for (const [path, chunk] of Object.entries(moved)) if (pathOf(module)?.startsWith(path)) return chunk;
  return folderOf(module) === COMMAND_FOLDER ? undefined : folderOf(module);
}

function fileNameOf({ name, moduleIds, facadeModuleId }: PreRenderedChunk): string {
  if (!moduleIds.some((module) => folderOf(module) === COMMAND_FOLDER)) return `chunks/${name}.js`;
  return `chunks/cli/${name === "mod" ? basename(dirname(facadeModuleId ?? moduleIds.at(-1)!)) : name}.js`;
}

const outputOf = (format: "es" | "cjs", folder: string): OutputOptions => ({
  format,
  dir: `${OUT_DIR}/${folder}`,
  manualChunks: (module) => libraryChunkOf(module, MOVED[format]),
  chunkFileNames: fileNameOf,
  banner: ({ facadeModuleId }) => facadeModuleId === compiledFile(CLI_ENTRY) ? "#!/usr/bin/env node" : "",
  hoistTransitiveImports: false,
  minifyInternalExports: false,
  generatedCode: { preset: "es2015", symbols: false },
});

/** Writes the ES modules to `esm/` and CommonJS to `script/`. */
export async function bundle(): Promise<void> {
  const build = await rollup({
    input: Object.fromEntries(entryFiles().map((source) => [withoutExtension(source), compiledFile(source)])),
    external: /^node:/,
    plugins: [quickToParse, droppableClasses, workerUrls, loadedOnFirstUse(SELDOM_USED)],
    // No module is imported for its effects, and a user's bundler warns of an import that names nothing.
    treeshake: { moduleSideEffects: false },
    // Within a folder, modules may import each other in a circle. Anything else, such as a circle of chunks, is a fault.
    onwarn(warning) {
      if (warning.code !== "CIRCULAR_DEPENDENCY") throw new Error(`Cannot bundle the package: ${warning.message}`);
    },
  });
  await build.write(outputOf("es", "esm"));
  await build.write({ ...outputOf("cjs", "script"), esModule: true, dynamicImportInCjs: false });
  await build.close();
}
