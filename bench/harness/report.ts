/** Prints tables row by row, and keeps the figures for a baseline. */

const LABEL_WIDTH = 26;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Prints the head of a Markdown table, and returns a function that prints a row of it. */
export function table(head: string[], labels: string[]): (cells: string[]) => void {
  const widths = head.map((title) => Math.max(title.length, 8));
  widths[0] = Math.max(LABEL_WIDTH, ...labels.map((label) => label.length));
  const row = (cells: string[]) => {
    const padded = cells.map((cell, i) => i === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[i]));
    console.log(`| ${padded.join(" | ")} |`);
  };
  row(head);
  row(widths.map((width, i) => "-".repeat(width - 1) + (i === 0 ? "-" : ":")));
  return row;
}

export class Report {
  /** Seconds by `runtime/suite/work/subject/document`. */
  readonly seconds: Record<string, number> = {};
  /** MB/s by the same keys, for the comparisons. */
  readonly speeds: Record<string, number> = {};
  /** Wrong results and crashes. */
  readonly faults: string[] = [];
  readonly missedTargets: string[] = [];
  readonly #baseline: Record<string, number>;

  constructor(baseline: Record<string, number> = {}) {
    this.#baseline = baseline;
  }

  /** Records a time, and gives how many times as fast it is as the baseline's, if the baseline has the same key. */
  record(key: string, seconds: number): number | undefined {
    this.seconds[key] = seconds;
    return key in this.#baseline ? this.#baseline[key] / seconds : undefined;
  }

  verdict(what: string, met: boolean): string {
    if (!met) this.missedTargets.push(what);
    return met ? "met" : "MISSED";
  }
}
