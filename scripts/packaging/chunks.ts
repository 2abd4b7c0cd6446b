/**
 * Which modules share a file. It follows from the imports:
 *
 * - A module that only one entry point reaches is left to Rollup, which puts it in that entry point's own file. Rollup
 *   also splits the command wherever it imports dynamically, so that it loads only what it runs.
 * - The other modules stay together by their folder of `src/`, and folders that are always loaded together are one chunk.
 * - The main entry point's own modules are a chunk too. Its file then only re-exports, so a user's bundler can drop the
 *   chunks of which nothing is used.
 * - Each subcommand counts as an entry point in what is "loaded together". The command is built only as CommonJS.
 * - The main entry point's folders are cut only where `./writer` or `./xsd` needs less of them. An ES module is slower to
 *   load, so there `./writer` alone counts.
 *
 * Left to itself, Rollup would cut the shared code into dozens of files, and Node spends up to a millisecond on each.
 */
import { relative } from "node:path";
import type { GetManualChunk, ManualChunkMeta } from "rollup";
import { COMPILED_DIR, compiledFile, ENTRIES } from "./manifest.ts";

export type Format = "es" | "cjs";

/** A module's folder in `src/`. */
function folderOf(module: string): string | undefined {
  return /^src[\\/](\w+)/.exec(relative(COMPILED_DIR, module))?.[1];
}

export const isOfCommand = (module: string): boolean => folderOf(module) === "cli";

function reachedFrom(starts: string[], next: (module: string) => readonly string[]): Set<string> {
  const reached = new Set(starts);
  for (const module of reached) next(module).forEach((other) => reached.add(other));
  return reached;
}

/** The name of each module's chunk, which lists the chunk's folders. */
function chunkNames({ getModuleIds, getModuleInfo }: ManualChunkMeta, format: Format): Map<string, string> {
  const info = (module: string) => getModuleInfo(module)!;
  const importsOf = (module: string) => info(module).importedIds;
  const modules = [...getModuleIds()];
  const entries = modules.filter((module) => info(module).isEntry && !isOfCommand(module));
  const command = modules.filter(isOfCommand);

  const reaches = [command, ...entries.map((entry) => [entry])].map((starts) => reachedFrom(starts, importsOf));
  const shared = new Set(modules.filter((module) => reaches.filter((reach) => reach.has(module)).length > 1));
  const folders = Map.groupBy([...shared].filter(folderOf), folderOf);

  const neighboursOf = (module: string) => shared.has(module) ? folders.get(folderOf(module)) ?? [] : [];
  const loadOf = (start: string) => reachedFrom([start], (module) => [...importsOf(module), ...neighboursOf(module)]);
  const subcommands = command.filter((module) => info(module).isEntry || info(module).dynamicImporters.length > 0);
  const loads = [...entries, ...subcommands].map(loadOf);
  const [core, writing, validating] = [".", "./writer", "./xsd"].map((entry) => loadOf(compiledFile(ENTRIES[entry])));
  const partsOfCore = format === "es" ? [writing] : [writing, validating];

  const chunks = Map.groupBy(
    folders.values(),
    ([module]) => (core.has(module) ? partsOfCore : loads).map((load) => load.has(module)).join(),
  );
  const ofMainAlone = [...core].filter((module) => folderOf(module) && !shared.has(module));
  return new Map(
    [...chunks.values(), [ofMainAlone]].map((chunk) => chunk.flat()).flatMap((chunk) => {
      const name = [...new Set(chunk.map(folderOf))].sort().join("-");
      return chunk.map((module) => [module, name]);
    }),
  );
}

export function sharedChunks(format: Format): GetManualChunk {
  let names: Map<string, string> | undefined;
  return (module, graph) => (names ??= chunkNames(graph, format)).get(module);
}
