/** The SIMD lane keeps out of small inputs, and backs off where it gains little. Checks need it everywhere. */
import { laneControl } from "../../src/tokenizer/simd/kernel.ts";

/** Runs `read` with the lane entered wherever it can be. */
export function eagerly<T>(read: () => T): T {
  laneControl.eager = true;
  try {
    return read();
  } finally {
    laneControl.eager = false;
  }
}

/** The number of tokens that the lane has made in this process. */
export function laneTokens(): number {
  return laneControl.tokens;
}
