import { assertEquals } from "@std/assert";
import { parseXml } from "../../mod.ts";
import { xpath2, type XPath2Options, XPathError } from "../../src/xpath2/mod.ts";

/** The items with spaces between, each node as its XML; or the code of the error. */
export function outcome(xml: string | undefined, expression: string, options?: XPath2Options): string {
  try {
    return xpath2(xml === undefined ? undefined : parseXml(xml), expression, options).join(" ");
  } catch (error) {
    if (error instanceof XPathError) return error.code;
    throw error;
  }
}

export function assertOutcomes(xml: string | undefined, table: Record<string, string>, options?: XPath2Options) {
  const outcomes = Object.keys(table).map((expression) => [expression, outcome(xml, expression, options)]);
  assertEquals(Object.fromEntries(outcomes), table);
}
