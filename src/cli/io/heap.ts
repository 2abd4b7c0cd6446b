/** Turns an input that would exhaust the heap into a fault. The engine would abort the process. */
import { createRequire } from "node:module";
import process from "node:process";
import { InputError } from "../errors.ts";

const MIB = 1 << 20;
/** The bytes of input between two looks at the heap. */
const INTERVAL = 512 << 10;
/** What must stay free: the engine's young generation, and room to go on up to the next look. */
const MARGIN = 128 * MIB;
/** V8's longest string, at two bytes for a character. */
const LARGEST_STRING = 1024 * MIB;

let untilLook = INTERVAL;
let isTight = false;
let keepsRoomForCopy = false;

/** For a job that makes one string of what it holds, between two looks. */
export function keepRoomForCopy(keeps: boolean): void {
  keepsRoomForCopy = keeps;
}

/** Whether so much was held at the last look that a copy of it may not fit. */
export function holdsMuch(): boolean {
  return isTight;
}

/** Call it with the length of each chunk that is read, or before a step that takes about that many bytes. */
export function watchHeap(bytes = 128): void {
  if ((untilLook -= bytes) > 0) return;
  untilLook = INTERVAL;
  needHeap(bytes);
  if (keepsRoomForCopy && isTight) needHeap(sizeOfCopy);
}

function sizeOfCopy(): number {
  return Math.min(Math.max(process.memoryUsage().heapUsed - MARGIN / 2, 0), LARGEST_STRING);
}

/** Throws `InputError` unless the heap has room for `bytes` more. A function is asked again once garbage is gone. */
export function needHeap(bytes: number | (() => number)): void {
  const needed = typeof bytes === "number" ? () => bytes : bytes;
  // Loading `node:v8` takes 7 ms, which a run in flat memory is spared.
  const inUse = process.memoryUsage().heapTotal;
  isTight = false;
  if (inUse + needed() < MARGIN) return;
  const { getHeapStatistics } = load("node:v8");
  const limit = getHeapStatistics().heap_size_limit;
  isTight = inUse >= MARGIN && 4 * inUse + MARGIN > limit;
  const margin = Math.max(MARGIN, limit / 16);
  // The limit applies to whole pages, of which long strings may leave a quarter unused.
  const lacks = (room: number) => getHeapStatistics().total_heap_size + needed() + room > limit;
  // In a very small heap, the margin would leave no room to work.
  if (limit < 2 * MARGIN || !lacks(margin)) return;
  collectGarbage();
  // With less room than this, the next collection would be due at once.
  if (!lacks(1.25 * margin)) return;
  const setting = "Deno" in globalThis ? "DENO_V8_FLAGS" : "NODE_OPTIONS";
  throw new InputError(
    `This needs more of the input in memory than the heap's limit allows; ask for smaller pieces of it, or raise ` +
      `the limit with ${setting}=--max-old-space-size=${2 ** Math.round(Math.log2(4 * limit / MIB))}`,
  );
}

function collectGarbage(): void {
  try {
    load("node:v8").setFlagsFromString("--expose-gc");
    load("node:vm").runInNewContext("gc()");
  } catch { /* Not every runtime lets a running program turn this on. */ }
}

/** A built-in module, for code that cannot wait for `import()`. */
function load(name: string): typeof import("node:v8") & typeof import("node:vm") {
  return createRequire("/")(name);
}
