/** Reads a document in every way there is, and gives what all of them agree on. */
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { XmlLimitError, XmlSyntaxError } from "../../mod.ts";
import { eagerly } from "./lanes.ts";
import { type Chunk, everyChunking } from "./inputs.ts";
import { comparable, detailed, type Options, pullTrace, scanTrace, type Trace } from "./trace.ts";

export function assertSame(actual: Trace, expected: Trace, label = () => ""): void {
  const [left, right] = [actual, expected].map(detailed);
  // Comparing as text first is several times faster.
  if (JSON.stringify(left) !== JSON.stringify(right)) assertEquals(left, right, label());
}

/**
 * Asserts that the input gives the same trace at every chunk size, with the scanner and the pull parser, and with and
 * without the SIMD lane. Returns that trace.
 */
export function replay(input: Chunk, options: Options = {}): Trace {
  const plain = { ...options, simd: false };
  const pulled = pullTrace(input, plain);
  const scanned = eagerly(() => scanTrace(input, options));
  for (const [label, chunks] of everyChunking(input)) {
    assertSame(eagerly(() => pullTrace(chunks, options)), pulled, () => `pull parser, ${label}: ${input}`);
    assertSame(scanTrace(chunks, plain), scanned, () => `scanner, ${label}: ${input}`);
  }
  // Only the scanner accepts an undeclared prefix, so the two readers are not compared on such input.
  if (
    !options.ignoreWhitespace &&
    !comparable(pulled).faults.join().includes("unbound_prefix")
  ) {
    assertEquals(comparable(scanned), comparable(pulled), `the scanner and the pull parser differ: ${input}`);
  }
  return pulled;
}

/** The events of a document that must be accepted, in the notation of `Trace`. */
export function read(input: Chunk, options?: Options): string[] {
  const { events, error } = replay(input, options);
  if (error) throw error;
  return events;
}

/** The text of a document that must be accepted. */
export function textOf(input: Chunk, options?: Options): string {
  return read(input, options).filter((event) => event.startsWith("#")).map((event) => event.slice(1)).join("");
}

export function syntaxError(input: Chunk, options?: Options): XmlSyntaxError {
  const { error } = replay(input, options);
  assert(error, `Accepted: ${input}`);
  assertInstanceOf(error, XmlSyntaxError);
  return error;
}

export function limitError(input: Chunk, options?: Options): XmlLimitError {
  const { error } = replay(input, options);
  assert(error, `Accepted: ${input}`);
  assertInstanceOf(error, XmlLimitError);
  return error;
}
