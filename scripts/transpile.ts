/** Makes the project's TypeScript loadable by Node 20. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";
import { WORKER_URL } from "./packaging/manifest.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const ADAPTERS: Record<string, string> = {
  "@std/assert": join(ROOT, "tests/std/assert.ts"),
  "@std/streams": join(ROOT, "tests/std/streams.ts"),
};
const COMPILER_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  rewriteRelativeImportExtensions: true,
};

/**
 * Writes the files, and all that they import, as JavaScript into a folder that is removed when this process exits.
 * Returns the new paths of the files.
 */
export function transpile(files: string[]): string[] {
  const folder = temporaryCheckout();
  const target = (file: string) => join(folder, relative(ROOT, file)).replace(/\.ts$/, ".js");
  const pending = new Set(files.map((file) => resolve(file)));
  for (const file of pending) {
    if (relative(ROOT, file).startsWith("..")) {
      throw new Error(`Cannot transpile ${file}: it is outside the project`);
    }
    let source = readFileSync(file, "utf8").replace('"@std/testing/bdd"', '"node:test"');
    for (const { fileName } of ts.preProcessFile(source).importedFiles) {
      if (fileName.startsWith(".")) {
        pending.add(resolve(dirname(file), fileName));
      }
      if (fileName in ADAPTERS) {
        pending.add(ADAPTERS[fileName]);
        source = source.replace(`"${fileName}"`, `"${pathToFileURL(target(ADAPTERS[fileName]))}"`);
      }
    }
    source = source.replace(WORKER_URL, (expression, path) => {
      pending.add(resolve(dirname(file), `${path}.ts`));
      return expression.replace('.ts"', '.js"');
    });
    mkdirSync(dirname(target(file)), { recursive: true });
    if (file.endsWith(".json")) {
      writeFileSync(target(file), source);
      continue;
    }
    writeFileSync(
      target(file),
      ts.transpileModule(source, { compilerOptions: COMPILER_OPTIONS })
        .outputText,
    );
  }
  return files.map((file) => target(resolve(file)));
}

function temporaryCheckout(): string {
  const folder = mkdtempSync(join(tmpdir(), "xylem-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  for (const part of ["bench", "tests"]) {
    const packages = join(ROOT, part, "node_modules");
    mkdirSync(join(folder, part));
    if (existsSync(packages)) {
      symlinkSync(packages, join(folder, part, "node_modules"), "junction");
    }
  }
  return folder;
}
