// The DOM beside Chromium's, and under real libraries in the place of xmldom. After a build, either part runs alone:
//
//   node tests/smoke/dom.mjs chromium [SEQUENCES]
//   node tests/smoke/dom.mjs libraries
import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { root } from "../../scripts/install.mjs";
import { play } from "./dom/calls.mjs";
import { installInto, pack } from "./packages.mjs";
import { launchChromium } from "./runtimes.mjs";
import { claim, finish, run } from "./support.mjs";
import { here } from "./tools.mjs";

const CALLS = 80;

export async function tryDomBesideChromium(project, sequences = 1000) {
  const dom = createRequire(join(project, "package.json"))("@xylem/xml/dom");
  const script = readFileSync(join(here, "dom", "calls.mjs"), "utf8").replace(/^export /m, "");
  await claim(`the DOM gives what Chromium gives for ${sequences} sequences of ${CALLS} random calls`, async () => {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: script });
      const faults = [];
      for (let seed = 0; seed < sequences; seed++) {
        const theirs = JSON.parse(await page.evaluate(`JSON.stringify(play(window, ${seed}, ${CALLS}))`));
        const ours = play(dom, seed, CALLS);
        const at = theirs.findIndex((line, index) => line !== ours[index]);
        if (at >= 0) faults.push(`sequence ${seed}, line ${at}\n  Chromium: ${theirs[at]}\n  Xylem:    ${ours[at]}`);
      }
      assert(faults.length === 0, `${faults.length} differ\n${faults.slice(0, 40).join("\n")}`);
    } finally {
      await browser.close();
    }
  });
}

/** Installs the libraries as they are, and again as the manual says to. `project` has the package installed. */
export async function tryDomUnderLibraries(project, tarball, scratch) {
  const pem = (type) => ({ type, format: "pem" });
  const keys = generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: pem("spki"),
    privateKeyEncoding: pem("pkcs8"),
  });
  const resultsIn = async (folder) => {
    await run("npm", ["install", "--no-audit", "--no-fund", "--ignore-scripts"], { cwd: folder });
    return JSON.parse(await run(process.execPath, ["libraries.mjs", JSON.stringify(keys)], { cwd: folder }));
  };
  const [plain, overridden] = [join(scratch, "on-xmldom"), join(scratch, "on-xylem")];
  for (const folder of [plain, overridden]) cpSync(join(here, "dom"), folder, { recursive: true });
  cpSync(join(project, "node_modules/@xylem/xml/examples/xmldom"), join(overridden, "xmldom"), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(overridden, "package.json"), "utf8"));
  Object.assign(manifest.dependencies, { "@xylem/xml": `file:${tarball}`, "@xmldom/xmldom": "file:xmldom" });
  manifest.overrides = { "@xmldom/xmldom": "$@xmldom/xmldom" };
  writeFileSync(join(overridden, "package.json"), JSON.stringify(manifest));

  const { hasSelectors: _, ...expected } = await resultsIn(plain);
  const actual = await resultsIn(overridden);
  await claim("npm's overrides leave no copy of xmldom", () => {
    const files = readdirSync(join(overridden, "node_modules"), { recursive: true });
    assert.deepEqual(files.filter((file) => /node_modules.@xmldom.xmldom$/.test(file)), []);
    assert(actual.hasSelectors);
  });
  for (const [library, result] of Object.entries(expected)) {
    await claim(`${library} gives the same on this DOM as on xmldom`, () => {
      assert.deepEqual(actual[library], result);
      if ("accepted" in result) assert.deepEqual([result.accepted, result.refused], [true, true]);
    });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [part, sequences] = process.argv.slice(2);
  const scratch = mkdtempSync(join(tmpdir(), "xylem-dom-"));
  try {
    const tarball = await pack(join(root, "npm"), join(scratch, "packed"));
    const project = await installInto(join(scratch, "project"), tarball);
    if (part !== "libraries") await tryDomBesideChromium(project, sequences);
    if (part !== "chromium") await tryDomUnderLibraries(project, tarball, scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  finish();
}
