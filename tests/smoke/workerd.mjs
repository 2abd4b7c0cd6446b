// The installed package in a Cloudflare Worker, bundled as Wrangler does it.
import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import workerd from "workerd";
import { claim, run } from "./support.mjs";

/** The first date with which a Worker may compile WebAssembly as it starts. */
const COMPATIBILITY_DATE = "2025-06-01";

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [(name = "main", worker = (
  modules = [(name = "worker", esModule = embed "worker.bundle.js")],
  compatibilityDate = "${COMPATIBILITY_DATE}",
))]);`;

export async function tryWorkerd(project) {
  await claim("workerd: the SIMD lane runs inside a handler", async () => {
    const files = { entryPoints: [join(project, "worker.mjs")], outfile: join(project, "worker.bundle.js") };
    await build({ ...files, bundle: true, format: "esm", conditions: ["workerd", "worker", "browser"] });
    await writeFile(join(project, "worker.capnp"), CONFIG);
    const output = await run(workerd.default, ["test", "worker.capnp"], { cwd: project });
    const { instances, isRight, ratio } = JSON.parse(/^\{.*/m.exec(output)[0]);
    assert.deepEqual({ hasKernel: instances > 0, isRight }, { hasKernel: true, isRight: true });
    return `${ratio.toFixed(1)} times as fast as simd: false`;
  });
}
