// What a program loads of the package, and what a bundler keeps of it.
import { build } from "esbuild";
import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { root } from "../../scripts/install.mjs";
import { claim, run } from "./support.mjs";

/** Each case is the imported names, their entry point, and the only chunks of the package that the bundle may use. */
const BUNDLES = [
  ["{ XmlSyntaxError }", ".", "base"],
  ["{ addElement, emptyXmlEvents, xmlScanner }", ".", "base reader scanner"],
  ["{ StaxXmlParser }", ".", "base reader pull"],
  ["{ WriterSync }", ".", "base"],
  ["{ Writer }", "./writer", "base"],
  ["{ parseXml, xpath }", ".", "base reader"],
  ["{ x }", "./converter", "base reader converter"],
  ["{ toObject }", "./objects", "base reader objects"],
  ["{ editXml }", "./edit", "base reader edit"],
  ["{ loadXsd }", "./xsd", "base reader xsd"],
  ["*", ".", "base reader scanner pull"],
];

/** Each of these names an entry point and its folder. No other entry point of the library may load that folder. */
const SEPARATE_PARTS = ["converter", "objects", "edit", "xsd", "cli"];

/**
 * How much larger a bundle made from the built package may be than one made from the source, in which a bundler can
 * drop each module separately.
 */
const SLACK_BYTES = 2000;

const specifierOf = (entry) => `@xylem/xml${entry.slice(1)}`;
const kilobytes = (bytes) => `${(bytes.length / 1000).toFixed(1)} kB`;
const foldersOf = (paths) => [...new Set(paths.flatMap((path) => /[\\/]chunks[\\/]([a-z]+)/.exec(path)?.[1] ?? []))];

const withoutSideEffects = {
  name: "without-side-effects",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path),
      sideEffects: false,
    })),
};

async function bundleOf(names, specifier, resolveDir) {
  const { metafile, outputFiles, warnings } = await build({
    stdin: { contents: `export ${names} from "${specifier}";`, resolveDir },
    plugins: [withoutSideEffects],
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  const drawnOn = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([, input]) => input.bytesInOutput);
  return {
    bytes: outputFiles[0].contents,
    warnings: warnings.map(({ text }) => text),
    loaded: foldersOf(Object.keys(metafile.inputs)),
    kept: foldersOf(drawnOn.map(([path]) => path)),
  };
}

export async function tryBundles(project, sources) {
  for (const [names, entry, allowed] of BUNDLES) {
    await claim(`a bundle of ${names} from ${specifierOf(entry)} leaves the rest out`, async () => {
      const { bytes, kept, warnings } = await bundleOf(names, specifierOf(entry), project);
      assert.deepEqual(warnings, []);
      assert.notEqual(kept.length, 0);
      assert.deepEqual(kept.filter((folder) => !allowed.split(" ").includes(folder)), []);
      const least = (await bundleOf(names, sources[entry], root)).bytes;
      assert.ok(bytes.length <= least.length + SLACK_BYTES, `${kilobytes(bytes)}; from the source ${kilobytes(least)}`);
      return `${kilobytes(bytes)}, ${kilobytes(gzipSync(bytes))} gzipped`;
    });
  }
}

export async function tryLoading(project, sources) {
  for (const entry of Object.keys(sources).filter((entry) => entry !== "./cli")) {
    const others = SEPARATE_PARTS.filter((part) => `./${part}` !== entry);
    await claim(`${specifierOf(entry)} loads none of ${others.join(", ")}, by import or by require`, async () => {
      const script = `require("${specifierOf(entry)}"), JSON.stringify(Object.keys(require.cache))`;
      const required = foldersOf(JSON.parse(await run(process.execPath, ["-p", script], { cwd: project })));
      for (const loaded of [required, (await bundleOf("*", specifierOf(entry), project)).loaded]) {
        assert.notEqual(loaded.length, 0);
        assert.deepEqual(loaded.filter((folder) => others.includes(folder)), []);
      }
    });
  }
}
