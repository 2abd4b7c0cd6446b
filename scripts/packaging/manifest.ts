/** What both builds share. The name, the version and the exports come from deno.json alone. */
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import config from "../../deno.json" with { type: "json" };

export const OUT_DIR = "npm";
/** Where either compiler leaves one ES module and one declaration file for each source file. */
export const COMPILED_DIR = `${OUT_DIR}/compiled`;
const BIN = "xylem";
/** Each export's name and source file. */
export const ENTRIES: Record<string, string> = config.exports;
export const CLI_ENTRY: string = ENTRIES["./cli"];

/** The manual, and all that it links to. */
export const MANUAL = ["README.md", "LICENSE", "docs", "examples"];

export const withoutExtension = (source: string): string => source.slice("./".length, -".ts".length);

export function compiledFile(source: string, extension = "js"): string {
  return resolve(COMPILED_DIR, `${withoutExtension(source)}.${extension}`);
}

/** The exports, and each file named worker.ts. A thread starts from such a file, so no import would bring it in. */
export function entryFiles(): string[] {
  const sources = readdirSync("src", { recursive: true, encoding: "utf8" })
    .map((name) => `./src/${name.replaceAll("\\", "/")}`);
  return [...Object.values(ENTRIES), ...sources.filter((path) => path.endsWith("/worker.ts"))];
}

/** Node 20 has all of this, so the output needs no polyfill. */
export const TARGET = "ES2022";
export const LIBRARIES = ["ES2023", "ESNext.Disposable", "DOM", "DOM.Iterable"];

/** The package.json of a package whose `esm/` and `script/` folders lie in `base`. */
export function manifest(base = "."): Record<string, unknown> {
  const built = (folder: string, source: string, extension = "js") =>
    `${base}/${folder}/${withoutExtension(source)}.${extension}`;
  const entries = Object.entries(ENTRIES);
  const subpaths = entries.filter(([name]) => name !== ".");
  return {
    name: config.name,
    version: config.version,
    description: "Read and write XML of any size: scanner, pull parsers, XPath, typed records, writers and a command",
    keywords: ["xml", "parser", "stream", "sax", "stax", "xpath", "writer", "schema"],
    license: config.license,
    engines: { node: ">=20" },
    main: built("script", ENTRIES["."]),
    module: built("esm", ENTRIES["."]),
    types: built("script", ENTRIES["."], "d.ts"),
    exports: {
      ...Object.fromEntries(
        entries.map(([name, source]) => [name, { import: built("esm", source), require: built("script", source) }]),
      ),
      "./package.json": "./package.json",
    },
    // For projects on TypeScript's `node10` resolution, which does not read `exports`.
    typesVersions: {
      "*": Object.fromEntries(subpaths.map(([name, source]) => [name.slice(2), [built("script", source, "d.ts")]])),
    },
    // Node starts CommonJS sooner than an ES module.
    bin: { [BIN]: built("script", CLI_ENTRY).slice(2) },
    sideEffects: [built("esm", CLI_ENTRY), built("script", CLI_ENTRY)],
    files: [`${base}/esm`.slice(2), `${base}/script`.slice(2), "docs", "examples", "!**/node_modules"],
  };
}

/** The package.json of one output folder. Bundlers look for `sideEffects` in the package.json nearest to a file. */
export function folderManifest(type: "module" | "commonjs"): Record<string, unknown> {
  return { type, sideEffects: [CLI_ENTRY.replace(/ts$/, "js")] };
}

/** The fields that npm must find in the checkout's own package.json to pack it or install it from git. */
export function checkoutManifest(): Record<string, unknown> {
  return manifest(`./${OUT_DIR}`);
}
