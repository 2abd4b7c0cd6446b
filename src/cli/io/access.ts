/** Gives the file that replaces another the same access. */
import { execFileSync } from "node:child_process";
import type { Stats } from "node:fs";
import { chmod, chown, stat } from "node:fs/promises";
import process from "node:process";

const CP = "/bin/cp";

/** The owner is kept where the system allows it. Throws if another group would gain what the old one had. */
export async function copyAccess(from: string, to: string, { mode, uid, gid }: Stats): Promise<void> {
  await chown(to, uid, gid).catch(() => chown(to, -1, gid)).catch(() => {});
  const hasGroupRights = (mode >> 3 & 0o7) !== (mode & 0o7);
  if (hasGroupRights && (await stat(to)).gid !== gid) throw new Error("its group could not be kept");
  copyAccessList(from, to);
  await chmod(to, mode & 0o7777);
}

/**
 * With an access control list, the group's bits in the mode are the most that any entry allows, so the mode alone would
 * give the group too much. Node cannot read such a list, but GNU's `cp` can.
 */
function copyAccessList(from: string, to: string): void {
  if (process.platform !== "linux" || !mayRun(CP)) return;
  try {
    execFileSync(CP, ["--attributes-only", "--preserve=mode,xattr", from, to], { stdio: "ignore", env: {} });
  } catch { /* The system has another `cp`, or an extended attribute is not ours to set. */ }
}

/** Deno would otherwise stop to ask. */
function mayRun(command: string): boolean {
  const { Deno } = globalThis as { Deno?: { permissions: { querySync(query: object): { state: string } } } };
  return !Deno || Deno.permissions.querySync({ name: "run", command }).state === "granted";
}
