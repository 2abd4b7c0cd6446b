import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { localPort, portFor } from "../../src/cli/parallel/pool.ts";
import { run } from "../../src/cli/run.ts";
import { cut, Recorder, withFiles } from "./support.ts";

const version = (text, count = 300) => `<r>${`<i>${text}</i>`.repeat(count)}</r>`;

describe("--jobs", () => {
  for (const [name, change] of [["renamed over", renameSync], ["deleted", (_, file) => rmSync(file)]]) {
    for (const [where, newPort] of [["this thread", localPort], ["workers", () => portFor(1, 2)]]) {
      it(`gives the rows of one job from a file that is ${name} meanwhile, on ${where}`, () =>
        withFiles([version("old"), version("new")], async (file, other) => {
          const [stdout, stderr] = [new Recorder(), new Recorder()];
          const write = stdout.write.bind(stdout);
          stdout.write = (...parameters) => (stdout.chunks.length === 0 && change(other, file), write(...parameters));
          const jobSettings = { stretch: 100, sample: 400, portFor: newPort };
          const status = await run(["select", "//i", file, "--jobs=2"], {
            stdin: cut(""),
            stdout,
            stderr,
            jobSettings,
          });
          assertEquals([status, stderr.text, stdout.text], [0, "", "old\n".repeat(300)]);
        }));
    }
  }

  it("runs from a remote module with nothing but Deno's cache", () =>
    withFiles([version("x".repeat(1000), 32_000)], async (file) => {
      const server = Deno.serve(
        { hostname: "127.0.0.1", port: 0, onListen() {} },
        ({ url }) =>
          new Response(readFileSync(new URL(`../..${new URL(url).pathname}`, import.meta.url)), {
            headers: { "content-type": url.endsWith(".json") ? "application/json" : "application/typescript" },
          }),
      );
      const host = `127.0.0.1:${server.addr.port}`;
      const main = [`--allow-import=${host}`, "--no-config", "--no-check", `http://${host}/src/cli/main.ts`];
      const cwd = dirname(file);
      const deno = (...args) => new Deno.Command(Deno.execPath(), { args, cwd, env: { DENO_DIR: cwd } }).output();
      await deno("cache", ...main);
      await server.shutdown();
      const { stdout, stderr } = await deno(
        "run",
        "--cached-only",
        "-R",
        ...main,
        "select",
        "count(//i)",
        file,
        "--jobs=5",
      );
      assertEquals([stderr, stdout].map((bytes) => new TextDecoder().decode(bytes)), ["", "32000\n"]);
    }));
});
