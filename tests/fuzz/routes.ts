/** Compares the routes by which Xylem can read the same bytes. */
import { cut } from "../support/inputs.ts";
import { comparable, type Options, pullTrace, type Trace } from "../support/trace.ts";

export function compareRoutes(
  input: Uint8Array,
  sizes: number[],
  options: Options,
): { outcome: string; difference?: string } {
  const show = (trace: Trace) => JSON.stringify(comparable(trace));
  const expected = show(pullTrace(input, { ...options, simd: false }));
  const routes = {
    "chunks": () => pullTrace(cut(input, ...sizes), { ...options, simd: false }),
    "small windows": () => pullTrace(input, { ...options, simd: false, maxBufferSize: sizes[0] }),
  };
  for (const [route, read] of Object.entries(routes)) {
    const actual = show(read());
    if (actual !== expected) {
      return { outcome: `${route} differ`, difference: `${expected}\n${actual}` };
    }
  }
  return { outcome: "all routes agree" };
}
