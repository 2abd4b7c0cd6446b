/** Turns an input that would exhaust the heap into a fault. The engine would abort the process. */
import process from "node:process";
import { InputError } from "../errors.ts";

const MIB = 1 << 20;
/** The bytes of input between two looks at the heap. */
const INTERVAL = 512 << 10;
/** What must stay free: the engine's young generation, and room to read up to the next look. */
const MARGIN = 128 * MIB;
/** A forecast may be too high, so it refuses nothing in a heap of this size, which the usual default exceeds. */
const LARGE_HEAP = 1024 * MIB;

let untilLook = INTERVAL;
let isTight = false;
let keepsRoomForCopy = false;

/** For a job that makes a copy of what it holds, between two looks. */
export function keepRoomForCopy(keeps: boolean): void {
  keepsRoomForCopy = keeps;
}

/** Whether so much was held at the last look that a copy of it may not fit. */
export function holdsMuch(): boolean {
  return isTight;
}

/** Call it with the length of each chunk that is read. */
export function watchHeap(length: number): Promise<void> | undefined {
  if ((untilLook -= length) > 0) return undefined;
  untilLook = INTERVAL;
  return look();
}

async function look(): Promise<void> {
  await needHeap(0);
  if (keepsRoomForCopy && holdsMuch()) await forecastHeap(() => process.memoryUsage().heapUsed - MARGIN / 2);
}

/** As `needHeap`, for work that cannot be watched while it runs. */
export async function forecastHeap(bytes: () => number): Promise<void> {
  const { getHeapStatistics } = await import("node:v8");
  if (getHeapStatistics().heap_size_limit < LARGE_HEAP) await needHeap(bytes());
}

/** Throws `InputError` unless the heap has room for `bytes` more. */
export async function needHeap(bytes: number): Promise<void> {
  // Loading `node:v8` takes 7 ms, which a run in flat memory is spared.
  const inUse = process.memoryUsage().heapTotal;
  isTight = false;
  if (inUse + bytes < MARGIN) return;
  const { getHeapStatistics } = await import("node:v8");
  const limit = getHeapStatistics().heap_size_limit;
  isTight = inUse >= MARGIN && 4 * inUse + MARGIN > limit;
  const margin = Math.max(MARGIN, limit / 16);
  // The limit applies to whole pages, of which long strings may leave a quarter unused.
  const lacks = (room: number) => getHeapStatistics().total_heap_size + bytes + room > limit;
  // In a very small heap, the margin would leave no room to work.
  if (limit < 2 * MARGIN || !lacks(margin)) return;
  await collectGarbage();
  // With less room than this, the next collection would be due at once.
  if (!lacks(1.25 * margin)) return;
  const setting = "Deno" in globalThis ? "DENO_V8_FLAGS" : "NODE_OPTIONS";
  throw new InputError(
    `This needs more of the input in memory than the heap's limit allows; ask for smaller pieces of it, or raise ` +
      `the limit with ${setting}=--max-old-space-size=${2 ** Math.round(Math.log2(4 * limit / MIB))}`,
  );
}

async function collectGarbage(): Promise<void> {
  const [{ setFlagsFromString }, { runInNewContext }] = await Promise.all([import("node:v8"), import("node:vm")]);
  try {
    setFlagsFromString("--expose-gc");
    runInNewContext("gc()");
  } catch { /* Only Node lets a running program turn this on. */ }
}
