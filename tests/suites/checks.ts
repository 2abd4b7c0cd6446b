/** What the scripts that run outside suites have in common. */
import process from "node:process";
import type { XmlReadOptions } from "../../mod.ts";

export interface Reading {
  name: string;
  input: Uint8Array | string | Iterable<Uint8Array | string>;
  options: XmlReadOptions;
}

function* units(input: Uint8Array | string): Generator<Uint8Array | string> {
  const unit = new Uint8Array(1);
  for (let at = 0; at < input.length; at++) yield typeof input === "string" ? input[at] : unit.fill(input[at]);
}

/** The ways in which every document is read: whole and byte by byte, with and without the SIMD lane. */
export function* readings(input: Uint8Array | string): Generator<Reading> {
  for (const simd of [true, false]) {
    yield { name: `whole, simd ${simd}`, input, options: { simd } };
    yield { name: `byte by byte, simd ${simd}`, input: units(input), options: { simd } };
  }
}

export function argumentsOrExit(usage: string): string[] {
  if (process.argv.length > 2) return process.argv.slice(2);
  console.error(`Usage: ${usage}`);
  return process.exit(2);
}

/** Runs each check, which returns its first fault. Prints the faults and the counts, and sets the exit status. */
export function runChecks(checks: [name: string, check: () => string | undefined][]): void {
  let failed = 0;
  for (const [name, check] of checks) {
    let fault: string | undefined;
    try {
      fault = check();
    } catch (error) {
      fault = `crashed: ${error}`;
    }
    if (fault === undefined) continue;
    failed++;
    console.log(`FAILED ${name}: ${fault}`);
  }
  console.log(`${checks.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || checks.length === 0 ? 1 : 0;
}
