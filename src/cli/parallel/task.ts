/** What the main thread and a worker say to each other. All of it is plain data. */
import type { Survey } from "../../tokenizer/input/parts/survey.ts";
import type { Place } from "../../tokenizer/lines.ts";
import type { Warning } from "../command.ts";
import type { FaultReport } from "../io/messages.ts";

/** A whole file, or a share of one. */
export interface Task {
  readonly path: string;
  readonly size: number;
  readonly share?: ShareTask;
}

/**
 * A file is divided into stretches of one length, and the first apparent record in a stretch is its cut. A share is
 * read from that cut up to the next one that proves true, which is almost always the very next.
 */
export interface ShareTask {
  readonly survey: Survey;
  /** The first byte of the stretch. */
  readonly from: number;
  readonly stretch: number;
  /** The place of the cut in the whole text. Without it, lines count from the cut. */
  readonly origin?: Place;
}

/** What a task has found since its last report. */
export interface Report {
  /** Not a `Uint8Array`, since Deno searches each element of one in a message for ports. */
  output?: { readonly buffer: ArrayBuffer; readonly length: number };
  readonly warnings: Warning[];
  /** How many further warnings there were, too many to be printed. */
  unprinted: number;
  readonly findings: unknown[];
  /** Only in the last report. */
  outcome?: Outcome;
}

export type Outcome =
  /** The byte of the true cut at which the reading ended, and its place counted from the share's start. */
  | { readonly type: "read"; readonly end: number; readonly endPlace: Place }
  | { readonly type: "fault"; readonly fault: FaultReport }
  /** A field looks back to a value that the head lacks, so only a reading of the whole file will do. */
  | { readonly type: "unsplittable" }
  /** Any other error. Like a fault, it counts only if the share began at a true cut. */
  | { readonly type: "error"; readonly stack: string };

export type ToWorker =
  | { readonly type: "start"; readonly args: readonly string[] }
  | { readonly type: "read"; readonly id: number; readonly task: Task }
  | { readonly type: "cancel"; readonly id: number }
  /** A report of this weight is dealt with. Its buffer comes back, since waiting for it to be collected costs memory. */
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
