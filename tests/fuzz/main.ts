/**
 * Fuzzes the readers against libxml2 and against each other, the parser of XPath 2.0, and archives:
 *
 *     deno task fuzz [--seconds 60] [--seed 1] [--folder FOLDER]
 *
 * The small XML files of the folder are damaged too, beside generated documents.
 */
import process from "node:process";
import { parseArgs } from "node:util";
import { laneTokens } from "../support/lanes.ts";
import { damagedArchives } from "./archives.ts";
import { batchOf, samplesIn } from "./cases.ts";
import { compareWithLibxml2 } from "./libxml2.ts";
import { compareRoutes } from "./routes.ts";
import { checkExpression, expressionsOf } from "./xpath2.ts";

type Check = (input: Uint8Array) => { outcome: string; difference?: string };

const SHOWN_OF_A_KIND = 3;

function attempt(check: Check, input: Uint8Array): ReturnType<Check> {
  try {
    return check(input);
  } catch (error) {
    return { outcome: "crash", difference: (error as Error).stack ?? String(error) };
  }
}

/** Shrinks an input by removing ever shorter runs of bytes, as long as `check` still gives the same outcome. */
function minimise(check: Check, input: Uint8Array, outcome: string): Uint8Array {
  for (
    let size = input.length >> 1;
    size > 0;
    size = size > 24 ? size >> 1 : size - 1
  ) {
    for (
      let at = input.length - size;
      at >= 0;
      at -= size > 24 ? size >> 2 : 1
    ) {
      const shorter = Uint8Array.from([...input.subarray(0, at), ...input.subarray(at + size)]);
      if (
        shorter.length < input.length &&
        attempt(check, shorter).outcome === outcome
      ) input = shorter;
    }
  }
  return input;
}

function show(input: Uint8Array): string {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(input);
  return JSON.stringify(text) +
    (text.includes("\ufffd") ? `\nbytes: ${input}` : "");
}

const { values } = parseArgs({
  options: {
    seconds: { type: "string", default: "60" },
    seed: { type: "string", default: "1" },
    folder: { type: "string" },
  },
});
const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
if (!(seconds > 0) || !Number.isInteger(seed)) {
  console.error("Usage: deno task fuzz [--seconds NUMBER] [--seed INTEGER] [--folder FOLDER]");
  process.exit(2);
}

const counts = new Map<string, number>();

function passes(check: Check, input: Uint8Array, context: string): boolean {
  const { outcome, difference } = attempt(check, input);
  counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  if (difference && counts.get(outcome)! <= SHOWN_OF_A_KIND) {
    const least = minimise(check, input, outcome);
    console.log(`FAILED ${outcome} ${context}\n${show(least)}\n${attempt(check, least).difference}\n`);
  }
  return !difference;
}

const samples = values.folder ? samplesIn(values.folder) : [];
let [passed, failed] = [0, 0];
const deadline = performance.now() + seconds * 1000;
for (let batch = 0; performance.now() < deadline; batch++) {
  for (const { input, sizes, options } of batchOf(Math.imul(seed, 1_000_003) + batch, samples)) {
    const asText = sizes.length === 1;
    const routes: Check = (input) => compareRoutes(asText ? new TextDecoder().decode(input) : input, sizes, options);
    const agreesWithLibxml2 = passes(compareWithLibxml2, input, "");
    const agreesWithItself = passes(routes, input, JSON.stringify({ asText, sizes, options }));
    if (agreesWithLibxml2 && agreesWithItself) passed++;
    else failed++;
  }
  for await (const { outcome, difference } of damagedArchives(Math.imul(seed, 1_000_003) + batch, 60)) {
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
    if (difference) console.log(`FAILED ${outcome}\n${difference}\n`);
    if (difference) failed++;
    else passed++;
  }
  for (const expression of expressionsOf(Math.imul(seed, 1_000_003) + batch, 200)) {
    const check: Check = (input) => checkExpression(new TextDecoder().decode(input));
    if (passes(check, new TextEncoder().encode(expression), "")) passed++;
    else failed++;
  }
}
counts.set("tokens made by the lane", laneTokens());
for (const [outcome, count] of [...counts].sort()) {
  console.log(`${String(count).padStart(9)}  ${outcome}`);
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
