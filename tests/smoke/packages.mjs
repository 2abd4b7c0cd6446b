// The ways to get the package, and what the package linters say of each.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/install.mjs";
import { CATALOG } from "./consumer/features.mjs";
import { claim, run } from "./support.mjs";
import { binOf, here } from "./tools.mjs";

export function deno(...args) {
  return run(process.execPath, [join(root, "scripts", "deno.mjs"), ...args], { cwd: root });
}

export async function pack(folder, destination) {
  mkdirSync(destination);
  await run("npm", ["pack", "--pack-destination", destination], { cwd: folder });
  return join(destination, readdirSync(destination)[0]);
}

/** Makes a project of the files in `consumer/`, and installs `specifier` there, by default with scripts off. */
export async function installInto(project, specifier, flags = ["--ignore-scripts"]) {
  cpSync(join(here, "consumer"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  await run("npm", ["install", "--no-audit", "--no-fund", ...flags, specifier], { cwd: project });
  return project;
}

export async function lintTarball(name, tarball) {
  await claim(`publint finds nothing in ${name}`, async () => {
    assert.match(await run(process.execPath, [binOf("publint", "publint"), "run", tarball, "--strict"]), /All good/);
  });
  await claim(`@arethetypeswrong/cli finds nothing in ${name}`, async () => {
    await run(process.execPath, [binOf("@arethetypeswrong/cli", "attw"), tarball, "--no-definitely-typed"]);
  });
}

export async function tryContents(name, project, codeFolders) {
  const installed = join(project, "node_modules", "@xylem", "xml");
  const files = readdirSync(installed, { recursive: true });
  await claim(`${name} has no dependencies, scripts or shims, and is not private`, () => {
    const manifest = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    assert.deepEqual(Object.keys(manifest).filter((key) => /dependencies|scripts|private/i.test(key)), []);
    const expected = ["LICENSE", "README.md", "docs", "examples", "package.json", ...codeFolders];
    assert.deepEqual(readdirSync(installed).sort(), expected.sort());
    assert.deepEqual(files.filter((file) => /_dnt|node_modules/.test(file)), []);
  });
  await claim(`every link in the manual of ${name} leads to a file of it`, () => {
    const dead = files.filter((file) => file.endsWith(".md")).flatMap((page) =>
      linksIn(readFileSync(join(installed, page), "utf8"))
        .filter((link) => !existsSync(join(installed, dirname(page), link)))
        .map((link) => `${page}: ${link}`)
    );
    assert.deepEqual(dead, []);
  });
}

/** The relative links and pictures of a Markdown page, without their fragments. */
function linksIn(page) {
  const prose = page.replace(/```[^]*?```|`.*?`/g, "");
  return Array.from(prose.matchAll(/(?:\]\(|(?:src|srcset)=")(?!\w+:)([^)#"]+)/g), (match) => match[1]);
}

export async function tryJsr(entries) {
  await claim("deno publish --dry-run is clean", async () => void await deno("publish", "--dry-run", "--allow-dirty"));
  await claim("deno doc --lint is clean", async () => void await deno("doc", "--lint", ...entries));
}

/** A repository of the files as they are now, committed or not, with nothing installed or built. */
async function freshClone(folder) {
  const filter = (path) => basename(path) !== "node_modules" && ![".git", "npm"].includes(relative(root, path));
  cpSync(root, folder, { recursive: true, filter });
  const identity = ["-c", "user.name=smoke", "-c", "user.email=smoke@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "--no-verify", "-m", "Snapshot"]]) {
    await run("git", args, { cwd: folder });
  }
  return folder;
}

async function assertWorks(project) {
  const xylem = join(project, "node_modules", ".bin", "xylem");
  assert.equal(await run(xylem, ["select", "/a/@b"], { input: '<a b="c"/>' }), "c\n");
  for (const script of ["import.mjs", "require.cjs"]) {
    const catalog = `data:application/xml,${encodeURIComponent(CATALOG)}`;
    const results = JSON.parse(await run(process.execPath, [script, catalog], { cwd: project }));
    assert.deepEqual(results.filter(([, failure]) => failure), []);
  }
}

export async function tryCheckout(scratch) {
  const clone = await freshClone(join(scratch, "clone"));
  await claim("npm install of a git URL gives a working package", async () => {
    await assertWorks(await installInto(join(scratch, "from-git"), `git+${pathToFileURL(clone)}`, ["--allow-git=all"]));
  });
  let tarball;
  await claim(
    "npm pack in a fresh clone gives a package that works with scripts off, and changes no file",
    async () => {
      tarball = await pack(clone, join(scratch, "packed-clone"));
      await assertWorks(await installInto(join(scratch, "from-pack"), tarball));
      assert.equal(await run("git", ["status", "--porcelain"], { cwd: clone }), "");
    },
  );
  if (!tarball) return;
  await tryContents("the clone's tarball", join(scratch, "from-pack"), ["npm"]);
  await lintTarball("the clone's tarball", tarball);
}
