// Every `ts` or `js` example is type-checked and, unless its fence says `no-run`, run beside the sample files with only
// loopback. Every `console` example is run in examples/, and must print what it shows.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import config from "../../deno.json" with { type: "json" };
import { allExamples, examplesIn, ROOT } from "./examples.ts";

const examples = allExamples();
const programs = examples
  .filter(({ tags }) => /^(ts|typescript|js|javascript)$/.test(tags[0]))
  .map((example) => ({ ...example, file: `${example.place.replace(/\W/g, "_")}.${example.tags[0][0]}s` }));
const runnable = programs.filter(({ tags }) => !tags.includes("no-run"));
const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" };

/** A user's project: the examples, the library under its published name, and the packages that tests may use. */
function writeProject(folder: string): void {
  const imports = Object.entries(config.exports).map((
    [name, path],
  ) => [config.name + name.slice(1), pathToFileURL(join(ROOT, path)).href]);
  const settings = { imports: Object.fromEntries(imports), nodeModulesDir: "manual", lock: false };
  writeFileSync(join(folder, "deno.json"), JSON.stringify(settings));
  writeFileSync(join(folder, "package.json"), readFileSync(join(ROOT, "tests", "package.json")));
  cpSync(join(ROOT, "examples", "generated"), join(folder, "generated"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  for (const modules of [join(ROOT, "node_modules"), join(ROOT, "tests", "node_modules")]) {
    for (const name of readdirSync(modules).filter((name) => !name.startsWith("."))) {
      const link = join(folder, "node_modules", name);
      if (!existsSync(link)) symlinkSync(join(modules, name), link, "junction");
    }
  }
  for (const { file, code } of programs) writeFileSync(join(folder, file), `${code}\nexport {};\n`);
}

/** Runs Deno in a new project, and gives its outcome and the results.json that it left. */
function denoInProject(args: string[]) {
  const cwd = mkdtempSync(join(tmpdir(), "xylem-examples-"));
  try {
    writeProject(cwd);
    const { status, stderr } = spawnSync(Deno.execPath(), args, { cwd, env, encoding: "utf8", timeout: 600_000 });
    const path = join(cwd, "results.json");
    return { status, stderr, results: existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {} };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

describe("the examples", () => {
  it("are found in pages, in lists and in doc comments", () => {
    const text = "```ts\na\n```\n\n- b\n  ```ts no-run\n  c\n  ```\n/**\n * ```js\n * d\n *\n *   e\n * ```\n */";
    assertEquals(examplesIn("f", text), [
      { place: "f:1", tags: ["ts"], code: "a\n" },
      { place: "f:6", tags: ["ts", "no-run"], code: "c\n" },
      { place: "f:10", tags: ["js"], code: "d\n\n  e\n" },
    ]);
    for (const start of ["README.md", "docs", "src"]) {
      assert(programs.some(({ place }) => place.startsWith(start)), start);
    }
  });

  it("type-check", () => {
    const { status, stderr } = denoInProject(["check", "--quiet", "--no-remote", ...programs.map(({ file }) => file)]);
    assert(status === 0, stderr);
  });

  let outcome: ReturnType<typeof denoInProject> | undefined;
  for (const { place, file } of runnable) {
    it(`${place} runs`, () => {
      const runner = ["--config", "deno.json", join(ROOT, "tests", "docs", "run_examples.ts")];
      outcome ??= denoInProject([
        "run",
        "-RWES",
        "--allow-net=127.0.0.1",
        "--no-remote",
        ...runner,
        ...runnable.map(({ file }) => file),
      ]);
      assert(outcome.status === 0, outcome.stderr);
      assertEquals(outcome.results[file], "ran");
    });
  }

  for (const { place, code } of examples.filter(({ tags }) => tags[0] === "console" && Deno.build.os !== "windows")) {
    it(`${place} prints what it shows`, () => {
      const lines = code.split(/(?<=\n)/);
      const script = lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2)).join("");
      const prelude = 'exec 2>&1; xylem() { "$DENO" run --allow-read ../src/cli/main.ts "$@"; }\n';
      const options = { cwd: join(ROOT, "examples"), env: { ...env, DENO: Deno.execPath() } };
      const { stdout } = spawnSync("sh", ["-c", prelude + script], options);
      assertEquals(String(stdout), lines.filter((line) => !line.startsWith("$ ")).join(""));
    });
  }
});
