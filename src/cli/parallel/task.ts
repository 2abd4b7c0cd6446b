/** What the main thread and a worker say to each other. All of it is plain data. */
import type { Listing } from "../../archive/directory.ts";
import type { Survey } from "../../reading/parts/survey.ts";
import type { ResumePoint } from "../../tokenizer/lines.ts";
import type { Warning } from "../command.ts";
import type { FaultReport } from "../io/messages.ts";

/** A whole file, a share of one, or an entry of a zip file. */
export interface Task {
  readonly path: string;
  readonly size: number;
  readonly share?: ShareTask;
  readonly entry?: Listing;
}

/**
 * A file is divided into stretches of equal length. The cut of a stretch is the first place in it that looks like the
 * start of a record. That is a guess, since it may lie in a comment or deep in another record. A cut is true if the
 * reading before it arrives there between two records. A share is read from its own cut up to the next true one.
 */
export interface ShareTask {
  readonly survey: Survey;
  /** That of the file which the main thread holds open. */
  readonly identity: string;
  /** The first byte of the stretch. */
  readonly from: number;
  readonly stretch: number;
  /** The line and column of the cut in the whole file. Without it, lines count from the cut. */
  readonly origin?: ResumePoint;
}

/** What a task has found since its last report. */
export interface Report {
  /** A bare buffer is sent, since Deno would look at each byte of a `Uint8Array` in its search for message ports. */
  output?: { readonly buffer: ArrayBuffer; readonly length: number };
  readonly warnings: Warning[];
  /** How many further warnings there were, too many to be printed. */
  unprinted: number;
  readonly findings: unknown[];
  /** Only in the last report. */
  outcome?: Outcome;
}

export type Outcome =
  /** `end` is the byte at which the reading stopped, and `endPlace` its line and column from the share's start. */
  | { readonly type: "read"; readonly end: number; readonly endPlace: ResumePoint }
  | { readonly type: "fault"; readonly fault: FaultReport }
  /** A field looks back to a value that is not in the file's head, so the file must be read in one piece. */
  | { readonly type: "unsplittable" }
  /** The path leads to another file by now, or to none, so only the main thread can read the share. */
  | { readonly type: "replaced" }
  /** Any other error. Like a fault, it counts only if the share began at a true cut. */
  | { readonly type: "error"; readonly stack: string };

export type ToWorker =
  | { readonly type: "start"; readonly args: readonly string[] }
  | { readonly type: "read"; readonly id: number; readonly task: Task }
  | { readonly type: "cancel"; readonly id: number }
  /** A report of this weight is dealt with. Its buffer is returned for reuse, which keeps memory flat. */
  | { readonly type: "taken"; readonly weight: number; readonly buffer?: ArrayBuffer };

export type FromWorker = { readonly type: "ready" } | {
  readonly type: "report";
  readonly id: number;
  readonly report: Report;
};

/** About the number of bytes that a report takes. */
export function weightOf({ output, warnings, findings }: Report): number {
  return (output?.buffer.byteLength ?? 0) + 256 * warnings.length + 2048 * findings.length;
}
