// Builds the npm package and tries it as its users would, from a project outside the checkout:
//
//   node tests/smoke/run.mjs [--no-jsr]
//
// The argument goes to scripts/build_npm.ts.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { install, root } from "../../scripts/install.mjs";
import { finish, record } from "./support.mjs";

install(".");
install("tests/smoke");
// These modules are imported late because they need the packages that the line above installs.
const { tryBundles, tryLoading, trySizes, tryStackTrace, trySyntax } = await import("./bundles.mjs");
const { tryJest, tryTypes } = await import("./consumers.mjs");
const { tryDomBesideChromium, tryDomUnderLibraries } = await import("./dom.mjs");
const { deno, installInto, lintTarball, pack, tryCheckout, tryContents, tryJsr } = await import("./packages.mjs");
const { tryRuntimes } = await import("./runtimes.mjs");
const { tryWorkerd } = await import("./workerd.mjs");

const { version, exports } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "xylem-smoke-"));
try {
  await deno("run", "-A", "scripts/build_npm.ts", ...process.argv.slice(2));
  const tarball = await pack(join(root, "npm"), join(scratch, "packed"));
  const project = await installInto(join(scratch, "project"), tarball);
  await tryContents("the package", project, ["esm", "script"]);
  await tryRuntimes(project, version);
  await tryWorkerd(project);
  await tryDomBesideChromium(project);
  await tryDomUnderLibraries(project, tarball, scratch);
  await tryTypes(project);
  await tryJest(project);
  await tryBundles(project, exports);
  await trySizes(project);
  await trySyntax(project);
  await tryStackTrace(project);
  await tryLoading(project, exports);
  await lintTarball("the package", tarball);
  await tryJsr(Object.values(exports));
  await tryCheckout(scratch);
} catch (error) {
  record("the package builds and installs", error.message);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
finish();
