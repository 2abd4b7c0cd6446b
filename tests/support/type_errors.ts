import { fileURLToPath } from "node:url";
import ts from "typescript";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url)).replaceAll("\\", "/");

const OPTIONS = {
  strict: true,
  noUnusedLocals: true,
  noEmit: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  types: [],
  paths: { "@xylem/xml/converter": [path("../../converter.ts")] },
};

/**
 * The compiler's complaints about these modules, or `""`. The library's own source is not checked, as it is not for a
 * user, and that saves most of the time.
 */
export function typeErrors(modules: readonly string[], moreOptions = {}): string {
  const sources = new Map(modules.map((source, index) => [path(`${index}.ts`), source]));
  const options = { ...OPTIONS, ...moreOptions };
  const host = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors };
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) =>
    sources.has(name) ? ts.createSourceFile(name, sources.get(name), version) : getSourceFile(name, version);
  const program = ts.createProgram([...sources.keys()], options, host);
  const errors = [...sources.keys()].flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)));
  return ts.formatDiagnostics(errors, host);
}
