// Runs the example files that are named as arguments, each in its own copy of the sample files, and notes in
// results.json how each one ended.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./examples.ts";
import { tryServers } from "./network.ts";

const project = Deno.cwd();
const results: Record<string, string> = {};
for (const file of Deno.args) {
  const folder = join(project, `${file}.files`);
  cpSync(join(ROOT, "examples", "data"), join(folder, "data"), { recursive: true });
  cpSync(join(ROOT, "examples", "seeds.xml"), join(folder, "seeds.xml"));
  Deno.chdir(folder);
  const url = pathToFileURL(join(project, file)).href;
  results[file] = await import(url).then(tryServers).then(() => "ran", (error) => String(error?.stack ?? error));
}
Deno.writeTextFileSync(join(project, "results.json"), JSON.stringify(results));
