/** Shows what messages leave behind in a service: memory that stays in use, and speed that is lost. */
import { liveBytes } from "../harness/live_bytes.ts";
import { median } from "../harness/report.ts";
import { order } from "./messages.ts";
import type { Service } from "./services.ts";

/** More than the caches can hold together, and far less than a leak would take. */
const MOST_KEPT_MIB = 48;
/** This leaves room for noise. A crowded table of names gives 0.1 or less. */
const LEAST_SPEED = 0.7;
const ROUNDS = 100;

const encoder = new TextEncoder();
const USUAL = [...Array.from({ length: 200 }, (_, k) => order(k)), order(0, 500)].map((xml) => encoder.encode(xml));

const YARDSTICK = JSON.stringify(USUAL.map((bytes) => Array.from(bytes.subarray(0, 200))));

function timeOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/**
 * The cost of the usual messages, and their results. The machine's speed drifts, so each round is measured against a
 * fixed piece of work that runs right after it.
 */
function sample(service: Service): [cost: number, results: string] {
  const handleAll = () => USUAL.forEach((message) => service(message));
  const costs = Array.from({ length: ROUNDS }, () => timeOf(handleAll) / timeOf(() => JSON.parse(YARDSTICK)));
  return [median(costs), JSON.stringify(USUAL.map((message) => service(message)))];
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
  const figures = `kept ${kept.map((mib) => Math.round(mib)).join(", ")} MiB; speed ${(before / after).toFixed(2)}`;
  if (results !== expected) throw new Error("The usual messages give other results");
  if (Math.max(...kept) > MOST_KEPT_MIB || before / after < LEAST_SPEED) throw new Error(figures);
  return figures;
}
