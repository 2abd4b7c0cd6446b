// What a program loads of the package, and what a bundler keeps of it.
import { build } from "esbuild";
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { root } from "../../scripts/install.mjs";
import { claim, run } from "./support.mjs";

/** All that the main entry point exported at the last release. */
const RELEASED_MAIN = "{ STOP, StaxXmlParser, StaxXmlParserSync, StaxXmlWriter, StaxXmlWriterSync, Writer, " +
  "WriterSync, WriterSyncSink, XPathError, XmlEventType, XmlLimitError, XmlSyntaxError, XmlWriteError, " +
  "addAttributeEvent, addElement, createXmlScanner, emptyXmlEvents, isCdata, isCharacters, isComment, isDocType, " +
  "isEndDocument, isEndElement, isError, isProcessingInstruction, isStartDocument, isStartElement, parseXml, " +
  "parseXmlAsync, xmlScanner, xmlScannerAsync, xpath }";

/** All that the converter exported at the last release. */
const RELEASED_CONVERTER = "{ SchemaType, StaxXmlWriter, StaxXmlWriterSync, Writer, WriterSync, WriterSyncSink, " +
  "XPathError, XmlArraySchema, XmlBuilder, XmlDateSchema, XmlEventType, XmlLimitError, XmlNumberSchema, " +
  "XmlObjectSchema, XmlOptionalSchema, XmlParseError, XmlSchema, XmlSchemaBase, XmlStringSchema, XmlSyntaxError, " +
  "XmlTransformSchema, XmlWriteError, isArraySchema, isNumberSchema, isObjectSchema, isOptionalSchema, " +
  "isStringSchema, isTransformSchema, x }";

/** Each case is the imported names, their entry point, and the bytes of their minified bundle at the last release. */
const BUNDLES = [
  ["{ XmlSyntaxError }", ".", 820],
  ["{ addElement, emptyXmlEvents, xmlScanner }", ".", 118_256],
  ["{ StaxXmlParser }", ".", 116_390],
  ["{ WriterSync }", ".", 51_600],
  ["{ Writer }", "./writer", 55_784],
  ["{ parseXml, xpath }", ".", 185_271],
  ["{ x }", "./converter", 340_765],
  ["{ toObject }", "./objects", 154_273],
  ["{ editXml }", "./edit", 220_454],
  ["{ loadXsd }", "./xsd", 205_204],
  [RELEASED_MAIN, ".", 225_385],
  ["*", "./writer", 58_451],
  [RELEASED_CONVERTER, "./converter", 342_198],
  ["*", "./objects", 240_781],
  ["{ XPathError, XmlEditError, XmlLimitError, XmlSyntaxError, editXml }", "./edit", 220_531],
  ["*", "./xsd", 205_475],
];

/** How much a released import's bundle may grow. */
const MOST_GROWTH = 0.08;

/** An entry point that is built on another, and so loads its code. */
const BUILT_ON = { schematron: "xpath2" };

/**
 * How much larger a bundle made from the built package may be than one made from the source, in which a bundler can
 * drop each module separately.
 */
const SLACK_BYTES = 2000;

const specifierOf = (entry) => `@xylem/xml${entry.slice(1)}`;
const kilobytes = (bytes) => `${(bytes.length / 1000).toFixed(1)} kB`;

/** The folders of `src/` whose code is in these files of the package. A chunk's name lists its folders. */
function foldersOf(paths) {
  const named = /[\\/](?:esm|script)[\\/](?:chunks[\\/]|src[\\/])?([\w-]+)/;
  return [...new Set(paths.flatMap((path) => named.exec(path)?.[1].split("-") ?? []))];
}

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
  return {
    bytes: outputFiles[0].contents,
    warnings: warnings.map(({ text }) => text),
    loaded: foldersOf(Object.keys(metafile.inputs)),
  };
}

/** `project` is a folder from which the built package can be imported by its name. */
export async function trySizes(project) {
  for (const [names, entry, released] of BUNDLES) {
    await claim(
      `a bundle of ${names} from ${specifierOf(entry)} is within ${MOST_GROWTH * 100}% of the release's`,
      async () => {
        const { length } = (await bundleOf(names, specifierOf(entry), project)).bytes;
        const limit = Math.floor(released * (1 + MOST_GROWTH));
        const figures = `${length} bytes, ${(100 * length / released).toFixed(1)}%, ${limit - length} to spare`;
        assert.ok(length <= limit, figures);
        return figures;
      },
    );
  }
}

export async function tryBundles(project, sources) {
  for (const [names, entry] of BUNDLES) {
    await claim(`a bundle of ${names} from ${specifierOf(entry)} leaves the rest out`, async () => {
      const { bytes, warnings } = await bundleOf(names, specifierOf(entry), project);
      assert.deepEqual(warnings, []);
      const least = (await bundleOf(names, sources[entry], root)).bytes;
      assert.ok(bytes.length <= least.length + SLACK_BYTES, `${kilobytes(bytes)}; from the source ${kilobytes(least)}`);
      return `${kilobytes(bytes)}, ${kilobytes(gzipSync(bytes))} gzipped`;
    });
  }
}

export async function tryLoading(project, sources) {
  // Each of these names an entry point and its folder. The writer is part of the main entry point too.
  const parts = Object.keys(sources).map((entry) => entry.slice(2)).filter((part) => part && part !== "writer");
  for (const entry of Object.keys(sources).filter((entry) => entry !== "./cli")) {
    const others = parts.filter((part) => `./${part}` !== entry && part !== BUILT_ON[entry.slice(2)]);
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

export async function tryStackTrace(project) {
  await claim("a stack trace names the package's private methods", async () => {
    const script = 'try { require("@xylem/xml").parseXml("<a></b>") } catch (error) { error.stack }';
    assert.match(await run(process.execPath, ["-p", script], { cwd: project }), /at (\w+\.)?#\w{3,} /);
  });
}

/** React Native's Babel preset refuses a static block. */
export async function trySyntax(project) {
  await claim("the package has no static class block", () => {
    const folder = join(project, "node_modules", "@xylem", "xml");
    const files = readdirSync(folder, { recursive: true }).filter((file) => /^(esm|script).*\.js$/.test(file));
    assert.notEqual(files.length, 0);
    assert.deepEqual(files.filter((file) => /^\s*static\s*\{/m.test(readFileSync(join(folder, file), "utf8"))), []);
  });
}
