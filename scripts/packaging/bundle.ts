/**
 * Joins the compiled modules, and their declarations, into a few files. All entry points share the chunks, so a class
 * exists once.
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, posix } from "node:path";
import { type InputOptions, type OutputOptions, type PreRenderedChunk, rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { type Format, isOfCommand, sharedChunks } from "./chunks.ts";
import { CLI_ENTRY, compiledFile, ENTRIES, entryFiles, OUT_DIR, withoutExtension } from "./manifest.ts";
import { leanFields, portableSyntax, quickToParse, withDisposable } from "./plugins.ts";
import { workerUrls } from "./worker_urls.ts";

const SHEBANG = "#!/usr/bin/env node";
const LIBRARY = Object.values(ENTRIES).filter((source) => source !== CLI_ENTRY);

const inputOf = (sources: string[], extension: string): InputOptions => ({
  input: Object.fromEntries(sources.map((source) => [withoutExtension(source), compiledFile(source, extension)])),
  external: /^node:/,
  // Modules may import each other in a circle, and a signature may use a type that is not exported. Anything else, such
  // as a circle of chunks, is a fault.
  onwarn({ code, message }) {
    if (code === "CIRCULAR_DEPENDENCY" || message.includes("private shared type")) return;
    throw new Error(`Cannot bundle the package: ${message}`);
  },
});

function fileNameOf({ name, moduleIds, facadeModuleId }: PreRenderedChunk): string {
  if (!moduleIds.some(isOfCommand)) return `chunks/${name}.js`;
  return `chunks/cli/${name === "mod" ? basename(dirname(facadeModuleId ?? moduleIds.at(-1)!)) : name}.js`;
}

const outputOf = (format: Format, folder: string): OutputOptions => ({
  format,
  dir: `${OUT_DIR}/${folder}`,
  manualChunks: sharedChunks(format),
  chunkFileNames: fileNameOf,
  banner: ({ facadeModuleId }) => facadeModuleId === compiledFile(CLI_ENTRY) ? SHEBANG : "",
  hoistTransitiveImports: false,
  // Short names between ES chunks link faster. In CommonJS they would show in stack traces.
  minifyInternalExports: format === "es",
  generatedCode: { preset: "es2015", symbols: false },
});

/** Writes the text as the command's file in `folder`. */
function writeCommandFile(folder: string, extension: string, text: string): void {
  const path = `${OUT_DIR}/${folder}/${withoutExtension(CLI_ENTRY)}.${extension}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/**
 * Writes CommonJS to `script/`, and the ES modules to `esm/`. The command exports nothing and exists only as CommonJS,
 * which Node starts sooner. As an ES module it would cut the library into more files.
 */
export async function bundleCode(): Promise<void> {
  const options = {
    plugins: [workerUrls, leanFields, portableSyntax, quickToParse],
    // No module is imported for its effects, and a user's bundler warns of an import that names nothing.
    treeshake: { moduleSideEffects: false },
  };
  const all = await rollup({ ...inputOf(entryFiles(), "js"), ...options });
  await all.write({ ...outputOf("cjs", "script"), esModule: true, dynamicImportInCjs: false });
  const library = await rollup({ ...inputOf(LIBRARY, "js"), ...options, cache: all.cache });
  await library.write(outputOf("es", "esm"));
  const command = withoutExtension(CLI_ENTRY);
  writeCommandFile(
    "esm",
    "js",
    `${SHEBANG}\nimport "${posix.relative(`esm/${dirname(command)}`, `script/${command}.js`)}";\n`,
  );
}

/** Writes the same declarations to `esm/` and `script/`. */
export async function bundleTypes(): Promise<void> {
  const build = await rollup({ ...inputOf(LIBRARY, "d.ts"), plugins: [dts(), withDisposable] });
  for (const folder of ["esm", "script"]) {
    await build.write({
      dir: `${OUT_DIR}/${folder}`,
      entryFileNames: "[name].d.ts",
      chunkFileNames: ({ name }) => `types/${basename(name, ".d")}.d.ts`,
      hoistTransitiveImports: false,
      minifyInternalExports: false,
    });
    writeCommandFile(folder, "d.ts", "export {};\n");
  }
}
