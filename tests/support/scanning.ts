/** Runs the scanner at every chunk size. */
import { assertEquals } from "@std/assert";
import { emptyXmlEvents, type XmlEvents, xmlScanner } from "../../mod.ts";
import { everyChunking } from "./inputs.ts";

type Options = Parameters<typeof xmlScanner>[2];
type Setup = (events: XmlEvents, log: (...values: unknown[]) => unknown) => unknown;

/** What the handlers of `setup` logged: a value for each call, or an array where a call gave several. */
export function scan(xml: string, setup: Setup, options?: Options): unknown[] {
  let first: unknown[] | undefined;
  for (const [label, chunks] of everyChunking(xml)) {
    const logged: unknown[] = [];
    const events = emptyXmlEvents();
    setup(events, (...values) => logged.push(values.length === 1 ? values[0] : values));
    xmlScanner(chunks, events, options);
    assertEquals(logged, first ??= logged, label);
  }
  return first!;
}
