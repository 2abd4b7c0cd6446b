/** Forces the SIMD lane on for tests. Normally it is not used on small inputs, or where it gains little. */
import { laneControl } from "../../src/tokenizer/simd/control.ts";

/** Runs `read` with the SIMD lane used wherever that is possible. */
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
