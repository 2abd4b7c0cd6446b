/**
 * Joins the compiled modules into a few files, since Node spends about a millisecond on each file that it loads.
 *
 * Each folder of `src/` becomes one chunk, but for what the layouts below move. All entry points share the chunks, so a
 * class exists once. Nothing is minified, so a stack trace has the names of the source.
 */
import { basename, dirname, relative, resolve } from "node:path";
import { type OutputOptions, type PreRenderedChunk, rollup } from "rollup";
import { CLI_ENTRY, COMPILED_DIR, entryFiles, OUT_DIR } from "./manifest.ts";
import { droppableClasses, propertiesOnFirstUse, quickToParse, workerUrls } from "./plugins.ts";

/** The command is split wherever it imports dynamically, so that it loads only what it runs. */
const COMMAND_FOLDER = "cli";

/** For each chunk, the modules and folders of `src/` that go into it. The first match counts. */
type Layout = Record<string, string[]>;

/** Some programs need these small modules and nothing else of their folders. */
const SHARED = ["tree/layout.js", "pull/open_element.js"];

/** Every entry point imports all of `base`, and every one but the writer's imports all of `reader`. */
const ES_LAYOUT: Layout = {
  base: ["syntax/", "writer/", ...SHARED],
  reader: ["tokenizer/", "paths/", "tree/", "xpath/"],
};

/** The command runs this build, so it is cut finer: `xylem check` needs only `syntax` and `tokenizer`. */
const COMMONJS_LAYOUT: Layout = {
  syntax: SHARED,
  tokenizer: ["reading/parts/records.js"],
  parts: ["reading/parts/"],
  queries: ["paths/", "tree/", "xpath/"],
};

const withoutExtension = (source: string) => source.slice("./".length, -".ts".length);
const compiledFile = (source: string) => resolve(COMPILED_DIR, `${withoutExtension(source)}.js`);

/** A module's path inside `src/`. */
function pathOf(module: string): string | undefined {
  return /^src\/(.*)/.exec(relative(COMPILED_DIR, module).replaceAll("\\", "/"))?.[1];
}

const folderOf = (module: string) => pathOf(module)?.split("/")[0];

function libraryChunkOf(module: string, layout: Layout): string | undefined {
  for (const chunk in layout) if (layout[chunk].some((path) => pathOf(module)?.startsWith(path))) return chunk;
  return folderOf(module) === COMMAND_FOLDER ? undefined : folderOf(module);
}

function fileNameOf({ name, moduleIds, facadeModuleId }: PreRenderedChunk): string {
  if (!moduleIds.some((module) => folderOf(module) === COMMAND_FOLDER)) return `chunks/${name}.js`;
  return `chunks/cli/${name === "mod" ? basename(dirname(facadeModuleId ?? moduleIds.at(-1)!)) : name}.js`;
}

const outputOf = (format: "es" | "cjs", folder: string): OutputOptions => ({
  format,
  dir: `${OUT_DIR}/${folder}`,
  manualChunks: (module) => libraryChunkOf(module, format === "es" ? ES_LAYOUT : COMMONJS_LAYOUT),
  chunkFileNames: fileNameOf,
  banner: ({ facadeModuleId }) => facadeModuleId === compiledFile(CLI_ENTRY) ? "#!/usr/bin/env node" : "",
  hoistTransitiveImports: false,
  // Short names between ES chunks link faster. In CommonJS they would show in stack traces.
  minifyInternalExports: format === "es",
  generatedCode: { preset: "es2015", symbols: false },
});

/** Writes the ES modules to `esm/` and CommonJS to `script/`. */
export async function bundle(): Promise<void> {
  const build = await rollup({
    input: Object.fromEntries(entryFiles().map((source) => [withoutExtension(source), compiledFile(source)])),
    external: /^node:/,
    plugins: [droppableClasses, propertiesOnFirstUse, quickToParse, workerUrls],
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
