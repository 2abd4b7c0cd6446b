/**
 * The process for one round. It takes a work's name and the URLs of the bundles of `works.ts`, lets them take turns run
 * by run, so that a swing of the machine's speed hits both, and prints a `Side` for each.
 */
import process from "node:process";
import { checksumOf, partsOf } from "../harness/prepared.ts";

export interface Side {
  /** The fastest run. */
  milliseconds: number;
  checksum: string;
}

const MILLISECONDS = 800;
const LEAST_TURNS = 3;

const [work, ...bundles] = process.argv.slice(2);
const sides = [];
for (const url of bundles) sides.push({ ...partsOf((await import(url)).WORKS[work]()), best: Infinity });

for (let turn = 0, end = performance.now() + MILLISECONDS; turn < LEAST_TURNS || performance.now() < end; turn++) {
  for (const side of sides) {
    const start = performance.now();
    await side.run();
    side.best = Math.min(side.best, performance.now() - start);
  }
}

const results: Side[] = [];
for (const { best, verify } of sides) results.push({ milliseconds: best, checksum: checksumOf(await verify()) });
console.log(JSON.stringify(results));
