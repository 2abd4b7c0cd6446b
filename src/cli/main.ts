/**
 * The `xylem` command. Importing this module runs it with the arguments of the process.
 *
 * ```sh
 * deno run --allow-read jsr:@xylem/xml/cli select //item/title feed.xml
 * ```
 *
 * @module
 */
import process from "node:process";
import { host } from "./host.ts";
import { run } from "./run.ts";

// Everything is flushed by now, and a read of standard input that is still waiting must not keep the process alive.
run(process.argv.slice(2), host).then((status) => process.exit(status));
