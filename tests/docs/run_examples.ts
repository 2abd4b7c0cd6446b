// Runs the example files that are named as arguments, and notes in results.json how each one ended.
import { pathToFileURL } from "node:url";

const results: Record<string, string> = {};
for (const file of Deno.args) {
  results[file] = await import(pathToFileURL(file).href).then(() => "ran", (error) => String(error?.stack ?? error));
}
Deno.writeTextFileSync("results.json", JSON.stringify(results));
