import { cannotUse } from "./error.ts";
import type { WriterBufferOptions } from "./types.ts";

/** The buffer options, checked and with their defaults. */
export interface Buffering {
  /** The largest chunk. */
  readonly size: number;
  /** The buffered output is sent to the sink automatically once it has this many bytes. */
  readonly threshold: number;
}

/** Longer than any string, and still a small integer. */
const LARGEST = 2 ** 30 - 1;

export function bufferingOf(options: Omit<WriterBufferOptions, "namespaces">): Buffering {
  const size = Math.floor(amount("bufferSize", options.bufferSize ?? 16384, 1));
  const share = amount("flushThreshold", options.flushThreshold ?? 0.8, 0);
  const threshold = Math.max(1, Math.ceil(share <= 1 ? share * size : Math.min(share, size)));
  return { size, threshold: options.enableAutoFlush === false ? LARGEST : threshold };
}

export function amount(option: string, value: number, least: number): number {
  if (typeof value === "number" && value >= least) return Math.min(value, LARGEST);
  throw cannotUse(option, value, `it must be a number of at least ${least}`);
}
