import process from "node:process";

/**
 * The bytes in use in the heap and in array buffers. It collects garbage several times, with pauses, because a buffer
 * is freed only some time after the collection that finds it dead.
 */
export async function liveBytes(): Promise<number> {
  const { gc, Bun } = globalThis as {
    gc?(): void;
    Bun?: { gc(now: boolean): void };
  };
  for (let i = 0; i < 3; i++) {
    if (Bun) Bun.gc(true);
    else gc!();
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
