/** Compares the routes by which Xylem can read the same input. */
import { eagerly } from "../support/lanes.ts";
import { type Chunk, cut } from "../support/inputs.ts";
import { detailed, type Options, pullTrace, pushTrace, scanTrace, type Trace } from "../support/trace.ts";

export function compareRoutes(
  input: Chunk,
  sizes: number[],
  options: Options,
): { outcome: string; difference?: string } {
  const show = (trace: Trace) => JSON.stringify(detailed(trace));
  const plain = { ...options, simd: false };
  const expected = show(pullTrace(input, plain));
  const routes = {
    "chunks": () => pullTrace(cut(input, ...sizes), plain),
    "the lane": () => eagerly(() => pullTrace(input, options)),
    "the lane in chunks": () => eagerly(() => pullTrace(cut(input, ...sizes), options)),
    "the lane in small windows": () => eagerly(() => pullTrace(input, { ...options, maxBufferSize: sizes[0] })),
  };
  for (const [route, read] of Object.entries(routes)) {
    const actual = show(read());
    if (actual !== expected) return { outcome: `a difference with ${route}`, difference: `${expected}\n${actual}` };
  }
  const [scanned, pushed] = [scanTrace(input, plain), eagerly(() => pushTrace(cut(input, ...sizes), options))].map(
    show,
  );
  if (pushed !== scanned) return { outcome: "a difference with the push scanner", difference: `${scanned}\n${pushed}` };
  return { outcome: "all routes agree" };
}
