/** Lets two pieces of work take turns in one process, so that both meet the same heap and the same noise. */

const WARM_UPS = 2;

import { median } from "../harness/report.ts";

/** Says how many times as fast `ours` is as `theirs`, by their median times. Both must give the same bytes. */
export function takeTurns(ours: () => Uint8Array, theirs: () => Uint8Array, turns: number): string {
  const times: [number[], number[]] = [[], []];
  for (let turn = -WARM_UPS; turn < turns; turn++) {
    const [one, other] = [ours, theirs].map((run, side) => {
      const start = performance.now();
      const bytes = run();
      if (turn >= 0) times[side].push(performance.now() - start);
      return bytes;
    });
    if (turn === -1 && (one.length !== other.length || one.some((byte, i) => byte !== other[i]))) {
      throw new Error("The two outputs differ");
    }
  }
  const [one, other] = times.map(median);
  return `${(other / one).toFixed(2)} times as fast (${one.toFixed(0)} ms and ${other.toFixed(0)} ms)`;
}
