// Finds the runtimes and tools, installing those that are missing.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { attempt, run } from "./support.mjs";

export const here = fileURLToPath(new URL(".", import.meta.url));

/** The file behind a package's command. */
export function binOf(name, command, base = here) {
  const folder = join(base, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, bin[command] ?? bin);
}

/**
 * Packages are installed without running their scripts, but a runtime's package needs its install script to put the
 * right binary in place. So `installer` is run if the command does not work yet.
 */
async function runtime(name, command, installer) {
  const works = async () => (await attempt(binOf(name, command), ["--version"])).status === 0;
  if (!await works().catch(() => false)) {
    await run(process.execPath, [installer], { cwd: join(here, "node_modules", name) });
  }
  const path = binOf(name, command);
  return { path, label: `${command} ${(await run(path, ["--version"])).trim()}` };
}

export async function findRuntimes() {
  return {
    node20: await runtime("node-20", "node", "installArchSpecificPackage.js"),
    current: await runtime("node-current", "node", "installArchSpecificPackage.js"),
    bun: await runtime("bun", "bun", "install.js"),
  };
}

function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export async function findChromium() {
  const find = () => process.env.CHROMIUM ?? onPath("chromium", "google-chrome", "chromium-browser");
  if (!find() && onPath("apt-get") && process.getuid() === 0) {
    console.log("Installing Chromium with apt-get");
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    await run("apt-get", ["update", "-qq"], { env });
    await run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", "chromium"], { env });
  }
  if (!find()) {
    throw new Error("Cannot find Chromium: install it (sudo apt-get install chromium) or set CHROMIUM to its path");
  }
  return find();
}
