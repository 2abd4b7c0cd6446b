/** How a prepared contender is run, and how its result is compared. */
import { createHash } from "node:crypto";
import type { Prepared, Run } from "./suite.ts";

/** A contender throws this, with the name of what it lacks, to be reported as skipped. */
export class NotInstalled extends Error {}

export function partsOf(prepared: Prepared): { run: Run; verify: Run } {
  return typeof prepared === "function" ? { run: prepared, verify: prepared } : prepared;
}

export function checksumOf(result: unknown): string {
  if (result === undefined) throw new Error("The contender gave no result to compare");
  const data = typeof result === "string" || result instanceof Uint8Array ? result : JSON.stringify(result);
  return createHash("sha256").update(data).digest("hex").slice(0, 12);
}
