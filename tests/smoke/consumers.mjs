// The installed package as compilers and bundlers see it.
import { build } from "esbuild";
import assert from "node:assert/strict";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { root } from "../../scripts/install.mjs";
import { claim, run } from "./support.mjs";
import { binOf } from "./tools.mjs";

const PROJECTS = {
  "nodenext, as ESM and as CommonJS": { files: ["types.mts", "types.cts"], module: "nodenext", lib: ["es2022", "dom"] },
  "nodenext, with Node's types in place of the DOM's": {
    files: ["types.mts"],
    module: "nodenext",
    lib: ["es2022"],
    types: ["node"],
    typeRoots: [join(root, "node_modules", "@types")],
  },
  bundler: { files: ["types.ts"], module: "esnext", moduleResolution: "bundler", lib: ["es2022", "dom"] },
};

export async function tryTypes(project) {
  for (const name of ["types.mts", "types.cts"]) copyFileSync(join(project, "types.ts"), join(project, name));
  for (const [name, { files, ...options }] of Object.entries(PROJECTS)) {
    const compilerOptions = { target: "es2022", strict: true, noEmit: true, types: [], ...options };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ files, compilerOptions }));
    await claim(`TypeScript infers exact types under ${name}`, async () => {
      await run(process.execPath, [binOf("typescript", "tsc", root), "--project", project]);
    });
  }
}

/** What is imported, from where, and the only folders of `src/` that its bundle may draw on. */
const BUNDLES = [
  ["{ addElement, emptyXmlEvents, xmlScanner }", "@xylem/xml", "syntax tokenizer paths scanner"],
  ["{ StaxXmlParser }", "@xylem/xml", "syntax tokenizer pull"],
  ["{ WriterSync }", "@xylem/xml", "syntax writer"],
  ["{ Writer }", "@xylem/xml/writer", "syntax writer"],
  ["{ parseXml, xpath }", "@xylem/xml", "syntax tokenizer tree xpath writer"],
  ["{ x }", "@xylem/xml/converter", "syntax tokenizer paths pull tree xpath writer converter"],
  ["*", "@xylem/xml", "syntax tokenizer paths scanner pull tree xpath writer"],
];

const kilobytes = (bytes) => `${(bytes.length / 1000).toFixed(1)} kB`;

export async function tryBundles(project) {
  for (const [names, entry, allowed] of BUNDLES) {
    await claim(`a bundle of ${names} from ${entry} leaves the rest out`, async () => {
      const { metafile, outputFiles: [{ contents }] } = await build({
        stdin: { contents: `export ${names} from "${entry}";`, resolveDir: project },
        bundle: true,
        minify: true,
        format: "esm",
        metafile: true,
        write: false,
      });
      const used = Object.entries(Object.values(metafile.outputs)[0].inputs)
        .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
        .flatMap(([path]) => /\/esm\/src\/(.+)/.exec(path)?.[1] ?? []);
      assert.notEqual(used.length, 0);
      assert.deepEqual(used.filter((path) => !allowed.split(" ").includes(path.split("/")[0])), []);
      return `${kilobytes(contents)}, ${kilobytes(gzipSync(contents))} gzipped`;
    });
  }
}
