// The installed package as a compiler and a test runner see it.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { root } from "../../scripts/install.mjs";
import { claim, run } from "./support.mjs";
import { binOf, here } from "./tools.mjs";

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
    const compilerOptions = {
      target: "es2022",
      strict: true,
      exactOptionalPropertyTypes: true,
      noEmit: true,
      types: [],
      ...options,
    };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ files, compilerOptions }));
    await claim(`TypeScript infers exact types under ${name}`, async () => {
      await run(process.execPath, [binOf("typescript", "tsc", root), "--project", project]);
    });
  }
}

export async function tryJest(project) {
  const config = {
    rootDir: project,
    testEnvironment: join(here, "node_modules", "jest-environment-jsdom"),
    transform: {},
  };
  await claim("the package loads, reads strings and writes under Jest's jsdom environment", async () => {
    await run(process.execPath, [binOf("jest", "jest"), "--config", JSON.stringify(config)], { cwd: project });
  });
}
