/** The switches of the SIMD lane. */

/**
 * For tests: `eager` enters the kernel wherever it is possible, and `tokens` counts what it has made. `utf16` holds the
 * answer of `prefersUtf16`, so setting it overrides that answer.
 */
export const laneControl = { eager: false, tokens: 0, utf16: undefined as boolean | undefined };

/**
 * Whether to have the kernel convert UTF-8 to UTF-16 for the engine's decoder. Before version 24, Node decodes UTF-16
 * ten times as fast as UTF-8 that is not ASCII. Elsewhere the conversion does not pay. Deno and Bun also claim a
 * version of Node, so they are ruled out by name.
 */
export function prefersUtf16(): boolean {
  if (laneControl.utf16 !== undefined) return laneControl.utf16;
  const { node, deno, bun } = (globalThis as { process?: { versions?: Record<string, string> } }).process?.versions ??
    {};
  return laneControl.utf16 = parseInt(node) < 24 && deno === undefined && bun === undefined;
}
