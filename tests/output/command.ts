// The arguments for Deno that start the command as a process.
import { fileURLToPath } from "node:url";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

export const COMMAND = ["run", "-A", path("../../src/cli/main.ts")];
export const STALLING_COMMAND = [
  "run",
  "--preload",
  path("stalled_disk.ts"),
  ...COMMAND.slice(1),
];

/**
 * After this line, a shell's files cannot grow past 8 blocks. That would also hit Deno's cache, which other tests are
 * using, so Deno is left without one.
 */
export const FILL_DISK = `trap "" XFSZ; ulimit -f 8; export DENO_DIR=/dev/null`;
