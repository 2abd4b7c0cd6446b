import process from "node:process";
import { standardInput, standardOutput } from "./io/files.ts";
import type { Host } from "./run.ts";

/** The real process. */
export const host: Host = {
  get stdin() {
    return standardInput(() => process.stdin);
  },
  get stdout() {
    return standardOutput(() => process.stdout);
  },
  get stderr() {
    return process.stderr;
  },
  get env() {
    // Reading the environment would make Deno ask for a permission. `Deno.noColor` gives NO_COLOR without one.
    const { Deno } = globalThis as { Deno?: { noColor: boolean } };
    return Deno ? { NO_COLOR: Deno.noColor ? "1" : "" } : process.env;
  },
};
