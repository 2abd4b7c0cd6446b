/** The build for those who have npm alone: the same files as dnt's, from the TypeScript compiler. */
import { readFileSync } from "node:fs";
import ts from "typescript";
import { COMPILED_DIR, entryFiles, LIBRARIES, TARGET } from "./manifest.ts";

/** Node 20 warns about JSON modules, so, as with dnt, `./a.json` becomes a module `./a.js` that exports the data. */
function readSource(path: string): string | undefined {
  const json = path.replace(/\.ts$/, ".json");
  if (!ts.sys.fileExists(path) && ts.sys.fileExists(json)) return `export default ${readFileSync(json, "utf8")};`;
  const text = ts.sys.readFile(path);
  return path.includes("/node_modules/") ? text : text?.replace(
    /\b(from |import |import\()"(\.[^"]*)\.(?:ts"|json" with \{ type: "json" \})/g,
    '$1"$2.js"',
  );
}

export function compile(withTypes: boolean): void {
  const { options, errors } = ts.convertCompilerOptionsFromJson({
    target: TARGET,
    lib: LIBRARIES,
    types: withTypes ? ["node"] : [],
    module: "esnext",
    moduleResolution: "bundler",
    noCheck: !withTypes,
    rootDir: ".",
    outDir: COMPILED_DIR,
    declaration: withTypes,
    strict: true,
    isolatedModules: true,
    esModuleInterop: true,
    skipLibCheck: true,
    newLine: "lf",
  }, ts.sys.getCurrentDirectory());
  const host = ts.createCompilerHost(options);
  host.readFile = readSource;
  host.fileExists = (path) => readSource(path) !== undefined;
  const program = ts.createProgram(entryFiles(), options, host);
  const faults = [...errors, ...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
  if (faults.length > 0) throw new Error(`Cannot compile the package:\n${ts.formatDiagnostics(faults, host)}`);
}
