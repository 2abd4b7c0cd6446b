/** `npm start` and `deno task start`: the command itself or, with no arguments, a first taste of it. */
import { relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { host } from "../src/cli/host.ts";
import { run } from "../src/cli/run.ts";

let args = Deno.args;
if (args.length === 0) {
  const sample = relative(".", fileURLToPath(new URL("../examples/seeds.xml", import.meta.url)));
  args = ["select", "//seed", "-f", "id=@id", "-f", "name=name", "-f", "price=price", sample];
  console.error(`xylem ${args.join(" ")}\n(For the other commands: npm start -- --help)\n`);
}
process.exit(await run(args, host));
