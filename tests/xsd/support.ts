import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { type Xsd, XsdError } from "../../src/xsd/mod.ts";

export * from "./writing.ts";

/** Each document must give just these codes, separated by spaces. */
export function assertCodes(xsd: Xsd, expected: Record<string, string>): void {
  const codesOf = (xml: string) => xsd.validateSync(xml).issues.map(({ code }) => code).join(" ");
  assertEquals(Object.fromEntries(Object.keys(expected).map((xml) => [xml, codesOf(xml)])), expected);
}

export function assertRefused(attempt: () => unknown, reason: RegExp): XsdError {
  const error = assertThrows(attempt, XsdError);
  assertMatch(error.reason, reason);
  return error;
}
