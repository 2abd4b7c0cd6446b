/** The ways to collect a selector's matches as objects, tape by tape and in document order. */
import type { Collector } from "../../reading/batches.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { Reading } from "../shape.ts";
import { ElementCollector } from "./element_collector.ts";
import type { Selector } from "./selector.ts";
import { DocumentCollector, TreeCollector } from "./tree_collector.ts";

export function collectorFor(selector: Selector, reader: TapeReader, reading: Reading): Collector {
  if (selector.needs === "nothing") return new ElementCollector(selector, reader, reading);
  if (selector.needs === "document") return new DocumentCollector(selector, reader, reading);
  return new TreeCollector(selector, reader, reading);
}
