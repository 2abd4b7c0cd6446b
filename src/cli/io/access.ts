/** Gives the file that replaces another the same access. */
import { execFileSync } from "node:child_process";
import type { Stats } from "node:fs";
import { chmod, chown, stat } from "node:fs/promises";
import process from "node:process";

const PROGRAMS = { cp: "/bin/cp", ls: "/bin/ls" };

/** The owner is kept where the system allows it. Throws if it can tell that others would gain or lose access. */
export async function copyAccess(from: string, to: string, { mode, uid, gid }: Stats): Promise<void> {
  await chown(to, uid, gid).catch(() => chown(to, -1, gid)).catch(() => {});
  const hasGroupRights = (mode >> 3 & 0o7) !== (mode & 0o7);
  if (hasGroupRights && (await stat(to)).gid !== gid) throw new Error("its group could not be kept");
  copyAccessList(from, to);
  await chmod(to, mode & 0o7777);
}

/**
 * With an access control list, the group's bits in the mode are the most that any entry allows, so the mode alone would
 * give the group too much. Node cannot read such a list. GNU's `cp` can copy it, and most kinds of `ls` show it.
 */
export function copyAccessList(from: string, to: string, { cp, ls } = PROGRAMS): void {
  if (process.platform === "win32") return;
  const copies = (what: string) => outputOf(cp, "--attributes-only", `--preserve=${what}`, from, to) !== undefined;
  // An extended attribute may not be ours to set.
  if (process.platform === "linux" && (copies("mode,xattr") || copies("mode"))) return;
  // The new file may have got a list from its folder. Only macOS prints the entries, each on a line after the first.
  const isMac = process.platform === "darwin";
  const [old, made] = [from, to].map((path) => outputOf(ls, isMac ? "-ldnqe" : "-ldnq", path) ?? "");
  const entriesIn = (listing: string) => listing.slice(listing.indexOf("\n"));
  if (isMac ? entriesIn(old) !== entriesIn(made) : old[10] === "+" || made[10] === "+") {
    throw new Error("its access control list could not be kept; print the result instead of using -i");
  }
}

/** Undefined if the program fails, or cannot be run. */
function outputOf(program: string, ...args: string[]): string | undefined {
  if (!mayRun(program)) return undefined;
  try {
    return execFileSync(program, args, { stdio: ["ignore", "pipe", "ignore"], env: {}, encoding: "utf8" });
  } catch {
    return undefined;
  }
}

/** Deno would otherwise stop to ask. */
function mayRun(command: string): boolean {
  const { Deno } = globalThis as { Deno?: { permissions: { querySync(query: object): { state: string } } } };
  return !Deno || Deno.permissions.querySync({ name: "run", command }).state === "granted";
}
