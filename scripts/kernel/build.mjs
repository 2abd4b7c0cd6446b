// Compiles the SIMD kernel into the module that is committed. With --check it only tells whether the two agree.
import asc from "assemblyscript/asc";
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { unpack } from "../../src/tokenizer/simd/unpack.ts";
import { pack } from "./pack.mjs";

const inTokenizer = (path) => new URL(`../../src/tokenizer/${path}`, import.meta.url);
const read = (path) => readFileSync(inTokenizer(path), "utf8").replaceAll("\r\n", "\n");
const constants = (path) => [...read(path).matchAll(/^export (const \w+ = \w+;)$/gm)].map(([, line]) => line).join(" ");

const files = ["vectors", "input", "utf8", "places", "names", "namespaces", "values", "tags", "scan", "strings"];
const shared = ["simd/layout.ts", "tape.ts", "scope.ts"].map(constants).join(" ");
const source = [shared, ...files.map((name) => read(`simd/kernel/${name}.as`))].join("\n");
const { error, stderr, binary } = await asc.compileString({ "kernel.ts": source }, {
  // Higher levels replace branches with arithmetic, even those that the processor predicts well.
  optimizeLevel: 1,
  runtime: "stub",
  enable: ["simd"],
  noAssert: true,
  initialMemory: Number(/PAGES = (\w+)/.exec(source)[1]),
});
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}

const packed = pack(binary);
assert.deepEqual([...unpack(packed, binary.length)], [...binary]);
const lines = packed.match(/.{1,108}/g).map((line) => JSON.stringify(line));
const module = `// Generated from kernel/ by \`deno task kernel\`. Do not edit.

export const KERNEL_LENGTH = ${binary.length};

/** The kernel, packed as unpack.ts describes. */
export const KERNEL_WASM: string =
  ${lines.join(" +\n  ")};
`;
if (!process.argv.includes("--check")) writeFileSync(inTokenizer("simd/kernel_wasm.ts"), module);
else if (read("simd/kernel_wasm.ts") !== module) {
  console.error("kernel_wasm.ts is not what kernel/ compiles to: run `deno task kernel`");
  process.exit(1);
}
console.log(`The kernel has ${binary.length} bytes`);
