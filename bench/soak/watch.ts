/** Shows what messages leave behind in a service: memory that stays in use, and speed that is lost. */
import { liveBytes } from "../harness/live_bytes.ts";
import { order } from "./messages.ts";
import type { Service } from "./services.ts";

/** More than the caches can hold together, and far less than a leak would take. */
const MOST_KEPT_MIB = 48;
/** The two timings are seconds apart, so they differ by the machine's noise. */
const LEAST_SPEED = 0.7;
const ROUNDS = 40;

const encoder = new TextEncoder();
const USUAL = [...Array.from({ length: 200 }, (_, k) => order(k)), order(0, 500)].map((xml) => encoder.encode(xml));

/** The best time for the usual messages, and their results. */
function sample(service: Service): [milliseconds: number, results: string] {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    for (const message of USUAL) service(message);
    best = Math.min(best, performance.now() - start);
  }
  return [best, JSON.stringify(USUAL.map((message) => service(message)))];
}

/** Throws if memory grew, speed fell or a result changed. Otherwise it gives the figures. */
export async function soak(service: Service, count: number, message: (k: number) => string): Promise<string> {
  sample(service);
  const [before, expected] = sample(service);
  const base = await liveBytes();
  const kept = [];
  for (let quarter = 1, k = 0; quarter <= 4; quarter++) {
    for (; k < count * quarter / 4; k++) service(encoder.encode(message(k)));
    kept.push((await liveBytes() - base) / 2 ** 20);
  }
  sample(service);
  const [after, results] = sample(service);
  const figures = `kept ${kept.map((mib) => mib.toFixed(0)).join(", ")} MiB; speed ${(before / after).toFixed(2)}`;
  if (results !== expected) throw new Error("The usual messages give other results");
  if (Math.max(...kept) > MOST_KEPT_MIB || before / after < LEAST_SPEED) throw new Error(figures);
  return figures;
}
